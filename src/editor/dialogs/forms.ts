// The forms for a new project, the format and the preferences.
import { optionName, quote } from '../../base/command-line.ts';
import { capitalised } from '../../base/words.ts';
import { FORMAT_PRESETS } from '../../editing/format.ts';
import type { Format } from '../../project/types.ts';
import { describeFormat, FORMAT_PARAMETERS, formatWords } from '../commands/arguments/format-values.ts';
import type { Field, Form } from '../core/dialog-state.ts';
import type { Preferences } from '../core/preferences.ts';
import { PREFERENCE_NAMES, PREFERENCES } from '../core/preferences.ts';
import { lineOf } from '../core/text-field.ts';

const PRESET_NAMES = Object.keys(FORMAT_PRESETS);

function presetNamed(name: string): Format | undefined {
  return Object.entries(FORMAT_PRESETS).find(([key]) => key === name)?.[1];
}

export function newProjectForm(): Form {
  const describe = (name: string): string => {
    const format = presetNamed(name);
    return format ? describeFormat(format) : 'The first footage that is loaded sets the format.';
  };
  const fields = [
    { name: 'preset', label: 'Format', value: lineOf('footage'), choices: ['footage', ...PRESET_NAMES], describe },
  ];
  return { kind: 'form', title: 'New project', fields, chosen: 0, linesFor: ({ preset }) => [`new ${preset}`] };
}

const FORMAT_FIELDS = [
  ['size', 'Size', 'Width and height in pixels. Footage of another size is fitted.'],
  ['aspect', 'Aspect', 'Of the whole picture, as in 16:9; auto has square pixels.'],
  ['rate', 'Frame rate', 'Edits keep their times.'],
  ['scan', 'Scan', 'Which field of an interlaced picture comes first.'],
  ['colour', 'Colour', 'The matrix that footage is converted to, and the tags of the output.'],
  ['model', 'Colour model', 'What tracks are blended in. auto keeps the depth of the footage; float does not clip.'],
  ['scaling', 'Scaling', 'How pictures are resampled when they are moved or change size.'],
  ['sampleRate', 'Sample rate', 'In Hz. Sound at another rate is resampled.'],
  ['channels', 'Channels', 'The speakers that sound is mixed for.'],
] as const;

export function formatForm(format: Format): Form {
  const words = formatWords(format);
  const preset: Field = {
    name: 'preset',
    label: 'Preset',
    value: lineOf('as it is'),
    choices: ['as it is', ...PRESET_NAMES],
    describe: () => 'Fills in the fields below.',
    derive: (name) => formatWords(presetNamed(name) ?? format),
  };
  const fields = FORMAT_FIELDS.map(([name, label, about]) => ({
    name,
    label,
    value: lineOf(words[name]),
    choices: FORMAT_PARAMETERS[name].type?.choices,
    describe: () => about,
  }));
  // Unchanged fields are left out of the command, because their text is rounded.
  const linesFor: Form['linesFor'] = (values) => {
    const changed = fields.filter(
      ({ name }) =>
        values[name] !== words[name] || name === 'size' || (name === 'aspect' && values.size !== words.size),
    );
    return [
      `format ${changed.map(({ name }) => `${optionName(name)} ${quote(values[name]?.trim() ?? '')}`).join(' ')}`,
    ];
  };
  return { kind: 'form', title: 'Set format', fields: [preset, ...fields], chosen: 0, linesFor };
}

export function preferencesForm(preferences: Preferences): Form {
  const fields = PREFERENCE_NAMES.map((name) => ({
    name,
    label: capitalised(name.replaceAll('-', ' ')),
    value: lineOf(String(preferences[name])),
    choices: PREFERENCES[name].type.choices,
    describe: () => `${capitalised(PREFERENCES[name].help)}.`,
  }));
  const linesFor: Form['linesFor'] = (values, current) =>
    PREFERENCE_NAMES.filter((name) => values[name] !== String(current[name])).map(
      (name) => `set ${name} ${quote(values[name] ?? '')}`,
    );
  return { kind: 'form', title: 'Preferences', fields, chosen: 0, live: true, linesFor };
}
