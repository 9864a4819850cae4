// Where cutty's own files and the user's XDG folders are.
import { existsSync, mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { withSystemErrors } from './errors.ts';

const XDG = {
  cache: ['XDG_CACHE_HOME', '.cache'],
  config: ['XDG_CONFIG_HOME', '.config'],
  data: ['XDG_DATA_HOME', '.local/share'],
  state: ['XDG_STATE_HOME', '.local/state'],
} as const;

export function userFolder(kind: keyof typeof XDG): string {
  const [variable, fallback] = XDG[kind];
  const chosen = process.env[variable];
  return join(chosen && isAbsolute(chosen) ? chosen : join(homedir(), fallback), 'cutty');
}

/** A file of the installed package. */
export function packagePath(...parts: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, ...parts);
}

export function expandHome(path: string): string {
  return path === '~' || path.startsWith('~/') ? homedir() + path.slice(1) : path;
}

/** A path for messages: relative if the file lies below the working folder, and otherwise absolute. */
export function shortPath(path: string): string {
  const near = relative('.', path);
  return near === '' || near === '..' || near.startsWith('../') ? resolve(path) : near;
}

/** Returns a folder inside one of the user's XDG folders, creating it if it is missing. */
export function ensureUserFolder(kind: keyof typeof XDG, ...parts: string[]): string {
  const folder = join(userFolder(kind), ...parts);
  withSystemErrors(`Cannot create ${folder}`, () => mkdirSync(folder, { recursive: true, mode: 0o700 }));
  return folder;
}

/** The user's preset folders: the one named as in Cinelerra, then cutty's own, which overrides it. */
export function userPresetFolders(): string[] {
  return ['ffmpeg', 'presets'].map((name) => join(userFolder('config'), name));
}
