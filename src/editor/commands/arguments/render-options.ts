import { profileNames } from '../../../render/options/profiles.ts';
import type { RenderOptionName } from '../../../render/options/schema.ts';
import { RENDER_OPTION_ENTRIES } from '../../../render/options/schema.ts';
import { PresetFolders } from '../../../render/presets/folders.ts';
import { presetNames } from '../../../render/presets/presets.ts';
import type { CommandParameter } from '../command.ts';
import { flag, option, repeated } from '../command.ts';
import { text } from './values.ts';

const SUGGESTIONS: Partial<Record<RenderOptionName, () => readonly string[]>> = {
  profile: profileNames,
  preset: () => presetNames(),
  audioPreset: () => PresetFolders.all().names('audio'),
  range: () => ['in-out', 'selection'],
  frame: () => ['here'],
};

/** The render options, declared as command parameters. */
export const RENDER_PARAMETERS = Object.fromEntries(
  RENDER_OPTION_ENTRIES.map(([name, { type }]) => {
    const { placeholder, choices, repeats } = type;
    if (placeholder === undefined) return [name, flag];
    const word = choices ? text(placeholder, () => choices) : text(placeholder.toUpperCase(), SUGGESTIONS[name]);
    return [name, repeats ? repeated(word) : option(word)];
  }),
) as Readonly<Record<RenderOptionName, CommandParameter<unknown>>>;

export const FARM_PARAMETER = option(text('URL|on', () => ['on']));
