import { quote } from '../../base/command-line.ts';
import { shortPath } from '../../base/folders.ts';
import { capitalised } from '../../base/words.ts';
import type { TransitionSettings } from '../../project/transitions.ts';
import {
  DEFAULT_TRANSITION,
  DIRECTIONS,
  kindOfTransition,
  TRANSITION_NAMES,
  TRANSITIONS,
} from '../../project/transitions.ts';
import type { Transition } from '../../project/types.ts';
import type { Field, Form } from '../core/dialog-state.ts';
import type { EditorState } from '../core/state.ts';
import { timeText } from '../core/state.ts';
import { lineOf } from '../core/text-field.ts';

const FIELDS: Readonly<Record<keyof TransitionSettings, readonly [about: string, choices?: readonly string[]]>> = {
  direction: ['The way in which the edge moves.', DIRECTIONS],
  motion: ['The new picture comes in, or the old one goes out.', ['in', 'out']],
  bands: ['How many strips there are.'],
  magnification: ['How much larger the pictures are at their ends.'],
  feather: ["The softness of the edge, in percent of the shape's range."],
  law: ['power keeps unlike sounds level; linear does that for like ones.', ['power', 'linear']],
};

/** The form shows only the fields that the chosen transition has. */
export function transitionForm(state: EditorState, transition: Transition): Form {
  const kind = kindOfTransition(transition.name);
  const names = [...TRANSITION_NAMES.filter((name) => kindOfTransition(name) === kind), 'none'];
  const settings = { ...DEFAULT_TRANSITION, ...transition };
  const having =
    (key: string) =>
    (values: Readonly<Record<string, string>>): boolean =>
      Object.entries(TRANSITIONS).some(
        ([name, own]: [string, readonly string[]]) => name === values.name && own.includes(key),
      );
  const fields: Field[] = [
    {
      name: 'name',
      label: 'Transition',
      value: lineOf(transition.name),
      choices: names,
      describe: () => 'It starts with the clip, while the clip before plays on.',
    },
    {
      name: 'length',
      label: 'Length',
      value: lineOf(timeText(state, transition.length)),
      describe: () => 'As in 1.5, 12f or 00:00:01:00.',
      shown: ({ name }) => name !== 'none',
    },
    ...Object.entries(FIELDS).map(([name, [about, choices]]) => ({
      name,
      label: capitalised(name),
      value: lineOf(String(settings[name as keyof TransitionSettings])),
      choices,
      describe: () => about,
      shown: having(name),
    })),
    {
      name: 'shape',
      label: 'Shape',
      value: lineOf(transition.shape ? shortPath(transition.shape.path) : ''),
      describe: () => 'An image file, whose dark parts change first.',
      shown: ({ name }) => name === 'shape-wipe',
    },
  ];
  const linesFor: Form['linesFor'] = (values) => {
    const words = fields
      .filter(({ shown }) => shown?.(values) ?? true)
      .map(({ name }, index) => `${index > 1 ? `--${name} ` : ''}${quote(values[name] ?? '')}`);
    return [`transition ${words.join(' ')}`];
  };
  return { kind: 'form', title: 'Transition', fields, chosen: 0, linesFor };
}
