// Commands that set values and single keyframes on a track's curves, and that fade and retime clips.
import { UsageError, UserError } from '../../../base/errors.ts';
import { clamp } from '../../../base/numbers.ts';
import { pluralise } from '../../../base/words.ts';
import {
  ensureKeyframe,
  withFade,
  withKeyframe,
  withKeyframesChanged,
  withoutKeyframes,
  withParameters,
  withValue,
} from '../../../editing/keyframes.ts';
import { retime } from '../../../editing/retime.ts';
import { withTrack } from '../../../editing/tracks.ts';
import type { Keyframe } from '../../../project/curves.ts';
import { indexAfter, KEYFRAME_SHAPES, keyframeAt, keyframesIn } from '../../../project/curves.ts';
import { gridOf } from '../../../project/timeline.ts';
import type { Track } from '../../../project/types.ts';
import type { Flicks, Range } from '../../../time/flicks.ts';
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
} from '../../../time/flicks.ts';
import { roundTo, startOfUnit } from '../../../time/rate.ts';
import { timeText } from '../../core/state.ts';
import { choice, number } from '../../core/value-types.ts';
import { OVERLAYS } from '../../core/view-state.ts';
import {
  changeFor,
  changeValues,
  curveName,
  describeValues,
  isShown,
  parameterNamedOnTrack,
  parametersNamed,
  parametersOf,
} from '../arguments/parameters.ts';
import { CLIP_PLACE, chosenTrack, clipsFor, cursorAt } from '../arguments/targets.ts';
import { distance, either, text } from '../arguments/values.ts';
import { command, option, optional, required } from '../command.ts';

const handle = number('OFFSET', -200_000, 200_000);

function checkArmedTrack(track: Track): Track {
  if (!track.arm) throw new UserError(`${track.name} is not armed; arm it, or choose another track.`);
  return track;
}

function fadeRanges(clip: Range, length: Flicks, way: 'in' | 'out' | 'both'): (readonly [Range, 'in' | 'out'])[] {
  const fadeLength = earlier(length, flicks(lengthOf(clip) / (way === 'both' ? 2 : 1)));
  const ranges = [
    [{ start: clip.start, end: plus(clip.start, fadeLength) }, 'in'],
    [{ start: minus(clip.end, fadeLength), end: clip.end }, 'out'],
  ] as const;
  return ranges.filter(([, each]) => way === 'both' || each === way);
}

