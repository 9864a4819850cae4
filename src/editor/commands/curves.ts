import { UsageError, UserError } from '../../base/errors.ts';
import { clamp } from '../../base/numbers.ts';
import { pluralise } from '../../base/words.ts';
import {
  ensureKeyframe,
  withFade,
  withKeyframe,
  withKeyframesChanged,
  withoutKeyframes,
  withParameters,
  withValue,
} from '../../editing/keyframes.ts';
import { retime } from '../../editing/retime.ts';
import { withTrack } from '../../editing/tracks.ts';
import type { Keyframe } from '../../project/curves.ts';
import { indexAfter, KEYFRAME_SHAPES, keyframeAt, keyframesIn } from '../../project/curves.ts';
import { gridOf } from '../../project/timeline.ts';
import type { Track } from '../../project/types.ts';
import type { Flicks, Range } from '../../time/flicks.ts';
import {
  boundingRange,
  earlier,
  flicks,
  later,
  lengthOf,
  MAX_TIME,
  minus,
  plus,
  SECOND,
  ZERO,
} from '../../time/flicks.ts';
import { roundTo, startOfUnit } from '../../time/rate.ts';
import { command, option, optional, required } from '../command.ts';
import {
  changeFor,
  changeLevels,
  curveName,
  describeLevels,
  dialNamed,
  dialsNamed,
  dialsOn,
  isShown,
} from '../dials.ts';
import { OVERLAYS, timeText } from '../state.ts';
import { CLIP_PLACE, chosenTrack, clipsFor, cursorAt } from '../subjects.ts';
import { choice, distance, either, number, text } from '../values.ts';

const handle = number('OFFSET', -200_000, 200_000);

function checkArmedTrack(track: Track): Track {
  if (!track.arm) throw new UserError(`${track.name} is not armed; arm it, or choose another track.`);
  return track;
}

function fadeRanges(clip: Range, length: Flicks, way: 'in' | 'out' | 'both'): (readonly [Range, 'in' | 'out'])[] {
  const own = earlier(length, flicks(lengthOf(clip) / (way === 'both' ? 2 : 1)));
  const ranges = [
    [{ start: clip.start, end: plus(clip.start, own) }, 'in'],
    [{ start: minus(clip.end, own), end: clip.end }, 'out'],
  ] as const;
  return ranges.filter(([, each]) => way === 'both' || each === way);
}

