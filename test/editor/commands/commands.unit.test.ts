import { describe, expect, test } from 'vitest';
import { insertAtEnd, insertOnNewTracks } from '../../../src/editing/insert-media.ts';
import { trackWord } from '../../../src/editor/commands/arguments/values.ts';
import { COMMAND_GROUPS, commandNamed, parseCommand } from '../../../src/editor/commands/table.ts';
import { lineOf } from '../../../src/editor/core/text-field.ts';
import { createEditor } from '../../../src/editor/create-editor.ts';
import { MENUS } from '../../../src/editor/dialogs/menus.ts';
import { matchesFor } from '../../../src/editor/dialogs/palette.ts';
import { shippedKeymap } from '../../../src/editor/input/keymap.ts';
import { openDocument } from '../../../src/editor/persistence/open-document.ts';
import { controlValueAt } from '../../../src/project/controls.ts';
import { documentOf, EMPTY_PROJECT, NO_RESOLVED_MEDIA } from '../../../src/project/defaults.ts';
import { nameOf } from '../../../src/project/timeline.ts';
import { MAX_TIME, toSeconds } from '../../../src/time/flicks.ts';
import { parseTime } from '../../../src/time/parse.ts';
import { perSecond, startOfUnit, unitAt } from '../../../src/time/rate.ts';
import { printTime } from '../../../src/time/styles.ts';
import { runAll } from '../../support/engine.ts';
import { range } from '../../support/files.ts';
import { imaginaryFootage } from '../../support/footage.ts';

const RATE = { num: 25, den: 1 };

async function editorAfter(...lines) {
  const project = ['a.mp4', 'b.mp4'].map((name) => imaginaryFootage(name, 20, RATE)).reduce(insertAtEnd, EMPTY_PROJECT);
  const editor = createEditor({});
  await openDocument(editor, { document: documentOf(project), resolvedMedia: NO_RESOLVED_MEDIA, warnings: [] });
  await runAll(editor, ...lines);
  return editor;
}

/** Each track as "a0-20 ·5 b0-20". */
function sketchOf({ state }) {
  const frame = (time) => unitAt(time, RATE);
  const sketch = ({ media, sourceStart, length }) =>
    media ? `${nameOf(media)[0]}${frame(sourceStart)}-${frame(sourceStart + length)}` : `·${frame(length)}`;
  return state.document.project.tracks.map(({ edits }) => edits.map(sketch).join(' '));
}

