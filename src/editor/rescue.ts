import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { explained } from '../base/errors.ts';
import { userFolder } from '../base/folders.ts';
import { unusedName } from '../base/output-file.ts';
import { saveDocument } from '../project/file.ts';
import { stemOf } from './names.ts';
import { type EditorState, isUnsaved } from './state.ts';

/** When the editor must end without asking, unsaved work goes to a file of its own. Returns that file. */
export function rescueUnsaved(state: EditorState): string | undefined {
  if (!isUnsaved(state)) return undefined;
  const folder = join(userFolder('state'), 'rescued');
  explained(`Cannot create ${folder}`, () => mkdirSync(folder, { recursive: true }));
  const path = unusedName(join(folder, stemOf(state)), 'cutty');
  saveDocument(path, state, false);
  return path;
}
