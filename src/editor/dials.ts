// The controls of a track as commands meet them: by name, typed, and keyed as the editor's mode says.

import { UsageError } from '../base/errors.ts';
import { memoized } from '../base/memo.ts';
import { joinWords, pluralise } from '../base/words.ts';
import type { KeyframeTarget, Parameter, ParameterChanges } from '../editing/keyframes.ts';
import { targetedKeyframes, trackParameters, withParameterChanges } from '../editing/keyframes.ts';
import { withTrack } from '../editing/tracks.ts';
import { effectParameters } from '../effects/settings.ts';
import { familyOf, printValueWithUnit } from '../project/controls.ts';
import { NO_RESOLVED_MEDIA } from '../project/defaults.ts';
import type { Control } from '../project/definitions.ts';
import type { ResolvedMedia, Track } from '../project/types.ts';
import type { Flicks } from '../time/flicks.ts';
import { TIME_EPSILON } from '../time/flicks.ts';
import type { Editor } from './editor.ts';
import type { EditorState } from './state.ts';
import { timeText } from './state.ts';
import { chosenTrack } from './subjects.ts';
import type { ValueType } from './values.ts';
import { choice, number, text } from './values.ts';

export function keyingOf({ cursor, autoKey, preferences }: EditorState, at?: Flicks): KeyframeTarget {
  return {
    time: at ?? cursor.playhead,
    span: at === undefined ? cursor.selection : undefined,
    auto: autoKey ? preferences['key-shape'] : undefined,
  };
}

export function isShown({ hidden }: EditorState, name: string): boolean {
  return name.includes('.') ? !hidden.includes('effects') : !hidden.some((overlay) => name.startsWith(overlay));
}

/** Its own, and those of its effects. */
export const dialsOn = memoized((resolvedMedia: ResolvedMedia) =>
  memoized((track: Track): readonly Parameter[] => [
    ...trackParameters(track),
    ...effectParameters(track, resolvedMedia),
  ]),
);

export const curveName = text('CURVE', ({ project, track, resolvedMedia }) =>
  project.tracks[track] ? dialsOn(resolvedMedia)(project.tracks[track]).map(({ name }) => name) : [],
);

/** The one of that name, or all of that family. */
export function dialsNamed(track: Track, name: string, resolvedMedia = NO_RESOLVED_MEDIA): [Parameter, ...Parameter[]] {
  const all = dialsOn(resolvedMedia)(track);
  const exact = all.filter((dial) => dial.name === name);
  const [first, ...rest] = exact.length > 0 ? exact : all.filter((dial) => familyOf(dial.name) === name);
  if (first) return [first, ...rest];
  const known = all.map((dial) => dial.name).filter((each) => !/-p\d/.test(each));
  throw new UsageError(`${track.name} has no curve "${name}"; it has ${joinWords(known, 'and')}.`);
}

export function dialNamed(track: Track, name: string, resolvedMedia = NO_RESOLVED_MEDIA): Parameter {
  const [dial, ...rest] = dialsNamed(track, name, resolvedMedia);
  if (rest.length > 0) throw new UsageError(`${name} has several curves; name one, such as ${dial.name}.`);
  return dial;
}

/** A number may carry the control's unit. */
export function levelFor(label: string, { lowest, highest, unit, choices }: Control): ValueType<number> {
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

/** A value, or a step from the present one. */
export function changeFor(
  label: string,
  control: Control,
  word: string,
  state: EditorState,
): (value: number) => number {
  if ((word === 'up' || word === 'down') && !control.choices?.includes(word))
    return (value) => value + (word === 'up' ? 1 : -1) * control.step;
  const level = levelFor(label, control).parse(word, state);
  return () => level;
}

/** Such as "fade 70% (the key at 0:01)", for a change that has been made. */
export function describeLevels(
  state: EditorState,
  track: Track,
  names: readonly string[],
  keying: KeyframeTarget,
): string {
  const dials = dialsOn(state.resolvedMedia)(track).filter(({ name }) => names.includes(name));
  const keys = dials.map(({ curve }) => targetedKeyframes(curve, keying)).find((each) => each.length > 0) ?? [];
  const levels = dials.map(
    ({ name, control, curve }) =>
      `${name} ${printValueWithUnit(control, (targetedKeyframes(curve, keying)[0] ?? curve).value)}`,
  );
  const where =
    keys.length > 1 ? pluralise(keys.length, 'key') : keys[0] && `the key at ${timeText(state, keys[0].time)}`;
  return `${track.name}: ${levels.join(', ')}${where ? ` (${where})` : ''}`;
}

export function changeLevels(editor: Editor, index: number, changes: ParameterChanges, at?: Flicks): void {
  const { state } = editor;
  const keying = keyingOf(state, at);
  const before = state.project.tracks[index] as Track;
  const changed = withParameterChanges(before, changes, keying, dialsOn(state.resolvedMedia)(before));
  editor.change(describeLevels(state, changed, Object.keys(changes), keying), withTrack(state.project, index, changed));
}

/** The nearest key of the chosen track that is drawn; under the curve tool, of its curve alone. */
export function nextKey(state: EditorState, direction: 1 | -1): Flicks | undefined {
  const { tools, cursor } = state;
  const times = dialsOn(state.resolvedMedia)(chosenTrack(state, undefined)[1])
    .filter(({ name }) => (tools.active === 'curve' ? name === tools.curve : isShown(state, name)))
    .flatMap(({ curve }) => curve.keys.map(({ time }) => time));
  return times
    .filter((time) => (time - cursor.playhead) * direction > TIME_EPSILON)
    .sort((a, b) => (a - b) * direction)[0];
}
