import type { OpenedProject } from '../../formats/open.ts';
import { warn } from '../core/actions.ts';
import type { Editor } from '../core/editor.ts';
import { zoomedToAll } from '../core/viewport.ts';
import { journalKey } from './journal-key.ts';

/**
 * Replaces the open document. Recovers any unsaved work on the files in `restoring`, and returns whether there was
 * some.
 */
export async function openDocument(
  editor: Editor,
  opened: OpenedProject,
  restoring?: readonly string[],
): Promise<boolean> {
  editor.session?.closeJournal();
  const { viewport, tools } = editor.state.view;
  editor.dispatch(
    { kind: 'open', opened },
    {
      view: {
        viewport: zoomedToAll(viewport, opened.document),
        track: 0,
        focus: 'timeline',
        viewer: undefined,
        tools: { ...tools, active: undefined, magnification: 1 },
        resource: 0,
        dialog: undefined,
        message: undefined,
      },
      transport: { playback: undefined },
    },
  );
  warn(editor, opened.warnings);
  return (await editor.session?.openJournal(journalKey(restoring ?? []), restoring !== undefined)) ?? false;
}

/** For work that ends later. Returns a test of whether the project that is open now is still the open one. */
export function rememberProject(editor: Editor): () => boolean {
  const { generation, file } = editor.state.document;
  return () =>
    editor.state.document.generation === generation || (file !== undefined && editor.state.document.file === file);
}
