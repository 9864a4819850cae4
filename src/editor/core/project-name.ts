// The name that a project goes by: that of its file, or else of the file it was imported from or of its first media.
import { basename, dirname, join, parse } from 'node:path';
import { shortPath } from '../../base/folders.ts';
import { fileOf } from '../../base/media-name.ts';
import { unusedName } from '../../base/output-file.ts';
import type { EditorState } from './state.ts';

function namingFileOf(state: EditorState): string {
  const { file, imported, project } = state.document;
  return file ?? (imported && fileOf(imported)) ?? project.media[0]?.path ?? 'untitled';
}

export function titleOf(state: EditorState): string {
  return basename(namingFileOf(state));
}

export function stemOf(state: EditorState): string {
  return parse(namingFileOf(state)).name;
}

/** A free name beside the project, or in the working folder. */
export function suggestName(state: EditorState, suffix: string, extension: string): string {
  return shortPath(
    unusedName(
      join(
        (state.document.file ?? state.document.imported) ? dirname(namingFileOf(state)) : '.',
        stemOf(state) + suffix,
      ),
      extension,
    ),
  );
}
