// Random commands, against a model in which a track is a plain list of frames.
import { resolve } from 'node:path';

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { insertOnNewTracks } from '../../src/editing/insert-media.ts';
import { findClip } from '../../src/editing/linked-clips.ts';
import { TRIMS } from '../../src/editing/trim.ts';
import { clipTargetAt } from '../../src/editor/commands/arguments/clip-targets.ts';
import { isUnsaved } from '../../src/editor/core/state.ts';
import { createEditor } from '../../src/editor/create-editor.ts';
import { openDocument } from '../../src/editor/persistence/open-document.ts';
import { recoverableWorkOf, SessionRecorder } from '../../src/editor/persistence/session-recorder.ts';
import { workFrom } from '../../src/editor/persistence/session-restorer.ts';
import { valueAt } from '../../src/project/curves.ts';
import { documentOf, EMPTY_PROJECT, NO_RESOLVED_MEDIA } from '../../src/project/defaults.ts';
import { applyEntry, emptySession } from '../../src/project/journal/records.ts';
import { parseDocument } from '../../src/project/schema.ts';
import { printDocument } from '../../src/project/stored.ts';
import { totalLength } from '../../src/project/timeline.ts';
import { SECOND } from '../../src/time/flicks.ts';
import { roundTo, startOfUnit, unitAt } from '../../src/time/rate.ts';
import { range } from '../support/files.ts';
import { imaginaryFootage } from '../support/footage.ts';

const SOURCE_FRAMES = 40;
const GAP = null;
const rates = fc.constantFrom({ num: 25, den: 1 }, { num: 30_000, den: 1001 }, { num: 1_000_000, den: 66_667 });
const stepsOf = (...verbs) =>
  fc.array(fc.tuple(fc.constantFrom(...verbs), fc.nat(999), fc.nat(999)), { maxLength: 25, size: 'max' });
const gaps = (count) => Array(Math.max(0, count)).fill(GAP);
const withoutTail = (frames) => frames.slice(0, frames.findLastIndex((frame) => frame !== GAP) + 1);
const slice = (frames, from, to) => range(from, to).map((index) => frames[index] ?? GAP);
const replaced = (frames, from, to, inserted) =>
  withoutTail([...slice(frames, 0, from), ...inserted, ...frames.slice(to)]);

function framesOf({ edits }, rate) {
  const count = (time) => unitAt(roundTo(time, rate), rate);
  return edits.flatMap(({ media, sourceStart, length }) =>
    media ? range(count(sourceStart), count(sourceStart) + count(length)) : gaps(count(length)),
  );
}

/** Runs the lines that `play` gives it; then all must be undone, redone, saved and journalled without loss. */
async function edited(rate, play) {
  const first = insertOnNewTracks(EMPTY_PROJECT, imaginaryFootage('a.mp4', SOURCE_FRAMES, rate));
  const editor = createEditor({});
  await openDocument(editor, { document: documentOf(first), resolvedMedia: NO_RESOLVED_MEDIA, warnings: [] });
  const [recorder, replayed] = [new SessionRecorder(), emptySession()];
  await play(editor, async (line) => {
    await editor.run(line);
    applyEntry(replayed, JSON.parse(JSON.stringify(recorder.record(recoverableWorkOf(editor.state)))));
  });
  const { project, cursor, history } = editor.state.document;
  expect(
    parseDocument(printDocument(editor.state.document, '/projects'), 'a.cutty', (path) => resolve('/projects', path)),
  ).toEqual({ project, cursor });
  const recovered = createEditor({});
  recovered.dispatch({ kind: 'recover', recovered: workFrom(replayed, 'the journal') ?? { project } });
  const steps = range(0, history.past?.depth ?? 0);
  for (const each of [editor, recovered]) {
    expect(each.state.document.project).toEqual(project);
    for (const _ of steps) each.dispatch({ kind: 'undo' });
    expect(each.state.document.project).toEqual(first);
    if (steps.length > 0) expect(isUnsaved(each.state)).toBe(false);
    for (const _ of steps) each.dispatch({ kind: 'redo' });
    expect(each.state.document.project).toEqual(project);
  }
}

