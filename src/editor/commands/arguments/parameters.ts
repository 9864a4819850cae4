// How commands find a track's parameters by name, parse their values and choose which keyframes to change.

import { UsageError } from '../../../base/errors.ts';
import { memoized } from '../../../base/memo.ts';
import { joinWords, pluralise } from '../../../base/words.ts';
import type { KeyframeTarget, Parameter, ParameterChanges } from '../../../editing/keyframes.ts';
import { targetedKeyframes, trackParameters, withParameterChanges } from '../../../editing/keyframes.ts';
import { withTrack } from '../../../editing/tracks.ts';
import { effectParameters } from '../../../effects/settings.ts';
import { familyOf, printValueWithUnit } from '../../../project/controls.ts';
import { NO_RESOLVED_MEDIA } from '../../../project/defaults.ts';
import type { Control } from '../../../project/definitions.ts';
import type { ResolvedMedia, Track } from '../../../project/types.ts';
import type { Flicks } from '../../../time/flicks.ts';
import { TIME_EPSILON } from '../../../time/flicks.ts';
import type { Editor } from '../../core/editor.ts';
import type { EditorState } from '../../core/state.ts';
import { timeText } from '../../core/state.ts';
import { choice, number } from '../../core/value-types.ts';
import { clipKeyframeTimes } from './clip-targets.ts';
import { chosenTrack } from './targets.ts';
import type { ValueType } from './values.ts';
import { text } from './values.ts';

export function keyframeTargetOf(
  { document: { cursor }, view: { autoKey, preferences } }: EditorState,
  at?: Flicks,
): KeyframeTarget {
  return {
    time: at ?? cursor.playhead,
    span: at === undefined ? cursor.selection : undefined,
    auto: autoKey ? preferences['key-shape'] : undefined,
  };
}

export function isShown({ view: { hiddenOverlays } }: EditorState, name: string): boolean {
  return name.includes('.')
    ? !hiddenOverlays.includes('effects')
    : !hiddenOverlays.some((overlay) => name.startsWith(overlay));
}

/** Every parameter that can be animated on a track, including its effects'. */
export const parametersOf = memoized((resolvedMedia: ResolvedMedia) =>
  memoized((track: Track): readonly Parameter[] => [
    ...trackParameters(track),
    ...effectParameters(track, resolvedMedia),
  ]),
);

export const curveName = text('CURVE', ({ document: { project, resolvedMedia }, view: { track } }) =>
  project.tracks[track] ? parametersOf(resolvedMedia)(project.tracks[track]).map(({ name }) => name) : [],
);

/** The parameter with that name, or all the parameters of a family such as camera. */
export function parametersNamed(
  track: Track,
  name: string,
  resolvedMedia = NO_RESOLVED_MEDIA,
): [Parameter, ...Parameter[]] {
  const all = parametersOf(resolvedMedia)(track);
  const exact = all.filter((parameter) => parameter.name === name);
  const [first, ...rest] = exact.length > 0 ? exact : all.filter((parameter) => familyOf(parameter.name) === name);
  if (first) return [first, ...rest];
  const names = all.map((parameter) => parameter.name).filter((each) => !/-p\d/.test(each));
  throw new UsageError(`${track.name} has no curve "${name}"; it has ${joinWords(names, 'and')}.`);
}

export function parameterNamedOnTrack(track: Track, name: string, resolvedMedia = NO_RESOLVED_MEDIA): Parameter {
  const [parameter, ...rest] = parametersNamed(track, name, resolvedMedia);
  if (rest.length > 0) throw new UsageError(`${name} has several curves; name one, such as ${parameter.name}.`);
  return parameter;
}

/** The argument type for a control's value. A number may end in the control's unit. */
export function valueTypeFor(label: string, { lowest, highest, unit, choices }: Control): ValueType<number> {
  if (choices)
    return {
      ...choice(...choices),
      label,
      parse: (word, state) => choices.indexOf(choice(...choices).parse(word, state)),
    };
  const bare = (word: string): string =>
    unit && word.toLowerCase().endsWith(unit.toLowerCase()) ? word.slice(0, -unit.length).trim() : word;
  return { label, parse: (word, state) => number(label, lowest, highest).parse(bare(word), state) };
}

/** Parses a value, or up or down for one step, into a function from the old value to the new one. */
export function changeFor(
  label: string,
  control: Control,
  word: string,
  state: EditorState,
): (value: number) => number {
  if ((word === 'up' || word === 'down') && !control.choices?.includes(word))
    return (value) => value + (word === 'up' ? 1 : -1) * control.step;
  const parsed = valueTypeFor(label, control).parse(word, state);
  return () => parsed;
}

/** Describes a change that has been made, as in "fade 70% (the keyframe at 0:01)". */
export function describeValues(
  state: EditorState,
  track: Track,
  names: readonly string[],
  target: KeyframeTarget,
): string {
  const parameters = parametersOf(state.document.resolvedMedia)(track).filter(({ name }) => names.includes(name));
  const keyframes =
    parameters.map(({ curve }) => targetedKeyframes(curve, target)).find((each) => each.length > 0) ?? [];
  const values = parameters.map(
    ({ name, control, curve }) =>
      `${name} ${printValueWithUnit(control, (targetedKeyframes(curve, target)[0] ?? curve).value)}`,
  );
  const where =
    keyframes.length > 1
      ? pluralise(keyframes.length, 'keyframe')
      : keyframes[0] && `the keyframe at ${timeText(state, keyframes[0].time)}`;
  return `${track.name}: ${values.join(', ')}${where ? ` (${where})` : ''}`;
}

export function changeValues(editor: Editor, index: number, changes: ParameterChanges, at?: Flicks): void {
  const { state } = editor;
  const { project, resolvedMedia } = state.document;
  const target = keyframeTargetOf(state, at);
  const before = project.tracks[index] as Track;
  const changed = withParameterChanges(before, changes, target, parametersOf(resolvedMedia)(before));
  editor.edit(describeValues(state, changed, Object.keys(changes), target), withTrack(project, index, changed));
}

/** The time of the next or previous keyframe on the chosen track's clips and visible curves, or on the curve tool's curve. */
export function nextKeyframe(state: EditorState, direction: 1 | -1): Flicks | undefined {
  const { cursor, resolvedMedia } = state.document;
  const { tools } = state.view;
  const times = parametersOf(resolvedMedia)(chosenTrack(state, undefined)[1])
    .filter(({ name }) => (tools.active === 'curve' ? name === tools.curve : isShown(state, name)))
    .flatMap(({ curve }) => curve.keys.map(({ time }) => time));
  return [...times, ...(tools.active === 'curve' ? [] : clipKeyframeTimes(state))]
    .filter((time) => (time - cursor.playhead) * direction > TIME_EPSILON)
    .sort((a, b) => (a - b) * direction)[0];
}
