// The user's saved settings of effects, in one file: on each line the kind of track, the effect, a name and its settings.
import { join } from 'node:path';
import { quote } from '../../base/command-line.ts';
import { userFolder } from '../../base/folders.ts';
import type { Entry } from '../../base/line-file.ts';
import { LineFile } from '../../base/line-file.ts';
import type { EffectDefinition } from '../../project/definitions.ts';
import { quoteSetting } from '../commands/arguments/effect-settings.ts';
import { byNameOrNumber } from '../commands/arguments/values.ts';

const PRESETS_VERSION = 1;

interface SavedPreset extends Entry {
  readonly name: string;
  readonly settings: readonly string[];
}

function presetsFile(): LineFile {
  return new LineFile(join(userFolder('config'), 'effect-presets'), PRESETS_VERSION);
}

export function presetsOf({ kind, name: effect }: EffectDefinition): SavedPreset[] {
  return presetsFile()
    .entries()
    .flatMap((entry) => {
      const [first, second, name, ...settings] = entry.words.map((word) => word.text);
      return first?.toLowerCase() === kind && second?.toLowerCase() === effect && name
        ? [{ ...entry, name, settings }]
        : [];
    });
}

export function presetSettings(definition: EffectDefinition, name: string): readonly string[] {
  return byNameOrNumber(presetsOf(definition), name, `preset of ${definition.name} called`).item.settings;
}

/** Saves the preset, or deletes it if `settings` is undefined. The file's other lines stay as they are. */
export function storePreset(definition: EffectDefinition, name: string, settings: readonly string[] | undefined): void {
  const old = settings
    ? presetsOf(definition).find((each) => each.name === name)
    : byNameOrNumber(presetsOf(definition), name, `preset of ${definition.name} called`).item;
  presetsFile().replace(
    old,
    settings && [definition.kind, definition.name, quote(name), ...settings.map(quoteSetting)].join(' '),
  );
}
