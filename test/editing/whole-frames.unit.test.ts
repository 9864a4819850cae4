import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UserError } from '../../src/base/errors.ts';
import { addResource } from '../../src/editing/insert-media.ts';
import { createEditor } from '../../src/editor/create-editor.ts';
import { openDocument } from '../../src/editor/persistence/open-document.ts';
import { documentOf, EMPTY_PROJECT, NO_RESOLVED_MEDIA } from '../../src/project/defaults.ts';
import { SECOND, TIME_EPSILON } from '../../src/time/flicks.ts';
import { parseRatio, startOfUnit } from '../../src/time/rate.ts';
import { imaginaryFootage } from '../support/footage.ts';

const RATES = ['25', '29.97', '23.976', '60'];

/** A project at 25 fps, with footage at each rate. As in real files, the sound starts late and ends early. */
async function editorAfter(...lines) {
  const footage = RATES.map((rate) => imaginaryFootage(`${rate}.mp4`, 300, parseRatio(rate)));
  for (const { source } of footage)
    Object.assign(source.streams[1], { start: SECOND / 100, end: source.duration - SECOND / 75 });
  const editor = createEditor({});
  await openDocument(editor, {
    document: documentOf(footage.reduce(addResource, EMPTY_PROJECT)),
    resolvedMedia: NO_RESOLVED_MEDIA,
    warnings: [],
  });
  for (const line of lines) await editor.run(line);
  return editor;
}

const seconds = (track) => track.edits.map(({ media, length }) => [media?.path, length / SECOND]);

test('0.5 to 4.5 s of 29.97 fps footage becomes 100 frames at 25 fps, with the next clip right after', async () => {
  const editor = await editorAfter('view 29.97.mp4', 'in 0.5', 'out 4.5', 'splice', 'splice 25.mp4');
  expect(seconds(editor.state.document.project.tracks[0])).toEqual([
    ['/footage/29.97.mp4', 4],
    ['/footage/25.mp4', 12],
  ]);
  expect(editor.state.document.project.tracks[1].edits.every(({ media }) => media)).toBe(true);
});

test('a click that was muted between samples stays muted through later edits', async () => {
  const editor = await editorAfter(
    'splice 25.mp4',
    'align samples',
    'mute 1-1.005',
    'align frames',
    'cut 3-4',
    'copy 0-2',
    'paste 5',
  );
  expect(
    seconds(editor.state.document.project.tracks[1]).filter(([path, length]) => !path && length === 0.005),
  ).toHaveLength(2);
});

const time = fc.integer({ min: 0, max: 4000 }).map((milliseconds) => milliseconds / 1000);
const span = fc.tuple(time, time).map(([start, length]) => `${start}-${(start + length / 8 + 0.04).toFixed(3)}`);
const frames = fc.integer({ min: -9, max: 9 }).map((count) => `${count < 0 ? '' : '+'}${count}f`);
const lines = (make, ...parts) => fc.tuple(...parts).map((values) => make(...values));
const oneOf = fc.constantFrom;
const EDITS = fc.oneof(
  lines(
    (rate, marked, verb, at) => [`view ${rate}.mp4`, `select ${marked}`, 'focus timeline', `${verb} --at ${at}`],
    oneOf(...RATES),
    span,
    oneOf('splice', 'overwrite'),
    time,
  ),
  lines((rate, at) => [`splice ${rate}.mp4 --at ${at}`], oneOf(...RATES), oneOf('start', 'end', '1')),
  lines((verb, marked) => [`${verb} ${marked}`], oneOf('cut', 'mute', 'silence', 'copy'), span),
  lines((verb, at) => [`${verb} ${at}`], oneOf('paste', 'paste --over', 'split'), time),
  lines(
    (verb, by, at) => [`${verb} ${by} --at ${at}`],
    oneOf('trim ripple', 'trim roll', 'trim edge', 'trim slide', 'shift', 'shift --reorder'),
    frames,
    time,
  ),
  lines((rate) => [`format --rate ${rate}`], oneOf(...RATES)),
);

test('over mixed rates, no edit leaves a gap or a clip under one frame, and no new rate such a gap in the picture', () =>
  fc.assert(
    fc.asyncProperty(fc.array(EDITS, { maxLength: 14, size: 'max' }), async (edits) => {
      const editor = await editorAfter('splice 29.97.mp4');
      let rateChanged = false;
      for (const line of edits.flat()) {
        await editor.run(line).catch((error) => expect(error).toBeInstanceOf(UserError));
        rateChanged ||= line.startsWith('format');
        const { tracks, format } = editor.state.document.project;
        // The silence before a file's sound, at the very start of a track, lies between no two clips.
        const [picture, sound] = [tracks[0].edits, tracks[1].edits.slice(1)];
        const judged = rateChanged ? picture.filter(({ media }) => !media) : [...picture, ...sound];
        expect(
          judged.filter(({ length }) => length < startOfUnit(1, format.frameRate) - TIME_EPSILON),
          line,
        ).toEqual([]);
      }
    }),
    { numRuns: 300 },
  ));
