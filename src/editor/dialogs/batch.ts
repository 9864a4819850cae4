import { shortPath } from '../../base/folders.ts';
import { clamp } from '../../base/numbers.ts';
import { type BATCH_EDITS, BatchList } from '../../jobs/batch-list.ts';
import type { Key } from '../../terminal/keys.ts';
import { showDialog } from '../core/actions.ts';
import type { BatchDialog } from '../core/dialog-state.ts';
import type { Editor } from '../core/editor.ts';
import { movedInList } from './list.ts';
import { runEntry } from './menus.ts';
import { batchSourceOf, openRenderDialog } from './render.ts';

export function batchDialog(list: BatchList, chosen: number): BatchDialog {
  const entries = list.entries();
  return { kind: 'batch', path: list.path, entries, chosen: clamp(chosen, 0, entries.length - 1) };
}

const EDITS: Readonly<Record<string, (typeof BATCH_EDITS)[number]>> = {
  delete: 'remove',
  x: 'remove',
  K: 'up',
  'shift+up': 'up',
  J: 'down',
  'shift+down': 'down',
};

export async function handleBatchKey(editor: Editor, dialog: BatchDialog, key: Key): Promise<void> {
  const { entries, chosen } = dialog;
  const list = new BatchList(dialog.path);
  const job = entries[chosen]?.job;
  const moved = movedInList(chosen, entries.length, key);
  if (moved !== undefined) return showDialog(editor, { ...dialog, chosen: moved });
  if (key.plain === 'enter' || key.plain === 'f') {
    await editor.run(key.plain === 'f' ? 'batch run --farm on' : 'batch run');
    return editor.run('jobs');
  }
  if (key.plain === 'o') return runEntry(editor, 'batch use ');
  if (key.plain === 'a') return openRenderDialog(editor, { batch: { source: batchSourceOf(editor.state) } });
  if (!job) return;
  if (key.plain === 'e') {
    if (job instanceof Error) throw job;
    return openRenderDialog(editor, {
      options: job.options,
      output: shortPath(job.output),
      batch: { source: job.source, at: chosen + 1 },
    });
  }
  const action =
    key.plain === 'space' ? (job instanceof Error || job.enabled ? 'disable' : 'enable') : EDITS[key.plain];
  if (!action) return;
  // Edit by number only if that line of the file is still the one on the screen.
  if (list.entries()[chosen]?.text === entries[chosen]?.text) list.edit(action, chosen + 1);
  else editor.say('The list was changed by something else; this is how it stands now.', 'warning');
  showDialog(editor, batchDialog(list, chosen + (action === 'up' ? -1 : action === 'down' ? 1 : 0)));
}
