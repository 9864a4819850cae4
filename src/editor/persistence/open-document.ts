import type { OpenedProject } from '../../formats/open.ts';
import { warn } from '../core/actions.ts';
import type { OuterDocument } from '../core/document-state.ts';
import type { Editor } from '../core/editor.ts';
import { zoomedToAll } from '../core/viewport.ts';
import { journalKey } from './journal-key.ts';

/** The parts of the view that mean nothing in another project. */
export const VIEW_OF_NEW_DOCUMENT = {
  track: 0,
  focus: 'timeline',
  viewer: undefined,
  folder: '',
  search: '',
  resource: 0,
  dialog: undefined,
  message: undefined,
} as const;

/**
 * Replaces the open document. Recovers any unsaved work on the files in `restoring`, and returns whether there was
 * some.
 */
export async function openDocument(
  editor: Editor,
  opened: OpenedProject,
  restoring?: readonly string[],
  outer?: OuterDocument,
): Promise<boolean> {
  editor.session?.closeJournal();
  const { viewport, tools } = editor.state.view;
  editor.dispatch(
    { kind: 'open', opened, outer },
    {
      view: {
        ...VIEW_OF_NEW_DOCUMENT,
        viewport: zoomedToAll(viewport, opened.document),
        tools: { ...tools, active: undefined, magnification: 1 },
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
