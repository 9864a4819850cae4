// Which files are projects. The readers are loaded on demand, since opening media needs none of them.

import { extname } from 'node:path';
import { headOf } from '../base/input-file.ts';
import { fileOf } from '../base/media-name.ts';
import { isOwnProject } from '../project/stored.ts';
import { isImageList } from './cinelerra/image-list-heading.ts';
import type { Reader } from './exchange.ts';

const READERS: Readonly<Record<string, () => Promise<Reader>>> = {
  '.xml': async () => (await import('./cinelerra/read.ts')).readCinelerra,
  '.otio': async () => (await import('./otio/read.ts')).readOtio,
  '.edl': async () => (await import('./cmx3600/read.ts')).readEdl,
  '.srt': async () => (await import('./subtitles/srt-vtt.ts')).readSrt,
  '.vtt': async () => (await import('./subtitles/srt-vtt.ts')).readVtt,
  '.ass': async () => (await import('./subtitles/ass.ts')).readAss,
  '.ssa': async () => (await import('./subtitles/ass.ts')).readAss,
};

/** Recognises a dialogue script by its extension, or by its heading, since Cinelerra's scripts have no extension. */
export function isDialogue(path: string): boolean {
  return /\.dialog(ue)?$/i.test(path) || /^\s*TEXT2MOVIE\b/.test(headOf(path, 32).replace(/[\0\x80-\xff]/g, ''));
}

/** The reader for another program's file, or undefined for `.cutty` projects and for media. */
export function readerOf(path: string): (() => Promise<Reader>) | undefined {
  const file = fileOf(path);
  const byName = READERS[extname(file).toLowerCase()];
  if (byName) return byName;
  if (isImageList(file)) return async () => (await import('./cinelerra/image-list.ts')).readImageList;
  return isDialogue(file) ? async () => (await import('./dialogue/read.ts')).readDialogue : undefined;
}

/** Whether a file opens as a project: a `.cutty` file, another editor's file, or subtitles. */
export function isProjectFile(path: string): boolean {
  return isOwnProject(path) || readerOf(path) !== undefined;
}
