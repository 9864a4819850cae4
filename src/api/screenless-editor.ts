// An editor with no screen, as `openProject` and `cutty edit` both use it.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Editor } from '../editor/core/editor.ts';
import type { Message } from '../editor/core/view-state.ts';
import { openDocument } from '../editor/persistence/open-document.ts';
import { openProject } from '../formats/open.ts';
import { documentOf, EMPTY_PROJECT, NO_RESOLVED_MEDIA } from '../project/defaults.ts';
import { isOwnProject } from '../project/stored.ts';
import type { Call } from './call.ts';

/** Opens a project, which starts empty if it is a `.cutty` file that does not exist. Returns the warnings about it. */
export async function openInEditor(editor: Editor, file: string, call: Call): Promise<readonly string[]> {
  const opened =
    isOwnProject(file) && !existsSync(file)
      ? { document: documentOf(EMPTY_PROJECT), resolvedMedia: NO_RESOLVED_MEDIA, file: resolve(file), warnings: [] }
      : await openProject(file, call.engine, call.watch('Indexing'));
  await openDocument(editor, { ...opened, warnings: [] });
  return opened.warnings;
}

/** While `work` runs, the editor's progress goes to the call, and the call's signal cancels the editor's task. */
export async function followEditor<T>(
  editor: Editor,
  call: Call,
  onMessage: (message: Message) => void,
  work: () => Promise<T>,
): Promise<T> {
  const cancel = (): void => (editor.state.tasks.rendering ?? editor.state.tasks.loading)?.cancel();
  const unsubscribe = editor.subscribe((previous) => {
    const { view, tasks } = editor.state;
    const task = tasks.rendering ?? tasks.loading;
    if (task && tasks !== previous.tasks) call.show(tasks.rendering ? 'rendering' : 'indexing', task.title, task);
    if (view.message && view.message !== previous.view.message) onMessage(view.message);
  });
  call.signal.addEventListener('abort', cancel);
  try {
    return await work();
  } finally {
    call.signal.removeEventListener('abort', cancel);
    unsubscribe();
  }
}