/** Each gives its line, having done the same to the model; or nothing where it does not apply. */
function regionModel() {
  const model = {
    tracks: ['video', 'audio'].map((kind) => ({ kind, arm: true, frames: range(0, SOURCE_FRAMES) })),
    labels: [],
    follow: true,
  };
  const armed = () => model.tracks.filter(({ arm }) => arm);
  const put = (from, to, { length, lanes = [], labels = [] }, ripple = true) => {
    const waiting = [...lanes];
    for (const track of armed()) {
      const index = waiting.findIndex(({ kind }) => kind === track.kind);
      if (index >= 0 || ripple)
        track.frames = replaced(track.frames, from, to, index < 0 ? gaps(length) : waiting.splice(index, 1)[0].frames);
    }
    if (!model.follow) return;
    const moved = ripple
      ? model.labels.flatMap((at) => (at < from ? [at] : at < to ? [] : [at + length - (to - from)]))
      : model.labels;
    model.labels = [...new Set([...moved, ...labels.map((at) => at + from)])].sort((a, b) => a - b);
  };
  const copy = (from, to) => {
    const lanes = armed().map(({ kind, frames }) => ({ kind, frames: slice(frames, from, to) }));
    model.clipboard = {
      length: to - from,
      lanes,
      labels: model.labels.filter((at) => at >= from && at < to).map((at) => at - from),
    };
  };
  const length = () => Math.max(0, ...model.tracks.map(({ frames }) => frames.length));
  const onRange = (verb, action) => (from, to) =>
    from < to && armed().length > 0 && (action(from, to) ?? `${verb} ${from}f-${to}f`);
  const onPlace = (line, passage, ripple) => (at) =>
    passage() &&
    armed().length > 0 &&
    length() > 0 &&
    (put(at, ripple ? at : at + passage().length, passage(), ripple) ?? `${line} ${at}f`);
  const viewed = () => ({ length: 7, lanes: ['video', 'audio'].map((kind) => ({ kind, frames: range(5, 12) })) });
  const nothing = { length: 0 };
  const verbs = {
    copy: onRange('copy', copy),
    cut: onRange('cut', (from, to) => copy(from, to) ?? put(from, to, nothing)),
    clear: onRange('clear', (from, to) => put(from, to, nothing)),
    silence: onRange('silence', (from, to) => put(from, from, { length: to - from })),
    keep: onRange('keep', (from, to) => put(to, length(), nothing) ?? put(0, from, nothing)),
    mute: onRange('mute', (from, to) => {
      for (const track of armed()) track.frames = replaced(track.frames, from, to, gaps(to - from));
    }),
    paste: onPlace('paste', () => model.clipboard, true),
    pasteOver: onPlace('paste --over', () => model.clipboard, false),
    splice: onPlace('splice --at', viewed, true),
    overwrite: onPlace('overwrite --at', viewed, false),
    split: (at) => armed().length > 0 && `split ${at}f`,
    label(at) {
      model.labels = [...new Set([...model.labels, at])].sort((a, b) => a - b);
      return `label x --at ${at}f`;
    },
    follow() {
      model.follow = !model.follow;
      return 'follow labels';
    },
    arm(at) {
      const index = at % model.tracks.length;
      model.tracks[index].arm = !model.tracks[index].arm;
      return `switch arm --track ${index + 1}`;
    },
    addTrack(at) {
      const kind = at % 2 === 0 ? 'video' : 'audio';
      model.tracks[kind === 'video' ? 'unshift' : 'push']({ kind, arm: true, frames: [] });
      return `add-track ${kind}`;
    },
    deleteTrack: () => model.tracks.at(-2)?.kind === 'audio' && model.tracks.pop() && 'delete-track last',
  };
  return { model, verbs, length };
}

