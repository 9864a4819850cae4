// Finds the files of a DVD.
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileOf, splitName, withReading } from '../base/media-name.ts';

/** Maps a DVD's folder to its VIDEO_TS.IFO. Any other name is returned unchanged. */
export function discFileOf(name: string): string {
  const { file, reading } = splitName(name);
  const tables = ['VIDEO_TS.IFO', 'VIDEO_TS/VIDEO_TS.IFO'].flatMap((each) => [each, each.toLowerCase()]);
  const table = tables.map((each) => join(file, each)).find((path) => existsSync(path));
  return table === undefined ? name : withReading(table, reading);
}

/** The IFO and VOB files that are read along with a DVD's IFO file. */
export function discFilesBeside(path: string): string[] {
  const folder = dirname(path);
  if (!/\.ifo$/i.test(fileOf(path)) || !existsSync(folder)) return [];
  return readdirSync(folder)
    .filter((name) => /\.(ifo|vob)$/i.test(name))
    .map((name) => join(folder, name));
}
