// The interface of the readers and writers of other programs' files.

import { basename, dirname } from 'node:path';
import { UserError } from '../base/errors.ts';
import type { Reading } from '../base/media-name.ts';
import type { TaskOptions } from '../engine/types.ts';
import { folderOfProject } from '../project/stored.ts';
import type { Document, Media, ResolvedMedia } from '../project/types.ts';
import type { MediaFinder } from './media-finder.ts';
import type { Notes } from './notes.ts';

export interface OpenOptions extends TaskOptions {
  /** The user has asked to hear the file, so espeak-ng may be run if it is a dialogue script. */
  readonly maySpeak?: boolean;
}

export interface ImportContext {
  /** The file's absolute path, without any reading options. */
  readonly file: string;
  /** The file's name, for messages. */
  readonly name: string;
  readonly reading: Reading;
  readonly notes: Notes;
  readonly finder: MediaFinder;
  /** Set if the user named this file. A file that a project merely refers to may run no program and write no file. */
  readonly isNamed: boolean;
  readonly maySpeak: boolean;
  readonly watch: TaskOptions;
  /** Opens media, or gives undefined if it is missing or unreadable. */
  readonly probe: (path: string) => Promise<Media | undefined>;
}

export type Reader = (text: string, context: ImportContext) => Document | Promise<Document>;

export interface ExportContext {
  /** The output's absolute path. */
  readonly file: string;
  readonly resolvedMedia: ResolvedMedia;
  readonly notes: Notes;
  readonly dropFrame: boolean;
  /** Writes a companion file for `media` beside the output, only once, and returns its path. */
  readonly writeCompanion: (media: string, extension: string, print: (context: ExportContext) => string) => string;
}

export type Writer = (document: Document, context: ExportContext) => string;

export function errorAtLine({ name }: Pick<ImportContext, 'name'>, line: number, cause: string): UserError {
  return new UserError(`${name}, line ${line}: ${cause}.`);
}

/** Quotes text for a message, shortened if it is long. */
export function quoted(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
}

export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');
}

/** Refers to a file beside the output by its name alone, so that the folder can be moved. */
export function portablePath(path: string, output: string): string {
  return dirname(path) === folderOfProject(output) ? basename(path) : path;
}