test('commands on regions, tracks and labels', async () => {
  await fc.assert(
    fc.asyncProperty(rates, stepsOf(...Object.keys(regionModel().verbs)), (rate, steps) =>
      edited(rate, async (editor, run) => {
        const { model, verbs, length } = regionModel();
        for (const line of ['view a.mp4', 'in 5f', 'out 12f', 'focus timeline']) await run(line);
        for (const [verb, a, b] of steps) {
          const line = verbs[verb](...[a, b].map((each) => each % (length() + 1)).sort((x, y) => x - y));
          if (line) await run(line);
          const { tracks, labels } = editor.state.document.project;
          expect(
            tracks.map((track) => framesOf(track, rate)),
            line,
          ).toEqual(model.tracks.map(({ frames }) => frames));
          expect(
            labels.map(({ time }) => unitAt(time, rate)),
            line,
          ).toEqual(model.labels);
        }
      }),
    ),
  );
});

/** Here a frame also knows its clip. Each step is one frame, and gives nothing where it is not allowed. */
function stepped(frames, count, id, kind, side, way) {
  const spanOf = (clip) => [
    frames.findIndex((frame) => frame?.clip === clip),
    frames.findLastIndex((frame) => frame?.clip === clip) + 1,
  ];
  const [start, end] = spanOf(id);
  const beyond = (frame, by) => (frame ? { ...frame, number: frame.number + by } : GAP);
  const moveCut = (list, at) =>
    way > 0
      ? replaced(list, at, at + 1, [beyond(list[at - 1], 1)])
      : at > 0 && replaced(list, at - 1, at, [beyond(list[at], -1)]);
  const cut = side === 'end' ? end : start;
  const grows = way > 0 === (side === 'end');
  const [inner, outer] = side === 'end' ? [end - 1, end] : [start, start - 1];
  const own = frames.slice(start, end);
  const result = {
    ripple: () =>
      grows ? replaced(frames, cut, cut, [beyond(frames[inner], way)]) : replaced(frames, inner, inner + 1, []),
    roll: () => moveCut(frames, cut),
    edge: () => (grows ? !frames[outer] && moveCut(frames, cut) : replaced(frames, inner, inner + 1, [GAP])),
    slip: () =>
      replaced(
        frames,
        start,
        end,
        own.map((frame) => beyond(frame, way)),
      ),
    slide: () =>
      way > 0
        ? replaced(frames, start, end + 1, [beyond(frames[start - 1], 1), ...own])
        : start > 0 && replaced(frames, start - 1, end, [...own, beyond(frames[end], -1)]),
  }[kind]();
  const clipsIn = (list) => new Set(list.filter(Boolean).map(({ clip }) => clip)).size;
  return (
    result &&
    clipsIn(result) === clipsIn(frames) &&
    result.every((frame) => !frame || (frame.number >= 0 && frame.number < count)) &&
    result
  );
}

/** Each way to play the source: its setting, its number of frames, and the source's frame at each of those. */
const PLAYBACKS = [
  { setting: 'speed=1', count: SOURCE_FRAMES, sourceOf: (number) => number },
  { setting: 'speed=2', count: SOURCE_FRAMES / 2, sourceOf: (number) => 2 * number },
  { setting: 'speed=0.5', count: 2 * SOURCE_FRAMES, sourceOf: (number) => number / 2 },
  { setting: 'reverse=on', count: SOURCE_FRAMES, sourceOf: (number) => SOURCE_FRAMES - 1 - number },
];
const X_A_FRAME = 10;

/** For each frame of a track, the source's frame, and the value there of a setting whose keyframes follow the source. */
function shownOn(project, index, rate) {
  const { kind, edits } = project.tracks[index];
  return range(0, unitAt(roundTo(totalLength(edits), rate), rate)).map((frame) => {
    const time = startOfUnit(frame, rate);
    const found = findClip(project, index, time);
    if (!found) return GAP;
    // Sound has no frames, so in reverse it is at the end of the frame that is seen.
    const target = clipTargetAt(
      project,
      found,
      kind === 'audio' && found.clip.settings.reverse ? startOfUnit(frame + 1, rate) : time,
    );
    const value = valueAt(target.settings.curves[kind === 'video' ? 'x' : 'gain'], target.time);
    const inFrames = (number) => Math.round(100 * number) / 100 + 0;
    return [
      inFrames((target.time * rate.num) / rate.den / SECOND),
      inFrames(kind === 'video' ? value / X_A_FRAME : -value),
    ];
  });
}

