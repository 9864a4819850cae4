// The render dialog's fields, and their conversion to and from render options. An empty field sets no option.

import { quote, splitWords } from '../../base/command-line.ts';
import { messageOf } from '../../base/errors.ts';
import { capitalised } from '../../base/words.ts';
import { hasClips, inOutOf } from '../../project/timeline.ts';
import { encodingOptionsIn } from '../../render/options/overrides.ts';
import { profileNames, withProfile } from '../../render/options/profiles.ts';
import type { RenderOptions } from '../../render/options/render-options.ts';
import { pickRenderOptions, RENDER_OPTIONS } from '../../render/options/render-options.ts';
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

/** The fields' values for these options. Options that have no field are returned in `rest`. */
export function valuesOfOptions(options: RenderOptions): { values: Values; rest: RenderOptions } {
  const {
    preset = '',
    audioPreset = '',
    range,
    frame,
    noAudio,
    noVideo,
    quality,
    bitrate,
    targetSize,
    twoPass,
    size = '',
    pixels = '',
    noFaststart,
    option = [],
    split,
    subtitles = '',
    ...rest
  } = options;
  const rate = Object.entries(RATES).find(([, name]) => options[name] !== undefined)?.[0] ?? '';
  const values = {
    preset,
    audioPreset,
    size,
    pixels,
    rate,
    range: frame === 'here' ? ONE_FRAME : (Object.keys(RANGES).find((name) => RANGES[name] === range) ?? range ?? ''),
    streams: noAudio ? 'picture only' : noVideo ? 'sound only' : '',
    amount: quality ?? bitrate ?? targetSize ?? '',
    passes: twoPass ? 'two' : '',
    faststart: noFaststart ? 'no' : '',
    option: option.map(quote).join(' '),
    split: split ? 'one for each label' : '',
    subtitles: subtitles === 'mux' ? '' : subtitles,
  };
  return { values, rest: { ...rest, frame: frame === 'here' ? undefined : frame } };
}

export function optionsOfDialog(dialog: RenderDialog): RenderOptions {
  const values = valuesOf({ ...dialog, fields: dialog.fields.filter((field) => shownFields(dialog).includes(field)) });
  const {
    preset,
    audioPreset,
    range = '',
    streams,
    rate = '',
    amount,
    passes,
    size,
    pixels,
    faststart,
    option = '',
    split,
  } = values;
  const options = pickRenderOptions({
    ...dialog.rest,
    preset,
    audioPreset,
    size: size?.trim(),
    pixels: pixels?.trim(),
    ...(range === ONE_FRAME ? { frame: 'here' } : { range: RANGES[range] ?? range }),
    ...(rate in RATES && { [RATES[rate as keyof typeof RATES]]: amount?.trim() }),
    noAudio: streams === 'picture only',
    noVideo: streams === 'sound only',
    twoPass: passes === 'two',
    noFaststart: faststart === 'no',
    option: splitWords(option, true)
      .map((word) => word.text)
      .filter(Boolean),
    split: Boolean(split),
    subtitles: values.subtitles,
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
  const field = (
    name: string,
    label: string,
    blank: string,
    about: string | Field['describe'],
    more: Partial<Field> = {},
  ): Field => ({
    name,
    label,
    blank,
    value: lineOf(''),
    describe: typeof about === 'string' ? () => sentence(about) : about,
    ...more,
  });
  const withChoices = (...choices: readonly (string | false | undefined)[]): Partial<Field> => ({
    choices: ['', ...new Set(choices.filter((each): each is string => Boolean(each)))],
  });
  const hasPicture = ({ streams }: Values): boolean => streams !== 'sound only';
  const profiles = profileNames();
  const fromProfile = (profile: string): Values =>
    valuesOfOptions(withProfile(profile === '' ? {} : { profile })).values;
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
    field('preset', 'Preset', 'like the source', (name) => `${describePreset(name)} ctrl+o lists all.`, {
      choices: presetChoices(output),
    }),
    field(
      'range',
      'Range',
      'whole project',
      'the part of the timeline that is rendered',
      withChoices(cursor.selection && 'selection', inOutOf(project) && 'in to out', ONE_FRAME, range),
    ),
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
    field('passes', 'Passes', 'one', RENDER_OPTIONS.twoPass.help, {
      ...withChoices('two'),
      shown: (values) => values.rate === 'bit rate' && hasPicture(values),
    }),
    field('size', 'Size', "the project's", RENDER_OPTIONS.size.help, { shown: hasPicture }),
    field('pixels', 'Pixels', "the preset's", `${RENDER_OPTIONS.pixels.help}; ctrl+o lists them`, {
      shown: hasPicture,
    }),
    field('audioPreset', 'Sound', "the preset's", RENDER_OPTIONS.audioPreset.help, {
      ...withChoices(...PresetFolders.all().names('audio')),
      shown: ({ streams }) => streams !== 'picture only',
    }),
    field('subtitles', 'Subtitles', 'as streams', 'burn draws them into the picture', {
      ...withChoices('burn', 'none'),
      shown: (values) => hasPicture(values) && (isBatch || hasClips(project, 'subtitle')),
    }),
    field('faststart', 'Fast start', 'yes', 'puts the index first, so that it plays while it downloads', {
      ...withChoices('no'),
      shown: ({ output = '' }) => /\.(mp4|m4[av]|mov)$/i.test(output),
    }),
    field('option', 'Options', 'none', "name=value for the encoder or muxer; ctrl+o lists them, with FFmpeg's help"),
    field('split', 'Files', 'one', RENDER_OPTIONS.split.help, withChoices('one for each label')),
    ...(isBatch ? [] : editorOnlyFields),
    field('profile', 'Profile', 'none', 'fills in the fields; ctrl+s saves them as one', {
      ...withChoices(...profiles),
      derive: fromProfile,
      shown: () => profiles.length > 0,
    }),
  ];
}