describe('what the tracks hold after', () => {
  test.each([
    [
      ['unlink', 'shift 5f'],
      ['·5 a0-20 b5-20', 'a0-20 b0-20'],
    ],
    [
      ['unlink', 'link', 'shift 5f'],
      ['·5 a0-20 b5-20', '·5 a0-20 b5-20'],
    ],
    [
      ['unlink --at 25f', 'shift 2f --at 25f', 'link --at 25f', 'shift 3f --at 30f'],
      ['a0-20 ·5 b0-20', 'a0-20 ·3 b0-20'],
    ],
    [
      ['switch arm --track 2', 'trim ripple -5f --at 20f'],
      ['a0-15 b0-20', 'a0-20 b0-20'],
    ],
    [
      ['pick', 'pick also --at 30f', 'group', 'shift 3f'],
      ['·3 a0-20 b0-20', '·3 a0-20 b0-20'],
    ],
    [
      ['pick all', 'group', 'ungroup', 'shift 3f'],
      ['·3 a0-20 b3-20', '·3 a0-20 b3-20'],
    ],
    [
      ['pick all', 'group', 'copy 0-end', 'paste end', 'shift 3f --at 45f'],
      Array(2).fill('a0-20 b0-20 ·3 a0-20 b0-20'),
    ],
    [
      ['pick', 'cut', 'paste end'],
      ['b0-20 a0-20', 'b0-20 a0-20'],
    ],
    [['shift next --reorder'], ['b0-20 a0-20', 'b0-20 a0-20']],
    [
      ['label --at 33f', 'shift next --at 25f'],
      ['a0-20 ·13 b0-20', 'a0-20 ·13 b0-20'],
    ],
    [
      ['add-track video', 'shift --down -1 --at 25f --track 2', 'trim ripple -4f --at 19f --track 2'],
      ['·16 b0-20', 'a0-16', 'a0-16 b0-20'],
    ],
    [
      ['shift', 'adjust +8f', 'adjust -6f', 'adjust done'],
      ['·2 a0-20 b2-20', '·2 a0-20 b2-20'],
    ],
    [
      ['seek 20f', 'trim ripple', 'adjust -3f', 'adjust side', 'adjust +2f', 'adjust kind', 'adjust +1f'],
      Array(2).fill('a0-18 b3-20'),
    ],
    [
      ['trim ripple --at 20f', 'adjust -3f', 'adjust cancel'],
      ['a0-20 b0-20', 'a0-20 b0-20'],
    ],
    [
      ['split 5f', 'split 10f', 'select all', 'join'],
      ['a0-20 b0-20', 'a0-20 b0-20'],
    ],
    [
      ['cut 5f-9f', 'clear'],
      ['a0-20 b0-20', 'a0-20 b0-20'],
    ],
    [
      ['select all', 'length 4f'],
      ['a0-4 b0-4', 'a0-4 b0-4'],
    ],
    [
      ['label one --at 5f', 'label two --at 25f', 'seek @one', 'select labels', 'keep'],
      ['a5-20 b0-5', 'a5-20 b0-5'],
    ],
    [
      ['select 18f-22f', 'make-clip seam', 'select none', 'splice seam --at 0'],
      Array(2).fill('a18-20 b0-2 a0-20 b0-20'),
    ],
    [
      ['in 2f', 'out 30f', 'view b.mp4', 'in 17f', 'overwrite'],
      ['a0-2 b17-20 b10-20', 'a0-2 b17-20 b10-20'],
    ],
    [['view a.mp4', 'out 2f', 'view b.mp4', 'view a.mp4', '2 splice'], Array(2).fill('a0-2 a0-2 a0-20 b0-20')],
    [['seek 27f', 'match-frame', 'in', '3 step', 'out', 'copy', 'paste 0'], Array(2).fill('b7-10 a0-20 b0-20')],
    [['remove a.mp4'], ['·20 b0-20', '·20 b0-20']],
    [
      ['keep 0-4f', 'add-track video', 'switch arm --track 2', 'concatenate'],
      ['·4 a0-4', 'a0-4', 'a0-4'],
    ],
    [
      ['add-track audio', 'move-track up', 'move-track up'],
      ['a0-20 b0-20', '', 'a0-20 b0-20'],
    ],
    [['switch arm --others --track 2', 'delete-track armed'], ['a0-20 b0-20']],
  ])('%j', async (lines, expected) => {
    expect(sketchOf(await editorAfter(...lines))).toEqual(expected);
  });
});

test('a repeated command, and a whole adjustment, are one undo step each', async () => {
  const editor = await editorAfter('5 clear 0-1f', 'trim slip', '3 adjust -1f', 'adjust done');
  expect(sketchOf(editor)[0]).toBe('a2-17 b0-20');
  await editor.run('undo');
  expect(sketchOf(editor)[0]).toBe('a5-20 b0-20');
  await editor.run('undo');
  expect([sketchOf(editor)[0], editor.state.document.history.past]).toEqual(['a0-20 b0-20', undefined]);
});

test('ganged faders keep their difference, and nudges are shared', async () => {
  const { state } = await editorAfter(
    'add-track audio',
    'fader -4',
    'switch gang',
    'add-track audio',
    'track 2',
    'switch gang',
    'fader 3',
    'nudge -0.1',
  );
  expect(
    state.document.project.tracks.map((track) => [controlValueAt(track, 'fade', 0), toSeconds(track.nudge)]),
  ).toEqual([
    [100, 0],
    [3, -0.1],
    [-1, -0.1],
    [0, 0],
  ]);
});

test('aligned to samples, a cut falls between frames', async () => {
  const { state } = await editorAfter('align samples', 'clear 0-100smp');
  expect(state.document.project.tracks[1].edits[0].sourceStart).toBe(startOfUnit(100, perSecond(48_000)));
});

