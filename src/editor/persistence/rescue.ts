import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { unusedName } from '../../base/output-file.ts';
import { saveDocument } from '../../project/file.ts';
import { stemOf } from '../core/project-name.ts';
import type { EditorState } from '../core/state.ts';

/** Saves work that no journal holds, when the editor must end without asking. Returns the file's path. */
export function rescue(state: EditorState): string {
  const saveIn = (folder: string): string => {
    const path = unusedName(join(folder, `${stemOf(state)}-rescued`), 'cutty');
    saveDocument(path, state.document, false);
    return path;
  };
  try {
    return saveIn('.');
  } catch {
    return saveIn(tmpdir());
  }
}