export const CURVE_COMMANDS = [
  command({
    name: 'value',
    help: 'Sets any control of a track. The change goes to the selected keyframes, the keyframe before the playhead, or the whole track. With auto-key, it makes a keyframe.',
    parameters: { name: required(curveName), level: required(either(['up', 'down'], text('VALUE'))), ...CLIP_PLACE },
    run(editor, { name, level, at, track: given }) {
      const [index, chosen] = chosenTrack(editor.state, given);
      const parameter = parameterNamedOnTrack(chosen, name, editor.state.document.resolvedMedia);
      changeValues(
        editor,
        index,
        { [parameter.name]: changeFor(parameter.name, parameter.control, level, editor.state) },
        at,
      );
    },
  }),
  command({
    name: 'key',
    help: 'Adds or changes a keyframe on a curve, or on a family of curves such as camera. --in and --out set its handles, as offsets from its value.',
    parameters: {
      name: optional(curveName),
      level: optional(text('VALUE')),
      shape: option(choice(...KEYFRAME_SHAPES)),
      in: option(handle),
      out: option(handle),
      ...CLIP_PLACE,
    },
    run(editor, { name = editor.state.view.tools.curve, level, shape, at, track: given, ...handles }) {
      const { state } = editor;
      const { project, cursor, resolvedMedia } = state.document;
      const [index, chosen] = chosenTrack(state, given);
      const time = at ?? cursor.playhead;
      const hasHandles = handles.in !== undefined || handles.out !== undefined;
      const parameters = (
        level === undefined && !hasHandles
          ? parametersNamed(chosen, name, resolvedMedia)
          : [parameterNamedOnTrack(chosen, name, resolvedMedia)]
      ).map((parameter) => {
        const { control } = parameter;
        if (control.choices && (hasHandles || (shape ?? 'step') !== 'step') && parameter.name === name)
          throw new UsageError(`${name} changes only in steps, so its keyframes cannot have another shape.`);
        const curve = ensureKeyframe(parameter.curve, control, time, state.view.preferences['key-shape']);
        const old = keyframeAt(curve, time) as Keyframe;
        const shaped = shape && !control.choices ? { time, value: old.value, shape } : old;
        const keyframe = {
          ...shaped,
          ...(handles.in !== undefined && { in: handles.in }),
          ...(handles.out !== undefined && { out: handles.out }),
        };
        const value = level === undefined ? old.value : changeFor(name, control, level, state)(old.value);
        return { ...parameter, curve: withKeyframe(curve, withValue(keyframe, control, value)) };
      });
      const changed = withParameters(chosen, parameters);
      const what =
        parameters.length > 1
          ? `${chosen.name}: ${name} has a keyframe at ${timeText(state, time)}`
          : describeValues(state, changed, [name], { time });
      editor.edit(what, withTrack(project, index, changed));
    },
  }),
  command({
    name: 'move-key',
    help: 'Moves the keyframes at the playhead by TIME, but not past their neighbours. With the curve tool open, only its curve changes.',
    parameters: { by: required(distance), name: optional(curveName), ...CLIP_PLACE },
    run(
      editor,
      {
        by,
        name = editor.state.view.tools.active === 'curve' ? editor.state.view.tools.curve : undefined,
        at,
        track: given,
      },
    ) {
      const { state } = editor;
      const { project, cursor, resolvedMedia } = state.document;
      const [index, chosen] = chosenTrack(state, given);
      const time = at ?? cursor.playhead;
      const here = { start: time, end: time };
      const parameters = (
        name
          ? parametersNamed(chosen, name, resolvedMedia)
          : parametersOf(resolvedMedia)(chosen).filter((parameter) => isShown(state, parameter.name))
      ).filter(({ curve }) => keyframeAt(curve, time));
      if (parameters.length === 0) throw new UserError(`${chosen.name} has no keyframe at ${timeText(state, time)}.`);
      const unit = startOfUnit(1, gridOf(project));
      const target = parameters.reduce(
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
      const moved = parameters.map((parameter) => ({
        ...parameter,
        curve: withKeyframesChanged(parameter.curve, keyframesIn(parameter.curve, here), (keyframe) => ({
          ...keyframe,
          time: target,
        })),
      }));
      const changed = withTrack(project, index, withParameters(checkArmedTrack(chosen), moved));
      editor.edit(
        `Moved ${pluralise(parameters.length, 'keyframe')} to ${timeText(state, target)}`,
        changed,
        cursorAt(changed, target),
      );
    },
  }),
  command({
    name: 'auto-key',
    help: 'Sets or toggles whether each change to a control makes a keyframe at the playhead.',
    parameters: { state: optional(choice('on', 'off')) },
    run(editor, { state }) {
      editor.update({ view: { autoKey: state ? state === 'on' : !editor.state.view.autoKey } });
      editor.say(
        editor.state.view.autoKey
          ? 'Each change now makes a keyframe at the playhead.'
          : 'Changes now go to the keyframe before the playhead, or to the default.',
      );
    },
  }),
  command({
    name: 'show',
    help: 'Shows or hides a kind of curve or overlay on the tracks. The command keys leaves hidden curves alone.',
    parameters: { what: required(choice(...OVERLAYS)), state: optional(choice('on', 'off')) },
    run(editor, { what, state }) {
      const others = editor.state.view.hiddenOverlays.filter((each) => each !== what);
      const shown = state ? state === 'on' : editor.state.view.hiddenOverlays.includes(what);
      editor.update({ view: { hiddenOverlays: shown ? others : [...others, what] } });
      editor.say(`${shown ? 'Showing' : 'Hiding'} ${what}`);
    },
  }),
  command({
    name: 'fade',
    help: 'Fades the picked clips, or those at the playhead, in or out over TIME (a second unless given).',
    parameters: { way: required(choice('in', 'out', 'both')), length: optional(distance), ...CLIP_PLACE },
    run(editor, { way, length, ...place }) {
      const { state } = editor;
      const { project } = state.document;
      const over = length ?? roundTo(SECOND, gridOf(project));
      if (over <= 0) throw new UsageError('A fade must be at least a frame long.');
      const clips = clipsFor(state, place);
      const edited = clips.reduce((changed, clip) => {
        const track = fadeRanges(clip, over, way).reduce(
          (each, [range, side]) => withFade(each, range, side),
          changed.tracks[clip.track] as Track,
        );
        return withTrack(changed, clip.track, track);
      }, project);
      editor.edit(
        `Faded ${pluralise(clips.length, 'clip')} ${way === 'both' ? 'in and out' : way} over ${timeText(state, over)}`,
        edited,
      );
    },
  }),
  command({
    name: 'retime',
    help: 'Changes the speed of the picked clips, or of those at the playhead. Their length and the pitch of their sound change with it.',
    parameters: { speed: required(number('SPEED', 0.01, 100)), ...CLIP_PLACE },
    run(editor, { speed, ...place }) {
      const { state } = editor;
      const clips = clipsFor(state, place);
      const project = retime(state.document.project, clips, speed);
      editor.edit(
        `${pluralise(clips.length, 'clip')} at ${speed}×`,
        project,
        cursorAt(project, boundingRange(clips)?.start ?? ZERO),
      );
    },
  }),
];
