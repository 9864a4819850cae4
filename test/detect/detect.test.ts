import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { durationOf, placeClips } from '../../src/project/timeline.ts';
import { toSeconds } from '../../src/time/flicks.ts';
import { editorOn, runAll } from '../support/engine.ts';
import { ffmpeg, framesOf, soundOf } from '../support/ffmpeg.ts';
import { cutty, fresh, SAMPLES, sampleFiles, succeed } from '../support/files.ts';
import { H264, makeClip } from '../support/numbered.ts';
import { generated } from '../support/renders.ts';
import { powerIn } from '../support/sounds.ts';
import { openEditor } from '../support/terminal.ts';
import { trimmed } from '../support/trims.ts';

/** Parts in turn, each a lavfi picture, whether it has sound, and its seconds. */
function programme(name, parts) {
  const graph = parts.map(
    ([picture, isLoud, seconds], index) =>
      `${picture},scale=96:54,setsar=1,fps=25,trim=0:${seconds},format=yuv420p[v${index}];anoisesrc=r=8000:seed=1:a=${isLoud ? 0.3 : 0.001}:d=${seconds}[a${index}]`,
  );
  const joining = `${parts.map((_, index) => `[v${index}][a${index}]`).join('')}concat=${parts.length}:1:1`;
  const path = fresh(name);
  ffmpeg([`-filter_complex ${graph.join(';')};${joining} ${H264} -c:a pcm_s16le`, [path]]);
  return path;
}

const [MOVING, BARS, RED, DARK] = ['testsrc2=s=96x54', 'smptebars=s=96x54', 'color=red:s=96x54', 'color=black:s=96x54'];
const talk = programme('talk.mkv', [
  [MOVING, true, 2],
  [BARS, false, 1.2],
  [DARK, true, 0.8],
  [RED, false, 0.2],
  [MOVING, true, 1.8],
]);
const PAUSE = [DARK, false, 0.2];
const show = programme('show.mkv', [
  [MOVING, true, 8],
  PAUSE,
  [BARS, true, 2],
  PAUSE,
  [RED, true, 2],
  PAUSE,
  [MOVING, true, 6],
  PAUSE,
  [MOVING, true, 6],
]);

function found(...args) {
  return JSON.parse(succeed(['detect', ...args, '--json']).out).map(({ start, end }) => [start, end]);
}

