// The user's saved settings of effects, in one file: on each line the kind of track, the effect, a name and its settings.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../base/errors.ts';
import { madeFolder, userFolder } from '../base/folders.ts';
import { meaningfulLines, readText } from '../base/input-file.ts';
import { writeWhole } from '../base/output-file.ts';
import type { EffectKind } from '../project/effects.ts';
import { quote, splitComment, splitWords } from './command-line.ts';
import { quoteSetting } from './effect-settings.ts';
import { byNameOrNumber } from './values.ts';

const PRESETS_VERSION = 1;

interface SavedPreset {
  readonly line: number;
  readonly name: string;
  readonly settings: readonly string[];
}

function presetsPath(): string {
  return join(userFolder('config'), 'effect-presets');
}

function presetsText(): string {
  return existsSync(presetsPath()) ? readText(presetsPath()) : `version ${PRESETS_VERSION}\n`;
}

export function presetsOf({ kind, name: effect }: EffectKind): SavedPreset[] {
  return meaningfulLines(presetsText()).flatMap(({ number: line, text }) => {
    const [first, second, name, ...settings] = splitWords(splitComment(text).command, true).map((word) => word.text);
    if (first === 'version' && Number(second) > PRESETS_VERSION)
      throw new UserError(`${presetsPath()} is from a newer cutty (version ${second}).`);
    return first?.toLowerCase() === kind && second === effect && name
      ? [{ line, name, settings: settings.filter(Boolean) }]
      : [];
  });
}

export function presetSettings(kind: EffectKind, name: string): readonly string[] {
  return byNameOrNumber(presetsOf(kind), name, `preset of ${kind.name} called`).item.settings;
}

/** With no settings, it is deleted. Other lines stay as they are. */
export function storePreset(kind: EffectKind, name: string, settings: readonly string[] | undefined): void {
  const lines = presetsText().trimEnd().split('\n');
  const old = settings
    ? presetsOf(kind).find((each) => each.name === name)
    : byNameOrNumber(presetsOf(kind), name, `preset of ${kind.name} called`).item;
  lines.splice(
    old ? old.line - 1 : lines.length,
    1,
    ...(settings ? [[kind.kind, kind.name, quote(name), ...settings.map(quoteSetting)].join(' ')] : []),
  );
  madeFolder('config');
  writeWhole(presetsPath(), `${lines.join('\n')}\n`, { overwrite: true, inputs: [] });
}
