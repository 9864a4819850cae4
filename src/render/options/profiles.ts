// Render profiles: the user's saved options. Each line of the file has a name, then options as they are typed.
import { join } from 'node:path';
import { quote } from '../../base/command-line.ts';
import { UsageError } from '../../base/errors.ts';
import { userFolder } from '../../base/folders.ts';
import type { Entry } from '../../base/line-file.ts';
import { LineFile } from '../../base/line-file.ts';
import { foldName, joinWords } from '../../base/words.ts';
import { resolveOptionFiles } from './files.ts';
import { parseRenderOptions, printRenderOptions, readRenderOptions } from './render-options.ts';
import type { RenderOptions } from './schema.ts';
import { RENDER_OPTION_ENTRIES } from './schema.ts';

const PROFILES_VERSION = 1;

function profilesFile(): LineFile {
  return new LineFile(join(userFolder('config'), 'render-profiles'), PROFILES_VERSION);
}

export function profileNames(): string[] {
  return profilesFile()
    .entries()
    .map(({ words }) => words[0]?.text ?? '');
}

function entryNamed(name: string): Entry | undefined {
  return profilesFile()
    .entries()
    .findLast(({ words }) => foldName(words[0]?.text ?? '') === foldName(name));
}

function existingEntry(name: string): Entry {
  const entry = entryNamed(name);
  if (entry) return entry;
  const known = joinWords(profileNames());
  throw new UsageError(`There is no profile ${name}; ${known ? `use ${known}` : 'none has been saved yet'}.`);
}

/** Merges in the named profile. Options that are given directly override the profile's. */
export function withProfile({ profile, ...given }: RenderOptions): RenderOptions {
  const options = readRenderOptions(given);
  if (profile === undefined) return options;
  const entry = existingEntry(profile);
  const saved = profilesFile().atLine(entry, () => {
    const { options: own, others } = parseRenderOptions(entry.words.slice(1));
    if (others.length > 0) throw new UsageError(`"${others[0]}" is not an option; put a name with spaces in quotes.`);
    return own;
  });
  const givenGroups = RENDER_OPTION_ENTRIES.flatMap(([name, { group }]) => (group && name in options ? [group] : []));
  const merged = RENDER_OPTION_ENTRIES.map(([name, { type, group = '' }]) => {
    const inherited = name === 'profile' || givenGroups.includes(group) ? undefined : saved[name];
    return [name, type.repeats ? [inherited ?? [], options[name] ?? []].flat() : (options[name] ?? inherited)];
  });
  return readRenderOptions(Object.fromEntries(merged));
}

/** Saves the options as a profile. `--overwrite` is never saved. */
export function saveProfile(name: string, options: RenderOptions): void {
  profilesFile().replace(
    entryNamed(name),
    `${quote(name)} ${printRenderOptions({ ...resolveOptionFiles(withProfile(options)), overwrite: false })}`,
  );
}

export function deleteProfile(name: string): void {
  profilesFile().replace(existingEntry(name), undefined);
}
