import fc from 'fast-check';
import { expect, test } from 'vitest';
import { insertAtEnd } from '../../src/editing/insert-media.ts';
import { createEditor } from '../../src/editor/create-editor.ts';
import { openDocument } from '../../src/editor/persistence/open-document.ts';
import { controlValueAt, curveOf } from '../../src/project/controls.ts';
import { KEYFRAME_SHAPES } from '../../src/project/curves.ts';
import { documentOf, EMPTY_PROJECT, NO_RESOLVED_MEDIA } from '../../src/project/defaults.ts';
import { parseDocument } from '../../src/project/schema.ts';
import { printDocument } from '../../src/project/stored.ts';
import { clipAt, durationOf, sourceTimeAt } from '../../src/project/timeline.ts';
import { startOfUnit } from '../../src/time/rate.ts';
import { runAll } from '../support/engine.ts';
import { range } from '../support/files.ts';
import { imaginaryFootage } from '../support/footage.ts';

const RATE = { num: 25, den: 1 };
const FRAME = startOfUnit(1, RATE);

async function editorWith(...lines) {
  const project = ['a.mp4', 'b.mp4'].map((name) => imaginaryFootage(name, 20, RATE)).reduce(insertAtEnd, EMPTY_PROJECT);
  const editor = createEditor({});
  await openDocument(editor, { document: documentOf(project), resolvedMedia: NO_RESOLVED_MEDIA, warnings: [] });
  await runAll(editor, ...lines);
  return editor;
}

/** As "70" for a default, or "0:100 10:50" for keys by their frames. */
function sketchOf({ state }, name, track = 0) {
  const { value, keys } = curveOf(state.document.project.tracks[track], name);
  return keys.map((key) => `${key.time / FRAME}:${key.value}`).join(' ') || String(value);
}

const RAMP = ['key fade 0 --at 10f', 'key fade 80 --at 20f'];

test.each([
  [['fader 70'], 'fade', '70'],
  [[...RAMP, 'seek 15f', 'fader 30'], 'fade', '10:30 20:80'],
  [[...RAMP, 'seek 2f', 'fader up'], 'fade', '10:5 20:80'],
  [[...RAMP, 'seek 15f', 'auto-key', 'fader up'], 'fade', '10:0 15:45 20:80'],
  [['auto-key', 'projector --x 5 --at 0', 'projector --y 9 --at 10f'], 'projector-y', '0:0 10:9'],
  [
    [
      'mask --rectangle 9x9',
      'key mask1 --at 0',
      'key mask1 --at 9f',
      'key mask1 --at 30f',
      'auto-key',
      'select 0-12f',
      'mask --feather 4',
    ],
    'mask1-feather',
    '0:4 9:4 30:0',
  ],
  [[...RAMP, 'keys copy 10f-20f', 'seek 25f', 'keys paste'], 'fade', '10:0 20:80 25:0 35:80'],
  [[...RAMP, 'keys cut 15f-25f', 'seek 0', 'keys paste'], 'fade', '5:80'],
  [[...RAMP, 'show fade off', 'keys clear 0-end'], 'fade', '10:0 20:80'],
  [['fader 60', ...RAMP, 'keys clear 0-end'], 'fade', '60'],
  [['fader 60', ...RAMP, 'keys copy-default --curve fade', 'seek 30f', 'keys paste'], 'fade', '10:0 20:80 30:60'],
  [[...RAMP, 'keys copy 20f-21f', 'keys paste-default', 'keys clear 0-end'], 'fade', '80'],
  [[...RAMP, 'move-key +30f --at 10f'], 'fade', '19:0 20:80'],
  [[...RAMP, 'clear 0-5f'], 'fade', '5:0 15:80'],
  [[...RAMP, 'clear 25f-30f'], 'fade', '10:0 20:80'],
  [[...RAMP, 'clear 0-30f'], 'fade', '80'],
  [[...RAMP, 'follow keys off', 'clear 0-5f'], 'fade', '10:0 20:80'],
  [['fade out 5f --at 30f', 'copy 0-5f', 'paste end'], 'fade', '35:100 40:0 40:100 45:100'],
  [['fade in 5f', 'shift 50f'], 'fade', '50:100 50:0 55:100'],
  [['key mode normal --at 0', 'key mode screen --at 20f', 'clear 5f-25f'], 'mode', '0:0 5:24'],
])('%j leaves %s as %s', async (lines, name, expected) => {
  expect(sketchOf(await editorWith(...lines), name)).toBe(expected);
});

test('a smooth curve passes through its keys without a corner or an overshoot', async () => {
  const { state } = await editorWith(
    'set key-shape smooth',
    ...[0, 10, 90, 100, 20].map((level, index) => `key fade ${level} --at ${index * 10}f`),
  );
  const levels = range(0, 401).map((tenth) =>
    controlValueAt(state.document.project.tracks[0], 'fade', (tenth * FRAME) / 10),
  );
  expect([Math.min(...levels), Math.max(...levels), levels[100], levels[200]]).toEqual([0, 100, 10, 90]);
  expect(
    Math.max(...range(1, 400).map((index) => Math.abs(levels[index - 1] - 2 * levels[index] + levels[index + 1]))),
  ).toBeLessThan(0.06);
});

