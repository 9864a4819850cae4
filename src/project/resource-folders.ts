// The folders of a project's resources. A folder is named by its path, such as `Day 1/Drone`, and the top is ''.
import { memoized } from '../base/memo.ts';
import type { Project } from './types.ts';

export const MAX_FOLDER_LENGTH = 500;

export function parentOf(folder: string): string {
  return folder.slice(0, Math.max(0, folder.lastIndexOf('/')));
}

export function nameOfFolder(folder: string): string {
  return folder.slice(folder.lastIndexOf('/') + 1);
}

export function folderIn(parent: string, name: string): string {
  return parent && name ? `${parent}/${name}` : parent + name;
}

/** Whether `folder` is `outer` or lies in it, however deep. */
export function isWithin(folder: string | undefined, outer: string): boolean {
  return outer === '' || folder === outer || folder?.startsWith(`${outer}/`) === true;
}

export function isFolderPath(text: string): boolean {
  return text.length <= MAX_FOLDER_LENGTH && text.split('/').every((name) => !['', '.', '..'].includes(name.trim()));
}

/** Every folder, sorted. Media that is pasted from another project may be in a folder that is not listed. */
export const foldersOf = memoized(({ folders = [], media, excerpts }: Project): readonly string[] => {
  const all = new Set<string>();
  for (const named of [...folders, ...[...media, ...excerpts].map(({ folder }) => folder ?? '')])
    for (let folder = named; folder !== ''; folder = parentOf(folder)) all.add(folder);
  return all.size === 0 ? [] : [...all].sort(new Intl.Collator(undefined, { numeric: true }).compare);
});
