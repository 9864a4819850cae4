import { shortPath } from '../base/folders.ts';
import { checkReadable, readText } from '../base/input-file.ts';
import { writeWhole } from '../base/output-file.ts';
import { folderOfProject, printDocument } from './stored.ts';
import type { Document } from './types.ts';

export async function loadDocument(path: string): Promise<Document> {
  checkReadable(path);
  // The validator is slow to load, and opening plain media does not need it.
  const { parseDocument } = await import('./schema.ts');
  return parseDocument(readText(path), shortPath(path), folderOfProject(path));
}

export function saveDocument(path: string, document: Document, overwrite: boolean): void {
  const inputs = document.project.media.map((media) => media.path);
  writeWhole(path, printDocument(document, folderOfProject(path)), { overwrite, inputs });
}
