// The render dialog's fields, and their conversion to and from render options. An empty field sets no option.

import { quote, splitWords } from '../../base/command-line.ts';
import { messageOf } from '../../base/errors.ts';
import { capitalised } from '../../base/words.ts';
import { hasClips, inOutOf } from '../../project/timeline.ts';
import { encodingOptionsIn } from '../../render/options/overrides.ts';
import { profileNames, withProfile } from '../../render/options/profiles.ts';
import { pickRenderOptions, printRenderOption } from '../../render/options/render-options.ts';
import type { RenderOptionName, RenderOptions, UncheckedRenderOptions } from '../../render/options/schema.ts';
import { RENDER_OPTION_ENTRIES, RENDER_OPTIONS } from '../../render/options/schema.ts';
import { extensionOf, PresetFolders } from '../../render/presets/folders.ts';
import { loadPreset, presetNames } from '../../render/presets/presets.ts';
import type { Field, RenderDialog } from '../core/dialog-state.ts';
import type { EditorState } from '../core/state.ts';
import { farmOf } from '../core/state.ts';
import { lineOf } from '../core/text-field.ts';
import { shownFields, valuesOf } from './form.ts';

type Values = Readonly<Record<string, string>>;

const RATES = { quality: 'quality', 'bit rate': 'bitrate', 'file size': 'targetSize' } as const;
const RANGES: Values = { 'in to out': 'in-out', selection: 'selection' };
const ONE_FRAME = 'this frame';

function sentence(help: string): string {
  return `${capitalised(help)}.`;
}

/** These options' fields have a fixed place in the dialog, and their text is converted by hand. */
const PLACED = ['preset', 'range', 'profile'] as const;

/** The other options that have a field of their own, which their declaration describes. */
const OWN_FIELDS = RENDER_OPTION_ENTRIES.flatMap(([name, { type, help, field }]) =>
  field && !PLACED.some((placed) => placed === name) ? [{ name, type, about: help, ...field }] : [],
);

/** The fields' values for these options. Options that have no field are returned in `rest`. */
export function valuesOfOptions(options: RenderOptions): { values: Values; rest: RenderOptions } {
  const { preset = '', range, frame, noAudio, noVideo, quality, bitrate, targetSize, ...others } = options;
  const [rate = '', rateName] = Object.entries(RATES).find(([, name]) => options[name] !== undefined) ?? [];
  const own = OWN_FIELDS.map(({ name, on }) => {
    const value = options[name];
    // The blank choice already stands for streams.
    if (value === undefined || value === false || (name === 'subtitles' && value === 'mux')) return [name, ''];
    return [name, on ?? (Array.isArray(value) ? value.map(quote).join(' ') : printRenderOption(name, value))];
  });
  const values = {
    ...Object.fromEntries(own),
    preset,
    rate,
    range: frame === 'here' ? ONE_FRAME : (Object.keys(RANGES).find((name) => RANGES[name] === range) ?? range ?? ''),
    streams: noAudio ? 'picture only' : noVideo ? 'sound only' : '',
    amount: rateName ? printRenderOption(rateName, options[rateName]) : '',
  };
  const rest = Object.entries(others).filter(([name]) => !(name in values));
  return { values, rest: { ...Object.fromEntries(rest), frame: frame === 'here' ? undefined : frame } };
}

/** The options are not checked here, since a field may be half typed. */
export function optionsOfDialog(dialog: RenderDialog): UncheckedRenderOptions {
  const values = valuesOf({ ...dialog, fields: dialog.fields.filter((field) => shownFields(dialog).includes(field)) });
  const { preset, range = '', streams, rate = '', amount } = values;
  const own = OWN_FIELDS.map(({ name, type, on }) => {
    const typed = values[name] ?? '';
    if (on !== undefined) return [name, typed === on];
    return [name, type.repeats ? splitWords(typed, true).flatMap((word) => word.text || []) : typed.trim()];
  });
  const options = pickRenderOptions({
    ...dialog.rest,
    ...Object.fromEntries(own),
    preset,
    ...(range === ONE_FRAME ? { frame: 'here' } : { range: RANGES[range] ?? range }),
    ...(rate in RATES && { [RATES[rate as keyof typeof RATES]]: amount?.trim() }),
    noAudio: streams === 'picture only',
    noVideo: streams === 'sound only',
  });
  return options.preset === undefined && encodingOptionsIn(options).length === 0
    ? { mode: 'smart', ...options }
    : options;
}

