// Render profiles: the user's saved options. Each line of the file has a name, then options as they are typed.
import { join } from 'node:path';
import { quote } from '../../base/command-line.ts';
import { UsageError } from '../../base/errors.ts';
import { userFolder } from '../../base/folders.ts';
import type { Entry } from '../../base/line-file.ts';
import { LineFile } from '../../base/line-file.ts';
import { foldName, joinWords } from '../../base/words.ts';
import type { RenderOptionName, RenderOptions } from './render-options.ts';
import { parseRenderOptions, pickRenderOptions, printRenderOptions } from './render-options.ts';

const PROFILES_VERSION = 1;
/** The options in each group exclude each other, so giving one drops the profile's others. */
const EXCLUSIVE_GROUPS: readonly (readonly RenderOptionName[])[] = [
  ['quality', 'bitrate', 'targetSize'],
  ['range', 'frame'],
  ['faststart', 'noFaststart'],
];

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
  const options = pickRenderOptions(given);
  if (profile === undefined) return options;
  const entry = existingEntry(profile);
  const saved = profilesFile().atLine(entry, () => {
    const { options: own, others } = parseRenderOptions(entry.words.slice(1));
    if (others.length > 0) throw new UsageError(`"${others[0]}" is no option; put a name with spaces in quotes.`);
    return own;
  });
  const overridden = EXCLUSIVE_GROUPS.filter((group) => group.some((name) => name in options)).flat();
  const kept = Object.entries(saved).filter(
    ([name]) => name !== 'profile' && !overridden.includes(name as RenderOptionName),
  );
  return pickRenderOptions({
    ...Object.fromEntries(kept),
    ...options,
    option: [...(saved.option ?? []), ...(options.option ?? [])],
  });
}

/** Saves the options as a profile. `--overwrite` is never saved. */
export function saveProfile(name: string, options: RenderOptions): void {
  profilesFile().replace(
    entryNamed(name),
    `${quote(name)} ${printRenderOptions({ ...withProfile(options), overwrite: false })}`,
  );
}

export function deleteProfile(name: string): void {
  profilesFile().replace(existingEntry(name), undefined);
}
