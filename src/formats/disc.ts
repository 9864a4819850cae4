import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileOf, splitName, withReading } from '../base/media-name.ts';

/** A DVD's folder stands for its table of titles; any other name is left as it is. */
export function discFileOf(name: string): string {
  const { file, reading } = splitName(name);
  const tables = ['VIDEO_TS.IFO', 'VIDEO_TS/VIDEO_TS.IFO'].flatMap((each) => [each, each.toLowerCase()]);
  const table = tables.map((each) => join(file, each)).find((path) => existsSync(path));
  return table === undefined ? name : withReading(table, reading);
}

/** The files that a DVD's table leads to. */
export function discFilesBeside(path: string): string[] {
  const folder = dirname(path);
  if (!/\.ifo$/i.test(fileOf(path)) || !existsSync(folder)) return [];
  return readdirSync(folder)
    .filter((name) => /\.(ifo|vob)$/i.test(name))
    .map((name) => join(folder, name));
}