test.each([
  ['timecode', '00:01:00:00'],
  ['drop-frame', '00:01:00;02'],
  ['clock', '1:00.060'],
  ['seconds', '60.060s'],
  ['frames', '1800f'],
  ['samples', '2882880smp'],
  ['feet', '112+08'],
])('a time as %s is %s, and every frame reads back', (style, text) => {
  const frameRate = { num: 30_000, den: 1001 };
  const scale = { frameRate, sampleRate: 48_000, framesPerFoot: 16, duration: MAX_TIME, grid: frameRate };
  expect(printTime(startOfUnit(1800, frameRate), style, scale)).toBe(text);
  const times = range(1790, 1810).map((frame) => startOfUnit(frame, frameRate));
  expect(times.map((time) => parseTime(printTime(time, style, scale), scale))).toEqual(times);
});

test.each([
  ['format --size 100000x10', /width must be a whole number from 2 to 16384/],
  ['format --rate 0', /frame rate must be from/],
  ['seek @nowhere', /no label "nowhere"/],
  ['splice', /viewer is empty/],
  ['adjust +1f', /Nothing is being adjusted/],
  ['99999 undo', /count must be from 1 to 9999/],
])('%s is refused', async (line, sentence) => {
  await expect(editorAfter(line)).rejects.toThrow(sentence);
});

test('every menu entry is a command, and every command has a menu entry or a key', () => {
  const lines = MENUS.flatMap(({ groups }) => groups.flat().map(([, line]) => line));
  for (const line of lines)
    expect(line.endsWith(' ') ? commandNamed(line.split(' ')[0]) : parseCommand(line)).toBeDefined();
  const bound = ['default', 'jkl'].flatMap(shippedKeymap).map(({ line }) => line.replace(/^prompt "(.*)"$/, '$1'));
  const reached = new Set([...lines, ...bound].map((line) => line.split(' ')[0]));
  expect(
    COMMAND_GROUPS.flatMap(({ commands }) => commands.map(({ name }) => name)).filter((name) => !reached.has(name)),
  ).toEqual([]);
});

test.each([
  ['addvid', 'add-track video'],
  ['pst sil', 'silence'],
  ['prefs', 'preferences'],
])('the palette finds %j', (typed, line) => {
  expect(matchesFor({ field: lineOf(typed) })[0].line).toBe(line);
});

test('an option takes its value after an equals sign too, as on the command line', async () => {
  const editor = await editorAfter('rename-track --track=2 "Room tone"', 'fader -6 --track="Room tone"');
  expect(controlValueAt(editor.state.document.project.tracks[1], 'fade', 0)).toBe(-6);
  expect(() => parseCommand('render a.mp4 --size=720p')).not.toThrow();
  expect(() => parseCommand('render a.mp4 --overwrite=no')).toThrow('--overwrite takes no value');
});

describe('tracks that have one name', () => {
  test('are told apart by the word that the mouse and the tools use', async () => {
    const editor = await editorAfter('rename-track 2', 'add-track audio 2', 'add-track audio 02');
    await editor.run(`fader -9 --track ${trackWord(editor.state.document.project, 1)}`);
    expect(editor.state.document.project.tracks.map((track) => controlValueAt(track, 'fade', 0))).toEqual([
      100, -9, 0, 0,
    ]);
  });

  test('never take the place of a shared track', async () => {
    const editor = await editorAfter('add-track audio Bus', 'add-track audio Bus');
    await expect(editor.run('share-track 4 --track 2')).rejects.toThrow('Two tracks are named Bus');
    await runAll(editor, 'rename-track Reverb --track 4', 'share-track 4 --track 2');
    for (const line of ['rename-track Reverb --track 3', 'rename-track Bus --track 4', 'add-track audio Reverb'])
      await expect(editor.run(line)).rejects.toThrow('needs a name of its own');
    const { project } = editor.state.document;
    const { tracks } = insertOnNewTracks(project, { source: project, labels: [] });
    const sharers = tracks.filter(({ effects }) => effects.length > 0);
    expect(sharers.map(({ effects }) => effects[0].texts.track)).toEqual(['Reverb', 'Reverb (2)']);
    expect(tracks.map(({ name }) => name).filter((name) => name.startsWith('Reverb'))).toEqual([
      'Reverb',
      'Reverb (2)',
    ]);
  });
});
