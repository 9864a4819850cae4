import { expect, test } from 'vitest';
import { editorOn, pixelsOf, runAll } from '../support/engine.ts';
import { ffmpeg } from '../support/ffmpeg.ts';
import { fresh } from '../support/files.ts';

const clip = fresh('bars.mkv');
ffmpeg(['-f lavfi -i smptebars=s=640x360:d=0.2 -c:v ffv1', [clip]]);

const INSET = 'projector --x 200 --y -110 --zoom 0.3';

function meanDifference(a, b) {
  return a.reduce((sum, value, index) => sum + Math.abs(value - b[index]), 0) / a.length;
}

test.each([
  [[INSET]],
  [['track-size 320x180', 'projector --x -150 --y 80']],
  [['fit none', 'camera --x 40 --zoom 0.5']],
  [['mask --rectangle 200x150+400+180']],
  [['attach translate x=250 y=100']],
])('after %j, a smaller size with --layout scale shows the same picture', async (lines) => {
  const editor = await editorOn(clip);
  await runAll(editor, ...lines);
  const before = await pixelsOf(editor, 0, 32, 18);
  await editor.run('format --size 160x90 --layout scale');
  expect(meanDifference(await pixelsOf(editor, 0, 32, 18), before)).toBeLessThan(2);
  await runAll(editor, 'undo', 'format --size 160x90');
  expect(meanDifference(await pixelsOf(editor, 0, 32, 18), before)).toBeGreaterThan(6);
  expect(editor.state.view.message).toEqual({ tone: 'warning', text: expect.stringContaining('--layout scale') });
});

test('a project with nothing placed in pixels changes size without a warning', async () => {
  const editor = await editorOn(clip);
  await editor.run('format --size 160x90');
  expect(editor.state.view.message.tone).toBe('plain');
});
