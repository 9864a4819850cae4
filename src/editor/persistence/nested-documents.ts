// Opens a nested project in place of the project around it, and returns to that project as it was left.
import { basename } from 'node:path';
import { isSameFile } from '../../base/output-file.ts';
import type { OpenedProject } from '../../formats/open.ts';
import { flicks } from '../../time/flicks.ts';
import { printClock } from '../../time/print.ts';
import { reloadMedia } from '../background/reload.ts';
import type { Editor } from '../core/editor.ts';
import { resized } from '../core/viewport.ts';
import { openDocument, VIEW_OF_NEW_DOCUMENT } from './open-document.ts';

/** The outer project's journal stays on the disk meanwhile, so a crash loses the work on neither project. */
export async function enterNested(editor: Editor, opened: OpenedProject, path: string): Promise<boolean> {
  const { document, view } = editor.state;
  editor.session?.setJournalAside();
  return openDocument(editor, opened, [path], { document, path, viewport: view.viewport, track: view.track });
}

/** Gives up the open nested project, saved or not. The outer project then shows it as it is on the disk. */
export async function leaveNested(editor: Editor): Promise<void> {
  const { document: inner, view } = editor.state;
  if (!inner.outer) return;
  const { document, path, viewport, track } = inner.outer;
  const lengthOfNested = () => editor.state.document.project.media.find((media) => media.path === path)?.duration ?? 0;
  editor.session?.closeJournal();
  editor.dispatch(
    { kind: 'return', to: document },
    {
      view: {
        ...VIEW_OF_NEW_DOCUMENT,
        track,
        viewport: resized(viewport, view.viewport.columns, document),
        tools: { ...view.tools, active: undefined },
      },
      transport: { playback: undefined },
    },
  );
  editor.session?.resumeJournal();
  const before = lengthOfNested();
  await reloadMedia(
    editor,
    document.project.media.filter(({ kind }) => kind === 'project').map((media) => media.path),
  );
  const [name, growth] = [basename(path), lengthOfNested() - before];
  if (editor.state.view.message) return;
  if (inner.file !== undefined && !isSameFile(inner.file, path))
    editor.say(
      `This project still nests ${name}; relink --media puts ${basename(inner.file)} in its place.`,
      'warning',
    );
  else if (growth > 0)
    editor.say(`${name} is ${printClock(flicks(growth))} longer now; lengthen its clip to show the rest.`);
  else editor.say(`Closed ${name}`);
}