export const CURVE_COMMANDS = [
  command({
    name: 'value',
    help: 'Sets any control of a track: its default, or the key before the playhead, or those in the selection. With auto-key it makes a key.',
    parameters: { name: required(curveName), level: required(either(['up', 'down'], text('VALUE'))), ...CLIP_PLACE },
    run(editor, { name, level, at, track: given }) {
      const [index, chosen] = chosenTrack(editor.state, given);
      const dial = dialNamed(chosen, name, editor.state.resolvedMedia);
      changeLevels(editor, index, { [dial.name]: changeFor(dial.name, dial.control, level, editor.state) }, at);
    },
  }),
  command({
    name: 'key',
    help: 'Puts a key on a curve, or on a family such as camera, or changes the one there. --in and --out are its handles, as offsets from its value.',
    parameters: {
      name: optional(curveName),
      level: optional(text('VALUE')),
      shape: option(choice(...KEYFRAME_SHAPES)),
      in: option(handle),
      out: option(handle),
      ...CLIP_PLACE,
    },
    run(editor, { name = editor.state.tools.curve, level, shape, at, track: given, ...handles }) {
      const { state } = editor;
      const [index, chosen] = chosenTrack(state, given);
      const time = at ?? state.cursor.playhead;
      const bends = handles.in !== undefined || handles.out !== undefined;
      const dials = (
        level === undefined && !bends
          ? dialsNamed(chosen, name, editor.state.resolvedMedia)
          : [dialNamed(chosen, name, editor.state.resolvedMedia)]
      ).map((dial) => {
        const { control } = dial;
        if (control.choices && (bends || (shape ?? 'step') !== 'step') && dial.name === name)
          throw new UsageError(`${name} only ever jumps, so its keys have no shape.`);
        const curve = ensureKeyframe(dial.curve, control, time, state.preferences['key-shape']);
        const old = keyframeAt(curve, time) as Keyframe;
        const shaped = shape && !control.choices ? { time, value: old.value, shape } : old;
        const key = {
          ...shaped,
          ...(handles.in !== undefined && { in: handles.in }),
          ...(handles.out !== undefined && { out: handles.out }),
        };
        const value = level === undefined ? old.value : changeFor(name, control, level, state)(old.value);
        return { ...dial, curve: withKeyframe(curve, withValue(key, control, value)) };
      });
      const changed = withParameters(chosen, dials);
      const what =
        dials.length > 1
          ? `${chosen.name}: ${name} keyed at ${timeText(state, time)}`
          : describeLevels(state, changed, [name], { time });
      editor.change(what, withTrack(state.project, index, changed));
    },
  }),
  command({
    name: 'move-key',
    help: 'Moves the keys at the playhead by TIME, and no further than their neighbours. Under the curve tool, only that of its curve.',
    parameters: { by: required(distance), name: optional(curveName), ...CLIP_PLACE },
    run(
      editor,
      { by, name = editor.state.tools.active === 'curve' ? editor.state.tools.curve : undefined, at, track: given },
    ) {
      const { state } = editor;
      const [index, chosen] = chosenTrack(state, given);
      const time = at ?? state.cursor.playhead;
      const here = { start: time, end: time };
      const dials = (
        name
          ? dialsNamed(chosen, name, editor.state.resolvedMedia)
          : dialsOn(state.resolvedMedia)(chosen).filter((dial) => isShown(state, dial.name))
      ).filter(({ curve }) => keyframeAt(curve, time));
      if (dials.length === 0) throw new UserError(`${chosen.name} has no key at ${timeText(state, time)}.`);
      const unit = startOfUnit(1, gridOf(state.project));
      const target = dials.reduce(
        (wanted, { curve }) => {
          const { keys } = withoutKeyframes(curve, here);
          const next = indexAfter(keys, time);
          return clamp(
            wanted,
            earlier(time, flicks((keys[next - 1]?.time ?? -unit) + unit)),
            later(time, minus(keys[next]?.time ?? MAX_TIME, unit)),
          );
        },
        plus(time, by),
      );
      const moved = dials.map((dial) => ({
        ...dial,
        curve: withKeyframesChanged(dial.curve, keyframesIn(dial.curve, here), (key) => ({ ...key, time: target })),
      }));
      const project = withTrack(state.project, index, withParameters(checkArmedTrack(chosen), moved));
      editor.change(
        `Moved ${pluralise(dials.length, 'key')} to ${timeText(state, target)}`,
        project,
        cursorAt(project, target),
      );
    },
  }),
  command({
    name: 'auto-key',
    help: 'Sets or toggles whether each change to a control makes a key at the playhead.',
    parameters: { state: optional(choice('on', 'off')) },
    run(editor, { state }) {
      editor.update({ autoKey: state ? state === 'on' : !editor.state.autoKey });
      editor.say(
        editor.state.autoKey
          ? 'Each change now makes a key at the playhead.'
          : 'Changes now go to the key before the playhead, or to the default.',
      );
    },
  }),
  command({
    name: 'show',
    help: 'Sets or toggles what is drawn on the tracks. Hidden curves are left alone by keys.',
    parameters: { what: required(choice(...OVERLAYS)), state: optional(choice('on', 'off')) },
    run(editor, { what, state }) {
      const others = editor.state.hidden.filter((each) => each !== what);
      const shown = state ? state === 'on' : editor.state.hidden.includes(what);
      editor.update({ hidden: shown ? others : [...others, what] });
      editor.say(`${shown ? 'Showing' : 'Hiding'} ${what}`);
    },
  }),
  command({
    name: 'fade',
    help: 'Fades the picked clips, or those at the playhead, in or out over TIME (a second unless given).',
    parameters: { way: required(choice('in', 'out', 'both')), length: optional(distance), ...CLIP_PLACE },
    run(editor, { way, length, ...wish }) {
      const { state } = editor;
      const over = length ?? roundTo(SECOND, gridOf(state.project));
      if (over <= 0) throw new UsageError('A fade must be at least a frame long.');
      const clips = clipsFor(state, wish);
      const project = clips.reduce((changed, clip) => {
        const track = fadeRanges(clip, over, way).reduce(
          (each, [range, side]) => withFade(each, range, side),
          changed.tracks[clip.track] as Track,
        );
        return withTrack(changed, clip.track, track);
      }, state.project);
      editor.change(
        `Faded ${pluralise(clips.length, 'clip')} ${way === 'both' ? 'in and out' : way} over ${timeText(state, over)}`,
        project,
      );
    },
  }),
  command({
    name: 'retime',
    help: 'Plays the picked clips, or those at the playhead, at SPEED. They change length to suit, and sound changes pitch.',
    parameters: { speed: required(number('SPEED', 0.01, 100)), ...CLIP_PLACE },
    run(editor, { speed, ...wish }) {
      const { state } = editor;
      const clips = clipsFor(state, wish);
      const project = retime(state.project, clips, speed);
      editor.change(
        `${pluralise(clips.length, 'clip')} at ${speed}×`,
        project,
        cursorAt(project, boundingRange(clips)?.start ?? ZERO),
      );
    },
  }),
];
