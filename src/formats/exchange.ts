// What the readers and writers of other programs' files are given.

import { basename, dirname } from 'node:path';
import { UserError } from '../base/errors.ts';
import type { Reading } from '../base/media-name.ts';
import type { Watch } from '../engine/types.ts';
import { folderOfProject } from '../project/stored.ts';
import type { Document, Media, Shelf } from '../project/types.ts';
import type { MediaFinder } from './finder.ts';
import type { Notes } from './notes.ts';

export interface OpenOptions extends Watch {
  /** The user has asked to hear the file, so espeak-ng may be run if it is a dialogue script. */
  readonly maySpeak?: boolean;
}

export interface Arrival {
  /** Absolute, without how it is read. */
  readonly file: string;
  /** For messages. */
  readonly name: string;
  readonly reading: Reading;
  readonly notes: Notes;
  readonly finder: MediaFinder;
  /** The user has named it. What a project only refers to may run no program and write no file. */
  readonly isNamed: boolean;
  readonly maySpeak: boolean;
  readonly watch: Watch;
  /** Nothing where it is not there, or cannot be read. */
  readonly probe: (path: string) => Promise<Media | undefined>;
}

export type Reader = (text: string, arrival: Arrival) => Document | Promise<Document>;

export interface Departure {
  /** Absolute. */
  readonly file: string;
  readonly shelf: Shelf;
  readonly notes: Notes;
  readonly dropFrame: boolean;
  /** Has a file written beside the output, once, to stand for that media. Gives its path. */
  readonly alongside: (media: string, extension: string, print: (departure: Departure) => string) => string;
}

export type Writer = (document: Document, departure: Departure) => string;

export function faultAt({ name }: Pick<Arrival, 'name'>, line: number, cause: string): UserError {
  return new UserError(`${name}, line ${line}: ${cause}.`);
}

/** Short enough for a message. */
export function quoted(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
}

export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');
}

/** A file beside the output goes by its name alone, so that the folder can be moved. */
export function portablePath(path: string, output: string): string {
  return dirname(path) === folderOfProject(output) ? basename(path) : path;
}