describe('cutty detect', () => {
  test.each([
    [
      ['scenes'],
      [
        [0, 2],
        [2, 3.2],
        [3.2, 4],
        [4, 4.2],
        [4.2, 6],
      ],
    ],
    [
      ['scenes', '--shortest', '1', '--range', '1-6'],
      [
        [1, 2],
        [2, 3.2],
        [3.2, 4.2],
        [4.2, 6],
      ],
    ],
    [['black'], [[3.2, 4]]],
    [['silence'], [[2, 3.2]]],
    [
      ['silence', '--shortest', '0.1'],
      [
        [2, 3.2],
        [4, 4.2],
      ],
    ],
    [['silence', '--level', '-80'], []],
  ])('%j', ([what, ...options], expected) => {
    expect(found(what, talk, ...options)).toEqual(expected);
  });

  test('a break is a row of spots; a single pause is none', () => {
    expect(found('ads', show, '--spot', '3', '--shortest', '2')).toEqual([[8, 12.6]]);
  });

  test('a flash and fast motion are not cuts', () => {
    const flashing = generated(
      'flash.mp4',
      "testsrc2=s=96x54:d=3,scroll=h=0.08,eq=brightness='eq(n,30)':eval=frame",
      H264,
    );
    expect(found('scenes', flashing)).toEqual([[0, 3]]);
  });

  test.runIf(sampleFiles().includes('bikes.mp4'))('finds the cuts of real footage to the frame', () => {
    expect(found('scenes', join(SAMPLES, 'bikes.mp4')).map(([start]) => Math.round(start * 25))).toEqual([
      0, 30, 76, 137, 187, 242,
    ]);
  });

  test('finds a scene in the middle of each dissolve and fade', () => {
    const path = fresh('transitions.mp4');
    const shots = [MOVING, BARS, 'mandelbrot=s=96x54', RED].map(
      (shot, index) => `${shot},fps=25,trim=0:5,format=yuv420p[s${index}]`,
    );
    const joins = '[s0][s1]xfade=fade:1:1[a];[a][s2]xfade=fadeblack:1:3[b];[b][s3]xfade=fade:0.4:5';
    ffmpeg([`-filter_complex ${shots.join(';')};${joins} -t 7 ${H264}`, [path]]);
    const starts = found('scenes', path).map(([start]) => start);
    // FFmpeg's fade reaches black a quarter of the way through.
    expect(starts).toEqual([0, 1.5, 3.25, 5.2].map((time) => expect.closeTo(time, 0.5)));
  });

  test.runIf(sampleFiles().includes('android-720p-sound.mp4')).each([25, 12, 50])(
    'finds no cut in a handheld pan that is converted to %i frames a second',
    (rate) => {
      const path = fresh('pan.mp4');
      ffmpeg([['-i', join(SAMPLES, 'android-720p-sound.mp4')], `-an -t 3 -r ${rate} -s 256x144 ${H264}`, [path]]);
      expect(found('scenes', path)).toHaveLength(1);
    },
  );

  test('its lines are ranges that trim takes', () => {
    const output = fresh('clean.mkv');
    succeed(['trim', show, '--remove-from', '-', '-o', output], {
      input: succeed(['detect', 'ads', show, '--spot', '3', '--shortest', '2']).out,
    });
    expect(framesOf(output, 2, 2)).toHaveLength(25 * 20.2);
  });

  test('the sheet has a picture of each scene, in order', () => {
    const sheet = fresh('sheet.png');
    succeed(['detect', 'scenes', talk, '--sheet', sheet]);
    const [pixels] = framesOf(sheet, 12, 6, 'rgb24');
    const colourOf = (tile) =>
      [...pixels.subarray((12 + 3 * tile + 1) * 3).subarray(0, 3)].map((level) => Math.round(level / 255));
    expect([colourOf(2), colourOf(3)]).toEqual([
      [0, 0, 0],
      [1, 0, 0],
    ]);
  });

  test('what makes no sense is refused', () => {
    expect(cutty(['detect', 'silence', makeClip('mute.mp4', { audio: false, frames: 5 })]).err).toContain(
      'There is no sound',
    );
    expect(cutty(['detect', 'black', talk, '--level', '-30']).err).toContain('--level is for silence and ads');
  });
});

test('trim removes silences but for a margin', () => {
  const { output } = trimmed(talk, 'mkv', '--remove-silence', '--margin', '0.12');
  expect(framesOf(output, 2, 2)).toHaveLength(150 - 24);
  const [sound] = soundOf(output);
  expect([powerIn(sound, 2.01, 2.23) < -50, powerIn(sound, 2.25, 2.35) > -20]).toEqual([true, true]);
});

describe('in the editor', () => {
  const startsOf = (editor) =>
    placeClips(editor.state.document.project.tracks[0].edits).map(({ start }) => toSeconds(start));

  test('detect labels, splits and removes, each in one step', async () => {
    const editor = await editorOn(talk);
    await editor.run('detect black');
    expect(editor.state.document.project.labels.map(({ time, name }) => [toSeconds(time), name])).toEqual([
      [3.2, 'Black stretch 1'],
      [4, ''],
    ]);
    await runAll(editor, 'undo', 'detect scenes split');
    expect(startsOf(editor)).toEqual([0, 2, 3.2, 4, 4.2]);
    await runAll(editor, 'undo', 'detect silence remove');
    expect([startsOf(editor), toSeconds(durationOf(editor.state.document.project))]).toEqual([[0, 2.2], 5.2]);
  });

  test('the strip of scenes goes to the chosen one', async () => {
    const editor = await openEditor([talk]);
    await editor.press('H', '1 of 5');
    await editor.press('11', '3 of 5');
    await editor.press('\r', 'frame 80 ');
  });
});
