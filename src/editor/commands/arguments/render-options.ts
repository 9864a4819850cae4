import { profileNames } from '../../../render/options/profiles.ts';
import type { RenderOptionName } from '../../../render/options/render-options.ts';
import { RENDER_MODES, RENDER_OPTION_ENTRIES } from '../../../render/options/render-options.ts';
import { PresetFolders } from '../../../render/presets/folders.ts';
import { presetNames } from '../../../render/presets/presets.ts';
import type { CommandParameter } from '../command.ts';
import { flag, option, repeated } from '../command.ts';
import { text } from './values.ts';

const SUGGESTIONS: Partial<Record<RenderOptionName, () => readonly string[]>> = {
  profile: profileNames,
  preset: () => presetNames(),
  audioPreset: () => PresetFolders.all().names('audio'),
  mode: () => RENDER_MODES,
  range: () => ['in-out', 'selection'],
  frame: () => ['here'],
};

/** The render options, declared as command parameters. */
export const RENDER_PARAMETERS: Readonly<Record<string, CommandParameter<unknown>>> = Object.fromEntries(
  RENDER_OPTION_ENTRIES.map(([name, { value, repeats }]) => {
    const type = text(value?.includes('|') ? value : (value ?? '').toUpperCase(), SUGGESTIONS[name]);
    return [name, value === undefined ? flag : repeats ? repeated(type) : option(type)];
  }),
);

export const FARM_PARAMETER = option(text('URL|on', () => ['on']));
