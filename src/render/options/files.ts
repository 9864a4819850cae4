// The files that a render's options name. A request has these options under the same names.
import { resolve } from 'node:path';
import { expandHome } from '../../base/folders.ts';
import type { RenderOptions } from './schema.ts';

type FileOptions = Pick<RenderOptions, 'cover' | 'attach'>;

export function optionFilesOf({ cover, attach = [] }: FileOptions): string[] {
  return [...(cover === undefined ? [] : [cover]), ...attach];
}

export function mapOptionFiles<Options extends FileOptions>(options: Options, map: (path: string) => string): Options {
  const { cover, attach } = options;
  return { ...options, ...(cover !== undefined && { cover: map(cover) }), ...(attach && { attach: attach.map(map) }) };
}

/** Makes the paths absolute, so that they mean the same to another process or on another day. */
export function resolveOptionFiles<Options extends FileOptions>(options: Options, folder = '.'): Options {
  return mapOptionFiles(options, (path) => resolve(folder, expandHome(path)));
}
