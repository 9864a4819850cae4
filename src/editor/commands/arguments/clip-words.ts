// Applies the NAME=VALUE words of a command to clips.
import { UsageError, UserError } from '../../../base/errors.ts';
import { joinWords, nearestWord } from '../../../base/words.ts';
import { clipControlsOf } from '../../../project/clip-controls.ts';
import type { KeyframeShape } from '../../../project/curves.ts';
import { effectLabel } from '../../../project/effects.ts';
import { generatorOf } from '../../../project/timeline.ts';
import type { ClipSettings } from '../../../project/types.ts';
import { coincide } from '../../../time/flicks.ts';
import type { Editor } from '../../core/editor.ts';
import type { EditorState } from '../../core/state.ts';
import { effectFieldsOf, lookFieldsOf } from './clip-effect-fields.ts';
import type { ClipField } from './clip-fields.ts';
import { ownFieldsOf } from './clip-fields.ts';
import type { ClipTarget } from './clip-targets.ts';
import { applyClipChanges, clipTargetsFor, nameOfTargets } from './clip-targets.ts';
import type { ValueType } from './values.ts';

export type FieldAction = 'set' | 'key' | 'unkey' | 'reset';

export function fieldsOf(state: EditorState, target: ClipTarget): ClipField[] {
  return [
    ...ownFieldsOf(state, target),
    ...lookFieldsOf(state, target),
    ...target.settings.effects.flatMap((_, index) => effectFieldsOf(state, target, index)),
  ];
}

/** The settings of a title or a solid need no prefix, unless the clip itself has one of that name. */
function fieldNamed(state: EditorState, target: ClipTarget, name: string): ClipField | undefined {
  const fields = fieldsOf(state, target);
  const names = generatorOf(target.found.clip) ? [name, `${effectLabel(target.settings, 0)}.${name}`] : [name];
  return names.map((each) => fields.find((field) => field.name.toLowerCase() === each.toLowerCase())).find(Boolean);
}

function noSuchField(state: EditorState, targets: readonly ClipTarget[], name: string): UsageError {
  const subject = nameOfTargets(targets);
  const lacking = (['video', 'audio'] as const).find(
    (kind) => Object.hasOwn(clipControlsOf(kind), name) && !targets.some((each) => each.kind === kind),
  );
  if (lacking)
    return new UsageError(`${name} is for ${lacking === 'video' ? 'picture' : 'sound'}, and ${subject} has none here.`);
  const known = [...new Set(targets.flatMap((target) => fieldsOf(state, target).map((field) => field.name)))];
  const near = nearestWord(name, known);
  const families = [...new Set(known.map((each) => each.replace(/\..*/, '.…')))];
  return new UsageError(
    `There is no setting "${name}" on ${subject}; ${near ? `did you mean ${near}?` : `there are ${joinWords(families, 'and')}.`}`,
  );
}

/** The values of each name, in the order typed. A name with no value has none. */
function valuesByName(words: readonly string[], action: FieldAction): Map<string, string[]> {
  const values = new Map<string, string[]>();
  for (const word of words) {
    const [name = '', value] = word.split(/=(.*)/s);
    if (value === undefined && action === 'set')
      throw new UsageError(`"${word}" is not a setting; write NAME=VALUE, with a value that has spaces in quotes.`);
    if (value !== undefined && (action === 'unkey' || action === 'reset'))
      throw new UsageError(`clip ${action} takes names without values, as in: clip ${action} ${name}`);
    values.set(name, [...(values.get(name) ?? []), ...(value === undefined ? [] : [value])]);
  }
  return values;
}

function changedBy(state: EditorState, field: ClipField, action: FieldAction, values: readonly string[]): ClipSettings {
  if (action === 'reset') return field.reset();
  if (action !== 'set' && !field.keyTimes) throw new UserError(`${field.name} cannot have keyframes.`);
  if (action === 'unkey') return field.unkey();
  const { autoKey, preferences } = state.view;
  const shape: KeyframeShape | undefined = action === 'key' || autoKey ? preferences['key-shape'] : undefined;
  return field.set(values.length > 0 ? values : field.words, shape);
}

/** Changes the named settings on those of the clips that have them, as one undo step. */
export function changeFields(
  editor: Editor,
  targets: readonly ClipTarget[],
  action: FieldAction,
  words: readonly string[],
): void {
  const { state } = editor;
  const current = [...targets];
  const descriptions = [...valuesByName(words, action)].map(([name, values]) => {
    const changed = current.flatMap((target, index) => {
      const field = fieldNamed(state, target, name);
      if (!field) return [];
      current[index] = { ...target, settings: changedBy(state, field, action, values) };
      return [current[index]];
    });
    const [first] = changed;
    const field = first && fieldNamed(state, first, name);
    if (!first || !field) throw noSuchField(state, targets, name);
    const isKeyed = field.keyTimes?.some((time) => coincide(time, first.time));
    return `${field.name} ${field.shown}${isKeyed ? ' (a keyframe)' : ''}`;
  });
  const changes = current.filter((target, index) => target !== targets[index]);
  applyClipChanges(editor, `${nameOfTargets(changes)}: ${descriptions.join(', ')}`, changes);
}

/** The type of a NAME=VALUE argument, which completes from the clip at the playhead. */
export function clipSetting(verbs: readonly string[]): ValueType<string> {
  return {
    label: `[${verbs.join('|')}] NAME=VALUE`,
    parse: (word) => word,
    complete(prefix, state, earlier = []) {
      const fields = clipTargetsFor(state, { at: undefined, track: undefined }).flatMap((each) =>
        fieldsOf(state, each),
      );
      const [name, value] = prefix.split(/=(.*)/s);
      const choices = fields.find((field) => field.name === name)?.choices ?? [];
      const sign = earlier[0] === 'unkey' || earlier[0] === 'reset' ? '' : '=';
      const names = [...(earlier.length === 0 ? verbs : []), ...fields.map((field) => field.name + sign)];
      const candidates = value === undefined ? names : choices.map((each) => `${name}=${each}`);
      return [...new Set(candidates)].filter((each) => each.startsWith(prefix));
    },
  };
}
