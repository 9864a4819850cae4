import { describe, expect, test } from 'vitest';
import { LocalEngine } from '../../src/engine/local.ts';
import { placeClips } from '../../src/project/timeline.ts';
import { toSeconds } from '../../src/time/flicks.ts';
import { editorAfter, editorOn, numbersAt } from '../support/engine.ts';
import { ffmpeg, soundOf, streamOf } from '../support/ffmpeg.ts';
import { cutty, fresh, range, succeed } from '../support/files.ts';
import { lagOf, largestDifference, makeClip, numbersOf } from '../support/numbered.ts';
import { generated, rendered } from '../support/renders.ts';
import { openEditor } from '../support/terminal.ts';

const event = generated(
  'event.wav',
  "anoisesrc=c=pink:r=16000:seed=5:d=14,volume='0.3+0.7*gt(sin(7*t)+sin(2.3*t),0)':eval=frame",
  '',
);

/** Its frames are numbered by the event's clock, from `first`. Its microphone has its own colour, and noise as loud as the event. */
function camera(first, start, frames) {
  const [path, picture] = [
    fresh(`camera-${first}.mp4`),
    makeClip('picture.mp4', { frames, first: first + Math.round(start * 25), audio: false }),
  ];
  const graph = `[1]atrim=${start},asetpts=PTS-STARTPTS,highpass=${100 + first / 5}[event];anoisesrc=c=pink:r=16000:a=0.7:seed=${first}[noise];[event][noise]amix=duration=first`;
  ffmpeg([
    ['-i', picture, '-i', event],
    `-filter_complex ${graph} -map 0:v -c:v copy -ar ${first ? 44_100 : 48_000} -t ${frames / 25}`,
    [path],
  ]);
  return path;
}

const [wide, close, late] = [camera(0, 0, 200), camera(1000, 1.24, 250), camera(2000, 8.4, 125)];

test('cutty sync finds each start to a millisecond through noise, also of a camera that overlaps only one other', () => {
  const starts = JSON.parse(succeed(['sync', close, late, wide, '--json']).out).map(({ start }) => start);
  expect(largestDifference(starts, [1.24, 8.4, 0])).toBeLessThan(0.001);
});

test('recordings with nothing in common are named', () => {
  const { status, err } = cutty(['sync', wide, generated('elsewhere.wav', 'anoisesrc=seed=99:d=6', '')]);
  expect([status, err]).toEqual([1, expect.stringMatching(/elsewhere\.wav has nothing in common/)]);
});

describe('multicam', () => {
  test('cuts between cameras without a jump in time, and keeps one soundtrack', async () => {
    const editor = await editorAfter(
      new LocalEngine(),
      `multicam ${wide} ${close} ${late} ${event} --sound 4`,
      'angle 2 --at 2',
      'angle 1 --at 3',
    );
    const output = await rendered(editor, 'cut.mkv', '--preset lossless');
    expect(numbersOf(output).slice(0, 335)).toEqual([
      ...range(0, 50),
      ...range(1050, 1075),
      ...range(75, 200),
      ...range(1200, 1281),
      ...range(2281, 2335),
    ]);
    const resampled = fresh('event.wav');
    ffmpeg([['-i', event], `-ar ${streamOf(output, 'audio').sample_rate}`, [resampled]]);
    for (const at of [20_000, 120_000, 400_000])
      expect(Math.abs(lagOf(soundOf(output)[0], soundOf(resampled)[0], at))).toBeLessThan(48);
    await expect(editor.run('angle 3 --at 1')).rejects.toThrow('Angle 3 has no footage here');
  });

  test('the digits cut while it plays', async () => {
    const saved = fresh('gig.cutty');
    const editor = await openEditor([wide]);
    await editor.press(':new --discard\r', 'untitled');
    await editor.press(`:multicam ${wide} ${close}\r`, 'Aligned');
    editor.type(':seek 2\r\r');
    await editor.until(() => editor.frame() > 52);
    await editor.press('2', 'Angle 2 from');
    const cutAt = editor.frame();
    await editor.until(() => editor.frame() > cutAt + 3);
    await editor.press(`:save ${saved}\r`, 'Saved');
    expect(await numbersAt(await editorOn(saved), [50, cutAt + 1])).toEqual([50, 1001 + cutAt]);
  });

  test('sync moves the picked clips', async () => {
    const editor = await editorAfter(
      new LocalEngine(),
      `load ${wide}`,
      `load --as tracks ${close}`,
      'pick all',
      'sync',
    );
    const starts = editor.state.document.project.tracks
      .filter(({ kind }) => kind === 'video')
      .map(({ edits }) => toSeconds(placeClips(edits)[0].start));
    expect(starts.sort()).toEqual([0, 1.24]);
  });
});
