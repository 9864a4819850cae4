// The inspector's rows for the transition at the start of the clip at the playhead. They come from the transition's form.
import { findClip } from '../../editing/linked-clips.ts';
import { titleOfClip } from '../../project/timeline.ts';
import { TRANSITION_RANGES } from '../../project/transitions.ts';
import type { Transition } from '../../project/types.ts';
import { toSeconds } from '../../time/flicks.ts';
import type { Field } from '../core/dialog-state.ts';
import type { EditorState } from '../core/state.ts';
import { textOf } from '../core/text-field.ts';
import { transitionForm } from '../dialogs/transition.ts';
import type { InspectorPage, InspectorRow } from './row.ts';
import { emptyPage } from './row.ts';

function levelOf({ name, value }: Field, { length }: Transition, longest: number): InspectorRow['level'] {
  if (name === 'length')
    return { value: toSeconds(length), control: { lowest: 0.1, highest: longest, neutral: 1, step: 0.2, unit: 's' } };
  const range = Object.entries(TRANSITION_RANGES).find(([each]) => each === name)?.[1];
  return (
    range && {
      value: Number(textOf(value)),
      control: { lowest: range[0], highest: range[1], neutral: range[0], step: 1, unit: '' },
    }
  );
}

export function transitionPage(state: EditorState): InspectorPage {
  const { project, cursor } = state.document;
  const track = project.tracks[state.view.track];
  const found = findClip(project, state.view.track, cursor.playhead);
  if (!track || track.kind === 'subtitle' || !found)
    return emptyPage('No clip', 'Move the playhead onto the clip that the transition leads into.');
  const transition = found.clip.transition ?? state.view.lastTransitions[track.kind];
  const { fields, linesFor } = transitionForm(state, transition);
  const values = {
    ...Object.fromEntries(fields.map(({ name, value }) => [name, textOf(value)])),
    ...(!found.clip.transition && { name: 'none' }),
  };
  const lineWith = (name: string, word: string): string =>
    linesFor({ ...values, [name]: word }, state.view.preferences)[0] ?? '';
  const rows = fields
    .filter(({ shown }) => shown?.(values) ?? true)
    .map((field): InspectorRow => {
      const { name, label, describe } = field;
      const shown = name === 'name' ? (found.clip.transition?.name ?? 'none') : textOf(field.value);
      return {
        id: name,
        label: name === 'name' ? 'kind' : label.toLowerCase(),
        kind: 'setting',
        help: describe(shown),
        shown,
        words: [shown],
        isNeutral: shown === 'none',
        level: levelOf(field, transition, Math.max(0.1, toSeconds(found.clip.length))),
        // A shape wipe cannot be made without its picture, which the transition's form asks for.
        choices: field.choices?.filter((choice) => choice !== 'shape-wipe' || transition.shape),
        set: ([word = '']) => lineWith(name, word),
        reset: name === 'name' ? 'transition none' : undefined,
      };
    });
  return { title: `Into ${titleOfClip(found.clip)}`, rows };
}
