// Makes, moves and removes the folders of the resources. No file on the disk is touched.
import { UserError } from '../base/errors.ts';
import { folderIn, foldersOf, isFolderPath, isWithin, MAX_FOLDER_LENGTH } from '../project/resource-folders.ts';
import type { Excerpt, Media, Project } from '../project/types.ts';

function filed<Item extends Media | Excerpt>(item: Item, folder: string): Item {
  if ((item.folder ?? '') === folder) return item;
  const { folder: _, ...bare } = item;
  return (folder ? { ...bare, folder } : bare) as Item;
}

function withFolders({ folders: _, ...project }: Project, wanted: readonly string[]): Project {
  const folders = [...new Set(wanted)].filter((folder) => folder !== '');
  if (!folders.every(isFolderPath))
    throw new UserError(`A folder's path must have at most ${MAX_FOLDER_LENGTH} characters.`);
  return folders.length > 0 ? { ...project, folders } : project;
}

export function addFolder(project: Project, folder: string): Project {
  return withFolders(project, [...foldersOf(project), folder]);
}

/** Puts media and excerpts in a folder, which is made if need be. The folders that they leave stay. */
export function moveToFolder(project: Project, items: readonly (Media | Excerpt)[], folder: string): Project {
  const moving = new Set(items);
  const moved = <Item extends Media | Excerpt>(item: Item): Item => (moving.has(item) ? filed(item, folder) : item);
  return { ...addFolder(project, folder), media: project.media.map(moved), excerpts: project.excerpts.map(moved) };
}

/** Moves all that is in the folder `from` to the folder `to`, and removes `from`. */
export function mergeFolder(project: Project, from: string, to: string): Project {
  const renamed = (folder = ''): string =>
    isWithin(folder, from) ? folderIn(to, folder.slice(from.length + 1)) : folder;
  return {
    ...withFolders(project, foldersOf(project).map(renamed)),
    media: project.media.map((media) => filed(media, renamed(media.folder))),
    excerpts: project.excerpts.map((excerpt) => filed(excerpt, renamed(excerpt.folder))),
  };
}

export function renameFolder(project: Project, from: string, to: string): Project {
  if (to === from) return project;
  if (isWithin(to, from)) throw new UserError(`The folder ${from} cannot go into itself.`);
  if (foldersOf(project).includes(to)) throw new UserError(`There is a folder named ${to} already.`);
  return mergeFolder(project, from, to);
}
