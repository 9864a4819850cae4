// Shares the clipboard between editors through a project file. If that fails, each editor still has its own clipboard.

import { statSync } from 'node:fs';
import { join } from 'node:path';
import { ensureUserFolder, userFolder } from '../../base/folders.ts';
import { addExcerpt } from '../../editing/resources.ts';
import { documentOf, EMPTY_PROJECT } from '../../project/defaults.ts';
import { loadDocument, saveDocument } from '../../project/file.ts';
import type { TimelineSlice } from '../../project/types.ts';
import type { Editor } from '../core/editor.ts';

let storedAt = 0;

function clipboardPath(): string {
  return join(userFolder('state'), 'clipboard.cutty');
}

function changedAt(): number {
  return statSync(clipboardPath(), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

function store(slice: TimelineSlice): void {
  try {
    ensureUserFolder('state');
    saveDocument(clipboardPath(), documentOf(addExcerpt(EMPTY_PROJECT, slice, 'Clipboard', '')), true);
    storedAt = changedAt();
  } catch {
    // The journal reports a folder that cannot be written.
  }
}

export function setClipboard(editor: Editor, clipboard: TimelineSlice): void {
  editor.update({ view: { clipboard } });
  if (!editor.session) return;
  storedAt = Infinity;
  // Write the file later, so that the screen shows the edit first.
  setTimeout(() => editor.state.view.clipboard === clipboard && store(clipboard), 200);
}

/** Whatever was copied last, here or in another editor. */
export async function clipboardOf(editor: Editor): Promise<TimelineSlice | undefined> {
  const own = editor.state.view.clipboard;
  try {
    if (!editor.session || (own && changedAt() <= storedAt)) return own;
    return (await loadDocument(clipboardPath())).document.project.excerpts[0] ?? own;
  } catch {
    return own;
  }
}
