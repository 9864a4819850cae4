// Commands that rebuild or read clips must respect the clips' settings, or say that they cannot.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withSourceShifted } from '../../src/editing/clip-settings.ts';
import { sourceTimeAt } from '../../src/project/timeline.ts';
import { fromSeconds } from '../../src/time/flicks.ts';
import { editorAfter, pixelsOf, runAll } from '../support/engine.ts';
import { clipsOf, engine, folderWithClips } from '../support/exchange.ts';
import { psnr } from '../support/ffmpeg.ts';
import { fresh } from '../support/files.ts';
import { largestDifference } from '../support/numbered.ts';
import { noise, writePicture } from '../support/pictures.ts';
import { mixOf, soundFile } from '../support/sounds.ts';

const [a, b] = ['a.mp4', 'b.mp4'].map((name) => join(folderWithClips(), name));

test('render-effect keeps what a clip lets through, and its blend mode', async () => {
  const [top, bottom] = [1, 2].map((seed) => writePicture(noise(seed, 48, 32), 48, 32));
  const editor = await editorAfter(
    engine,
    `load ${top} ${bottom} --as tracks`,
    'keep 0-3f',
    'clip x=12 mode=multiply --at 0',
  );
  const before = await pixelsOf(editor, 1, 48, 32);
  await runAll(editor, `render-effect flip vertical=off horizontal=off --range 0-3f --output ${fresh('flip.mkv')}`);
  expect(psnr(await pixelsOf(editor, 1, 48, 32), before)).toBeGreaterThan(40);
});

test('split channels sound as their clip did', async () => {
  const lines = [
    `load ${soundFile('0.5*sin(600*t*t)', '0.4*sin(900*t)')}`,
    'clip pan=0.5 gain=-3 reverse=on fade-in=1',
  ];
  const [whole, split] = [await mixOf(...lines), await mixOf(...lines, 'split-channels')];
  for (const channel of [0, 1]) expect(largestDifference(split[channel], whole[channel])).toBeLessThan(1e-4);
});

test('a clip that is conformed to a later start keeps its speed ramp with the footage', async () => {
  const editor = await editorAfter(
    engine,
    `load ${a}`,
    'clip key speed=1 --at 1',
    'clip key speed=3 --at 3',
    'clip reverse=on',
  );
  const [[track], [[placed]]] = [editor.state.document.project.tracks, clipsOf(editor.state)];
  const moved = { ...placed, clip: withSourceShifted(placed.clip, fromSeconds(10)) };
  for (const time of [0, 0.7, 2].map(fromSeconds))
    expect(sourceTimeAt(track, moved, time) - sourceTimeAt(track, placed, time)).toBeCloseTo(fromSeconds(10), -1);
});

test('sync and match-frame say what they cannot do', async () => {
  const editor = await editorAfter(engine, `load ${a} ${b} --as tracks`, 'clip speed=2 --at 0', 'pick all');
  await expect(editor.run('sync')).rejects.toThrow(/a.mp4 has a speed/);
  await expect(editorAfter(engine, 'title Hello', 'match-frame --at 0')).rejects.toThrow(/Hello has no footage/);
});