test('trims and moves of linked picture and sound, with their speed and keyframes', async () => {
  const verbs = stepsOf(...TRIMS, 'split', 'mute', 'shift', 'reorder', 'join', 'length');
  await fc.assert(
    fc.asyncProperty(rates, fc.constantFrom(...PLAYBACKS), verbs, (rate, { setting, count, sourceOf }, steps) =>
      edited(rate, async (editor, run) => {
        await run('clip key x=0 gain=0 --at 0');
        await run(`clip key x=${X_A_FRAME * SOURCE_FRAMES} gain=${-SOURCE_FRAMES} --at end`);
        await run(`clip ${setting}`);
        let frames = range(0, count).map((number) => ({ clip: 0, number }));
        let clips = 0;
        // What an edit has parted is two clips from then on.
        const parted = (list, at) => {
          const id = list[at]?.clip;
          clips++;
          return list.map((frame, index) =>
            frame && index >= at && frame.clip === id ? { ...frame, clip: clips } : frame,
          );
        };
        for (const [verb, a, b] of [['split', 13, 0], ['split', 29, 0], ...steps]) {
          const at = a % frames.length;
          const id = frames[at]?.clip;
          if (id === undefined) continue;
          const own = frames.filter((frame) => frame?.clip === id);
          const start = frames.indexOf(own[0]);
          const [by, side] = [(b % 21) - 10, b % 2 === 0 ? 'start' : 'end'];
          const [to, where] = [Math.max(0, start + by), `--at ${at}f --track ${1 + (a % 2)}`];
          const trimBy = (kind, which, distance) => {
            // A clip beyond a gap is a wall.
            const movable = [id, frames[start - 1]?.clip, frames[start + own.length]?.clip];
            const fixed = (list) => list.filter((frame) => frame && !movable.includes(frame.clip)).length;
            for (const _ of range(0, Math.abs(distance))) {
              const next = stepped(frames, count, id, kind, which, Math.sign(distance));
              if (next && fixed(next) === fixed(frames)) frames = next;
            }
          };
          if (verb === 'split') {
            frames = parted(frames, at);
            await run(`split ${at}f`);
          } else if (verb === 'mute' && own.length < frames.filter(Boolean).length) {
            frames = replaced(frames, start, start + own.length, gaps(own.length));
            for (const line of [`pick ${where}`, 'mute']) await run(line);
          } else if (verb === 'shift') {
            frames = replaced(
              parted(replaced(frames, start, start + own.length, gaps(own.length)), to + own.length),
              to,
              to + own.length,
              own,
            );
            await run(`shift ${by}f ${where}`);
          } else if (verb === 'reorder') {
            frames = replaced(parted(replaced(frames, start, start + own.length, []), to), to, to, own);
            await run(`shift ${by}f --reorder ${where}`);
          } else if (verb === 'join' && frames[start - 1]) {
            const left = frames.filter((frame) => frame?.clip === frames[start - 1].clip);
            const whole = range(left[0].number, own.at(-1).number + 1).map((number) => ({ clip: id, number }));
            if (whole.length > 0) frames = replaced(frames, start - left.length, start + own.length, whole);
            await run(`join ${start}f`);
          } else if (verb === 'length') {
            trimBy('ripple', 'end', by + 11 - own.length);
            await run(`length ${by + 11}f ${where}`);
          } else if (TRIMS.includes(verb)) {
            // Exactly on a cut, the end that is meant is that of the clip before.
            if (side === 'end' && at === start && frames[start - 1] && !['slip', 'slide'].includes(verb)) continue;
            trimBy(verb, side, by);
            await run(`trim ${verb} ${by}f --side ${side} ${where}`);
          }
          const expected = frames.map((frame) => frame && [sourceOf(frame.number), sourceOf(frame.number)]);
          for (const index of [0, 1])
            expect(shownOn(editor.state.document.project, index, rate), verb).toEqual(expected);
        }
      }),
    ),
  );
});
