// The inspector's rows for a clip: its picture, its sound, its timing and its effects.
import { UserError } from '../../base/errors.ts';
import { findEffectDefinition } from '../../effects/catalogue.ts';
import { clipControlsOf } from '../../project/clip-controls.ts';
import { effectLabel } from '../../project/effects.ts';
import { generatorOf } from '../../project/timeline.ts';
import { effectFieldsOf, lookFieldsOf } from '../commands/arguments/clip-effect-fields.ts';
import type { ClipField } from '../commands/arguments/clip-fields.ts';
import { ownFieldsOf } from '../commands/arguments/clip-fields.ts';
import type { ClipTarget } from '../commands/arguments/clip-targets.ts';
import { clipTargetsFor, nameOfTargets, timeOfKeyframe } from '../commands/arguments/clip-targets.ts';
import { quoteSetting } from '../commands/arguments/effect-settings.ts';
import type { EditorState } from '../core/state.ts';
import type { InspectorPage, InspectorRow } from './row.ts';
import { addEffectRow, effectRow, emptyPage, headingRow } from './row.ts';

/** The clips that the inspector and the clip tool change, or the reason why there are none. */
export function inspectedClips(state: EditorState): readonly ClipTarget[] | string {
  try {
    return clipTargetsFor(state, { at: undefined, track: undefined });
  } catch (error) {
    if (error instanceof UserError) return error.message;
    throw error;
  }
}

/** A setting that has keyframes gets a new one where it is changed, so that the picture at the playhead follows. */
export function lineToSet(
  fields: readonly Pick<ClipField, 'name' | 'keyTimes'>[],
  values: readonly (readonly string[])[],
): string {
  const words = fields.flatMap(({ name }, index) =>
    (values[index] ?? []).map((word) => quoteSetting(`${name}=${word}`)),
  );
  return `clip ${fields.some(({ keyTimes }) => keyTimes?.length) ? 'key ' : ''}${words.join(' ')}`;
}

function rowOf(state: EditorState, target: ClipTarget, field: ClipField): InspectorRow {
  const { name, help, shown, words, isNeutral, level, choices, keyTimes, type } = field;
  return {
    id: name,
    label: name.replace(/.*\./, ''),
    kind: type === 'text' || type === 'colour' ? type : 'setting',
    help,
    shown,
    words,
    isNeutral,
    level,
    choices,
    keyTimes: keyTimes?.map((time) => timeOfKeyframe(state.document.project, target, time)),
    set: (typed) => lineToSet([field], [typed]),
    reset: `clip reset ${name}`,
    key: keyTimes && { add: `clip key ${name}`, remove: `clip unkey ${name}` },
  };
}

/** The effect that makes a title or a solid comes first, without those of its settings that the clip has too. */
function generatorRows(state: EditorState, target: ClipTarget): InspectorRow[] {
  const generator = generatorOf(target.found.clip);
  if (!generator) return [];
  const own = new Set(ownFieldsOf(state, target).map(({ name }) => `${generator.name}.${name}`));
  const [first, ...others] = effectFieldsOf(state, target, 0).filter(
    ({ name, isNeutral }) => !own.has(name) || !isNeutral,
  );
  const fields = [...(first ? [first] : []), ...lookFieldsOf(state, target), ...others];
  return [
    headingRow(generator.name === 'title' ? 'Title' : 'Solid'),
    ...fields.map((field) => rowOf(state, target, field)),
  ];
}

function effectRows(state: EditorState, target: ClipTarget): InspectorRow[] {
  return target.settings.effects.flatMap(({ name, on }, index) => {
    if (index === 0 && generatorOf(target.found.clip)) return [];
    const label = effectLabel(target.settings, index);
    const definition = findEffectDefinition(state.document.resolvedMedia, target.kind, name);
    const effect = {
      bypass: `bypass ${label} --clip`,
      detach: `detach ${label} --clip`,
      up: `move-effect up ${label} --clip`,
      down: `move-effect down ${label} --clip`,
      analyse: definition?.analysis && `analyse ${label} --clip`,
    };
    const help = definition?.help ?? 'This machine has no such effect, so it is bypassed.';
    const settings = on ? effectFieldsOf(state, target, index) : [];
    return [
      effectRow(`effect ${label}`, label, help, on, effect),
      ...settings.map((field) => ({ ...rowOf(state, target, field), effect })),
    ];
  });
}

/** With several clips picked, the rows show the first picture and the first sound, and change them all. */
export function clipPage(state: EditorState): InspectorPage {
  const targets = inspectedClips(state);
  if (typeof targets === 'string') return emptyPage('No clip', targets);
  const { playhead } = state.document.cursor;
  const nearestFirst = targets.toSorted(
    (a, b) =>
      Number(b.found.start <= playhead && playhead < b.found.end) -
      Number(a.found.start <= playhead && playhead < a.found.end),
  );
  const shown = (['video', 'audio'] as const).flatMap((kind) => nearestFirst.find((each) => each.kind === kind) ?? []);
  const groups = { Picture: [] as InspectorRow[], Sound: [] as InspectorRow[], Time: [] as InspectorRow[] };
  for (const target of shown) {
    for (const field of ownFieldsOf(state, target)) {
      const isTiming = field.name === 'speed' || !Object.hasOwn(clipControlsOf(target.kind), field.name);
      const group = groups[isTiming ? 'Time' : target.kind === 'video' ? 'Picture' : 'Sound'];
      if (group.some(({ id }) => id === field.name)) continue;
      // Only the sound has a pitch, which belongs beside the speed.
      const place = field.name === 'pitch' ? group.findIndex(({ id }) => id === 'speed') + 1 : group.length;
      group.splice(place, 0, rowOf(state, target, field));
    }
  }
  const effects = shown.flatMap((target) => effectRows(state, target));
  return {
    title: nameOfTargets(targets),
    range: shown[0]?.found,
    rows: [
      ...shown.flatMap((target) => generatorRows(state, target)),
      ...Object.entries(groups).flatMap(([name, rows]) => (rows.length > 0 ? [headingRow(name), ...rows] : [])),
      headingRow('Effects'),
      // The picture and the sound may each have an effect of one name, and the commands then change both.
      ...effects.filter((row, index) => effects.findIndex(({ id }) => id === row.id) === index),
      addEffectRow('attach --clip'),
    ],
  };
}
