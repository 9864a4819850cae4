// Loads and saves `.cutty` files, and notices when something else has changed them.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { checkReadable, readTextBytes } from '../base/input-file.ts';
import { writeFileAtomically } from '../base/output-file.ts';
import { decodeText } from '../base/text-encoding.ts';
import { MAX_TEXT_BYTES } from '../base/text-limits.ts';
import { printBytes } from '../base/words.ts';
import { PROJECT_TEXT_LIMITS } from './limits.ts';
import { folderOfProject, printDocument } from './stored.ts';
import type { Document } from './types.ts';

export interface StampedDocument {
  readonly document: Document;
  readonly stamp: string;
}

export class ChangedOnDisk extends UserError {
  constructor(readonly file: string) {
    super(`${file} was changed by something else since it was opened; save under another name, or add --overwrite.`, {
      code: 'changed-on-disk',
    });
  }
}

function stampOfText(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

/** A hash of a project file's content, or undefined if there is no such file. */
export function stampOf(path: string): string | undefined {
  return existsSync(path) ? stampOfText(readFileSync(path, 'latin1')) : undefined;
}

export async function loadDocument(path: string): Promise<StampedDocument> {
  checkReadable(path);
  // The validator is slow to load, and opening plain media does not need it.
  const { parseDocument } = await import('./schema.ts');
  const bytes = readTextBytes(path, PROJECT_TEXT_LIMITS);
  const folder = folderOfProject(path);
  const document = parseDocument(decodeText(bytes, shortPath(path)), shortPath(path), (stored) =>
    resolve(folder, stored),
  );
  return { document, stamp: stampOfText(bytes.toString('latin1')) };
}

/**
 * Saves a project and returns its new stamp. `replaces` says whether an existing file may be replaced, or is the stamp
 * that such a file must have.
 */
export function saveDocument(path: string, document: Document, replaces: boolean | string): string {
  const bytes = Buffer.from(printDocument(document, folderOfProject(path)));
  if (bytes.length > MAX_TEXT_BYTES)
    throw new UserError(
      `${shortPath(path)} would be over ${printBytes(MAX_TEXT_BYTES)}, and could not be opened; divide the project.`,
    );
  const lastCheck = (): void => {
    if (typeof replaces === 'string' && (stampOf(path) ?? replaces) !== replaces)
      throw new ChangedOnDisk(shortPath(path));
  };
  writeFileAtomically(path, bytes, {
    overwrite: replaces !== false,
    inputs: document.project.media.map((media) => media.path),
    lastCheck,
  });
  return stampOfText(bytes.toString('latin1'));
}