test('through any edits, each frame keeps its levels and its place in the source', async () => {
  const keys = fc.array(
    fc.tuple(fc.constantFrom('fade', 'speed', 'mute'), fc.nat(40), fc.nat(100), fc.constantFrom(...KEYFRAME_SHAPES)),
    { maxLength: 8, size: 'max' },
  );
  const edits = fc.array(
    fc.tuple(
      fc.constantFrom('cut', 'paste', 'keep', 'silence', 'split', 'shift', 'paste --over', 'mute'),
      fc.nat(99),
      fc.nat(99),
    ),
    { maxLength: 8, size: 'max' },
  );
  const lookAt = (track, time) => {
    const placed = clipAt(track, time);
    return (
      placed && [
        controlValueAt(track, 'fade', time),
        controlValueAt(track, 'mute', time),
        sourceTimeAt(track, placed, time) / FRAME,
      ]
    );
  };
  const framesIn = ({
    state: {
      document: { project },
    },
  }) => range(0, durationOf(project) / FRAME).map((frame) => lookAt(project.tracks[0], (frame + 0.25) * FRAME));
  await fc.assert(
    fc.asyncProperty(keys, edits, async (given, steps) => {
      const lines = given.map(
        ([name, frame, level, shape]) =>
          `key ${name} ${{ fade: `${level} --shape ${shape}`, speed: `${level / 50} --shape ${shape}`, mute: level < 50 ? 'off' : 'on' }[name]} --at ${frame}f`,
      );
      const editor = await editorWith('delete-track last', ...lines);
      let model = framesIn(editor);
      let clipboard;
      for (const [verb, a, b] of steps) {
        const [from, to] = [a, b].map((each) => each % (model.length + 1)).sort((x, y) => x - y);
        const held = clipAt(editor.state.document.project.tracks[0], from * FRAME);
        if (from === to || (verb.startsWith('paste') && !clipboard) || (verb === 'shift' && !held)) continue;
        await editor.run(
          verb === 'shift'
            ? `shift ${to - from}f --at ${from}f`
            : `${verb} ${from}f${verb === 'split' || verb.startsWith('paste') ? '' : `-${to}f`}`,
        );
        const gap = Array(to - from).fill(undefined);
        if (verb === 'cut') clipboard = model.splice(from, to - from);
        if (verb === 'keep') model = model.slice(from, to);
        if (verb === 'silence' || verb === 'mute') model.splice(from, verb === 'mute' ? to - from : 0, ...gap);
        if (verb.startsWith('paste')) model.splice(from, verb === 'paste' ? 0 : clipboard.length, ...clipboard);
        if (verb === 'shift') {
          const [start, length] = [held.start / FRAME, held.clip.length / FRAME];
          const moved = model.splice(start, length, ...Array(length).fill(undefined));
          for (const [offset, frame] of moved.entries()) model[start + to - from + offset] = frame;
        }
        model = Array.from(model.slice(0, model.findLastIndex(Boolean) + 1));
        expect(framesIn(editor)).toEqual(model.map((frame) => frame?.map((level) => expect.closeTo(level, 3))));
      }
      expect(parseDocument(printDocument(editor.state.document, '/'), 'a.cutty', (path) => `/${path}`).project).toEqual(
        editor.state.document.project,
      );
    }),
    { seed: 5, numRuns: 400 },
  );
});

test.each([
  ['projector --zoom 0', 'The projector\'s zoom must be a number from 0.001 to 1000, not "0"'],
  ['camera --x NaN', 'from -100000 to 100000'],
  ['track-size 100000x10', 'from 2 to 16384'],
  ['value fade 101', 'from 0 to 100'],
  ['key speed -1', 'from 0 to 100'],
  ['mask 9', 'from 1 to 8'],
  ['mask --points "1,1 2,2"', 'from 3 to 256 points'],
  ['crop 1920x1080+2+0', 'outside the picture'],
  ['transition wipe --bands 3', 'has no --bands'],
  ['key pan 0', 'Video 1 has no curve "pan"'],
  ['key mute --shape smooth', 'changes only in steps'],
])('%s is refused', async (line, sentence) => {
  await expect(editorWith(line)).rejects.toThrow(sentence);
});

test.each([
  ['"value":0.5', '"value":0', 'projector-zoom must be from 0.001 to 1000'],
  ['"value":0.5', '"value":null', 'projector-zoom'],
  ['"width": 640', '"width": 100000', 'size.width: must be from 1 to 16384'],
  ['projector-zoom', 'pan', 'pan is not a control'],
])('a project with %s changed to %s is refused', async (good, bad, sentence) => {
  const text = printDocument((await editorWith('projector --zoom 0.5', 'track-size 640x360')).state.document, '/');
  expect(() => parseDocument(text.replace(good, bad), 'a.cutty', (path) => `/${path}`)).toThrow(sentence);
});