/** All the presets, starting with those that suit the output's extension. */
export function presetChoices(output: string): string[] {
  return [...new Set(['', ...presetNames(extensionOf(output)), ...presetNames()])];
}

export function describePreset(name: string): string {
  if (name === '') return 'Copies what is untouched, and codes the rest alike.';
  try {
    const { video, audio, muxer } = loadPreset(name);
    return `${[video?.codec, audio?.codec].filter(Boolean).join(' + ')} in ${muxer}.`;
  } catch (error) {
    return messageOf(error);
  }
}

export function renderFields(state: EditorState, isBatch: boolean, output: string, range: string): Field[] {
  const { project, cursor } = state.document;
  const field = (name: string, label: string, blank: string, about: string, more: Partial<Field> = {}): Field => ({
    name,
    label,
    blank,
    value: lineOf(''),
    describe: () => sentence(about),
    ...more,
  });
  const placed = (name: (typeof PLACED)[number], more: Partial<Field>): Field => {
    const { label, blank, about } = { about: RENDER_OPTIONS[name].help, ...RENDER_OPTIONS[name].field };
    return field(name, label, blank, about, more);
  };
  const withChoices = (...choices: readonly (string | false | undefined)[]): Partial<Field> => ({
    choices: ['', ...new Set(choices.filter((each): each is string => Boolean(each)))],
  });
  const hasPicture = ({ streams }: Values): boolean => streams !== 'sound only';
  const profiles = profileNames();
  const fromProfile = (profile: string): Values =>
    valuesOfOptions(withProfile(profile === '' ? {} : { profile })).values;
  // These fields come in this order, and any other that an option declares follows them.
  const particulars: Partial<Record<RenderOptionName, Partial<Field>>> = {
    twoPass: { shown: (values) => values.rate === 'bit rate' && hasPicture(values) },
    size: { shown: hasPicture },
    pixels: { shown: hasPicture },
    audioPreset: {
      ...withChoices(...PresetFolders.all().names('audio')),
      shown: ({ streams }) => streams !== 'picture only',
    },
    subtitles: {
      ...withChoices('burn', 'none'),
      shown: (values) => hasPicture(values) && (isBatch || hasClips(project, 'subtitle')),
    },
    noFaststart: { shown: ({ output = '' }) => /\.(mp4|m4[av]|mov)$/i.test(output) },
    loudness: { shown: ({ streams }) => streams !== 'picture only' },
    tag: {},
    cover: {},
    option: {},
  };
  const order = [...Object.keys(particulars), ...OWN_FIELDS.map(({ name }) => name)];
  const ownFields = OWN_FIELDS.toSorted((a, b) => order.indexOf(a.name) - order.indexOf(b.name)).map(
    ({ name, label, blank, about, on, type }) => {
      const choices = on === undefined ? type.choices : [on];
      return field(name, label, blank, about, { ...(choices && withChoices(...choices)), ...particulars[name] });
    },
  );
  const editorOnlyFields = [
    field(
      'insert',
      'Afterwards',
      'nothing',
      'how the result is loaded into the project',
      withChoices('resources', 'append', 'paste', 'tracks', 'replace'),
    ),
    field('bell', 'Bell', 'no', "rings the terminal's bell when the render has ended", withChoices('yes')),
    field('farm', 'Where', 'this machine', 'the farm must see the media and the output', {
      ...withChoices('the farm'),
      shown: () => farmOf(state) !== undefined,
    }),
  ];
  return [
    field('output', 'File', '', 'its extension chooses the format; %04d numbers images'),
    placed('preset', {
      describe: (name) => `${describePreset(name)} ctrl+o lists all.`,
      choices: presetChoices(output),
    }),
    placed('range', withChoices(cursor.selection && 'selection', inOutOf(project) && 'in to out', ONE_FRAME, range)),
    // Each of these three fields stands for several options, so no one declaration describes it.
    field('streams', 'Streams', 'picture and sound', 'what the file holds', withChoices('picture only', 'sound only')),
    field(
      'rate',
      'Aim at',
      "the preset's quality",
      'what decides how large the file becomes',
      withChoices(...Object.keys(RATES)),
    ),
    field('amount', '  of', '', 'a quality such as 20, a bit rate such as 4M, or a size such as 25M', {
      shown: ({ rate }) => rate !== '',
    }),
    ...ownFields,
    ...(isBatch ? [] : editorOnlyFields),
    placed('profile', {
      ...withChoices(...profiles),
      derive: fromProfile,
      shown: () => profiles.length > 0,
    }),
  ];
}
