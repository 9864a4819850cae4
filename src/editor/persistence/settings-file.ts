// The file of the user's preferences: NAME = VALUE, one a line.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { splitComment } from '../../base/command-line.ts';
import { atLine, UserError } from '../../base/errors.ts';
import { withFileLock } from '../../base/file-lock.ts';
import { ensureUserFolder, userFolder } from '../../base/folders.ts';
import type { Line } from '../../base/input-file.ts';
import { meaningfulLines, readText } from '../../base/input-file.ts';
import { writeFileAtomically } from '../../base/output-file.ts';
import type { PreferenceName, Preferences } from '../core/preferences.ts';
import { DEFAULT_PREFERENCES, PREFERENCE_NAMES, PREFERENCES } from '../core/preferences.ts';
import { choice } from '../core/value-types.ts';

const SETTINGS_VERSION = 1;

export function settingsPath(): string {
  return join(userFolder('config'), 'settings');
}

function settingsText(): string {
  return existsSync(settingsPath()) ? readText(settingsPath()) : `version ${SETTINGS_VERSION}\n`;
}

/** A line with an error is reported and skipped, and the other settings still apply. */
export function readPreferences(onError: (error: unknown) => void): Preferences {
  const preferences = { ...DEFAULT_PREFERENCES };
  let lines: Line[] = [];
  try {
    lines = meaningfulLines(settingsText());
  } catch (error) {
    onError(error);
  }
  for (const { number: line, text } of lines) {
    try {
      const [, word = '', value = ''] = /^([\w-]+)\s*[=:]?\s*"?(.*?)"?$/.exec(splitComment(text).command) ?? [];
      if (word === 'version' && Number(value) > SETTINGS_VERSION)
        throw new UserError(`these settings are from a newer cutty (version ${value}).`);
      if (word === 'version') continue;
      const name = choice(...PREFERENCE_NAMES).parse(word, undefined);
      Object.assign(preferences, { [name]: PREFERENCES[name].type.parse(value, undefined) });
    } catch (error) {
      onError(atLine(settingsPath(), line, error));
    }
  }
  return preferences;
}

/** Changes that line alone, so that comments and another editor's changes stay. */
export function storePreference(name: PreferenceName, value: string | number): void {
  ensureUserFolder('config');
  withFileLock(settingsPath(), () => {
    const lines = settingsText().trimEnd().split('\n');
    const index = lines.findLastIndex((line) => /^\s*([\w-]+)/.exec(line)?.[1]?.toLowerCase() === name);
    lines[index < 0 ? lines.length : index] = `${name} = ${value}`;
    writeFileAtomically(settingsPath(), `${lines.join('\n')}\n`, { overwrite: true, inputs: [] });
  });
}
