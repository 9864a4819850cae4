// Clip settings in other editors' files: a project and its export, read back, must play alike.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { exportDocument } from '../../src/formats/export.ts';
import { editorAfter, editorOn, numbersAt, pixelsOf } from '../support/engine.ts';
import { clipsOf, engine, folderWithClips, opened } from '../support/exchange.ts';
import { psnr, soundOf } from '../support/ffmpeg.ts';
import { fresh, range, succeed } from '../support/files.ts';
import { largestDifference } from '../support/numbered.ts';
import { generated, rendered } from '../support/renders.ts';
import { soundFile } from '../support/sounds.ts';

const numbered = join(folderWithClips(), 'a.mp4');

async function exported(extension, footage, lines) {
  const editor = await editorAfter(engine, `load ${footage}`, ...lines.split('; '));
  const { project, cursor, resolvedMedia } = editor.state.document;
  const file = fresh(`cut.${extension}`);
  const rules = { overwrite: false, protectedFiles: [], dropFrame: false };
  return { editor, file, notes: exportDocument({ project, cursor }, resolvedMedia, file, rules).join('\n') };
}

test.each([
  ...['xml', 'edl'].flatMap((extension) =>
    ['speed=2', 'reverse=on', 'hold=on'].map((setting) => [extension, `clip ${setting} --at 30f`]),
  ),
  ['xml', 'clip speed=2 reverse=on --at 30f'],
  ['xml', 'clip key speed=1 --at 25f; clip key speed=3 --at 45f'],
])('%s shows the same frames after %s', async (extension, lines) => {
  const { editor, file } = await exported(extension, numbered, `keep 0-60f; split 20f; split 50f; ${lines}`);
  const frames = range(18, 45);
  expect(await numbersAt(await editorOn(file), frames)).toEqual(await numbersAt(editor, frames));
});

describe('OpenTimelineIO', () => {
  test('carries every setting, title and solid', async () => {
    const { editor, file, notes } = await exported(
      'otio',
      numbered,
      'split 1; split 3; clip key speed=1 --at 1; clip key speed=3 --at 2; clip reverse=on x=5 gain=-3 fade-in=0.4 --at 1; attach invert --clip --at 1; clip hold=on --at 5f; split 10f; title Hello --at 0 --length 1; split 15f; solid red --at 2 --length 1',
    );
    expect(notes).toMatch(/Only cutty will read these settings of clips: .*title/);
    const essence = (source) =>
      clipsOf(source).map((clips) =>
        clips.map(({ start, end, clip }) => [start, end, clip.sourceStart, clip.name, clip.settings]),
      );
    const back = await opened(file);
    expect(essence(back)).toEqual(essence(editor.state));
    expect(back.document.project.tracks.flatMap(({ effects, curves }) => [...effects, ...Object.keys(curves)])).toEqual(
      [],
    );
  });

  const changed = async (change) => {
    const { file } = await exported('otio', numbered, 'clip speed=2 fade-out=0.2');
    const timeline = JSON.parse(readFileSync(file, 'utf8'));
    change(timeline.tracks.children[0].children[0]);
    await opened(file, JSON.stringify(timeline));
    return editorOn(file);
  };

  test("another editor's trim or speed prevails, and the fade stays at the end", async () => {
    for (const speed of [2, -1]) {
      const editor = await changed(({ source_range, effects }) => {
        source_range.start_time.value = 40;
        source_range.duration.value = 20;
        effects[0].time_scalar = speed;
      });
      expect(await numbersAt(editor, [0, 10])).toEqual([40, 40 + 10 * speed]);
      expect(Math.max(...(await pixelsOf(editor, 19, 48, 8)))).toBeLessThan(70);
    }
  });

  test('damaged settings are refused by name', async () => {
    await expect(
      changed(({ metadata }) => {
        metadata.cutty.settings.curves.speed.value = 0;
      }),
    ).rejects.toThrow(/metadata\.cutty is not valid .*speed must be from 0.01/);
  });
});

describe('Cinelerra', () => {
  const picture = generated('moving.mkv', 'testsrc2=160x96:25:2,gblur=sigma=2', '-c:v ffv1');

  test.each([
    'clip x=20 y=-10 scale=60 opacity=70 fade-in=0.4 --at 1; camera --x 8',
    'clip key scale=50 x=-20 --at 1; clip key scale=150 x=30 --at 45f; clip reverse=on --at 1',
    'clip scale=50 x=20 rotation=30 crop-left=40 crop-top=16 --at 1',
    'clip scale=140 rotation=10 --at 1',
    'attach invert --clip --at 1; clip scale=50 y=12 --at 1',
    'format --size 240x96; clip fit=fill --at 1',
    'solid #ff8000 --at 1 --length 1; clip mode=multiply scale=50 --at 1',
    'title Hi --at 1 --length 1; clip x=30 fade-out=0.6 --at 1',
  ])('shows the same picture after %s', async (lines) => {
    const { editor, file, notes } = await exported('xml', picture, `split 1; ${lines}`);
    expect(notes).toBe('');
    const back = await editorOn(file);
    for (const frame of [24, 25, 31, 49]) {
      const [ours, theirs] = [await pixelsOf(editor, frame, 80, 48), await pixelsOf(back, frame, 80, 48)];
      expect(psnr(ours, theirs), `frame ${frame}`).toBeGreaterThan(33);
    }
  });

  const sound = soundFile('0.5*sin(2*PI*100*t*t)', '0.4*sin(2*PI*90*t)');
  test.each([
    'clip gain=-6 fade-in=0.3 fade-out=0.3 pan=0.5 --at 1; fader -3; clip mute=on --at 0',
    'clip reverse=on --at 0; clip speed=2 pitch=change --at 1',
  ])('has the same sound after %s', async (lines) => {
    const { editor, file } = await exported('xml', sound, `split 1; ${lines}`);
    const mix = async (source) => soundOf(await rendered(source, 'mix.wav', '--mode encode'));
    const [ours, theirs] = [await mix(editor), await mix(await editorOn(file))];
    for (const channel of [0, 1]) expect(largestDifference(ours[channel], theirs[channel])).toBeLessThan(0.01);
  });

  test.each([
    ['clip scale=50 --at 0; transition dissolve 0.4 --at 1', /outgoing clip takes the settings of: a.mp4/],
    ['clip speed=2 --at 0', /pitch changes with the speed of: a.mp4/],
    ['attach invert --clip --at 0; clip x=5 --at 0; camera --x 4', /placed after their track's camera/],
  ])('says what differs after %s', async (lines, note) => {
    expect((await exported('xml', numbered, `split 1; ${lines}`)).notes).toMatch(note);
  });
});

test('an EDL names the settings that it leaves out, and info shows them', async () => {
  const lines = 'clip scale=120 mode=screen fade-in=0.4; attach invert --clip';
  expect((await exported('edl', numbered, lines)).notes).toMatch(
    /settings of clips are left out: scale, mode, fade-in/,
  );
  const { file } = await exported('cutty', numbered, lines);
  expect(succeed(['info', file]).out).toContain('(scale=120, mode=screen, fade-in=0.4, invert)');
});
