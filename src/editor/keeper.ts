// Writes each change to a journal before the screen can show it, and brings it all back after a crash.

import { rmSync } from 'node:fs';
import { basename } from 'node:path';
import { messageOf } from '../base/errors.ts';
import { counted } from '../base/words.ts';
import { stampOf } from '../project/file.ts';
import { Journal, journalsOf, readJournal, writerOf } from '../project/journal.ts';
import type { Editor } from './editor.ts';
import type { EditorState } from './state.ts';
import { showingAll } from './view.ts';
import { workKey } from './work-key.ts';

const KEPT = ['project', 'saved', 'past', 'future', 'clipboard', 'file', 'stamp', 'cursor', 'viewer'] as const;
type Work = Pick<EditorState, (typeof KEPT)[number]>;

export class Keeper {
  /** Why the work is not in a journal, when it should be. */
  failure: string | undefined;
  private journal: Journal<Work> | undefined;
  private written: Work | undefined;
  private key: string | undefined;

  constructor(private readonly editor: Editor) {
    editor.subscribe(() => this.keep());
  }

  leave(): void {
    this.journal?.remove();
    this.journal = this.written = this.key = this.failure = undefined;
  }

  async begin(key: string, restore: boolean): Promise<boolean> {
    const found = restore ? journalsOf(key) : [];
    let restored = false;
    try {
      restored = found.some((path, index) => this.restore(key, path, found.length - index - 1));
    } catch (error) {
      this.editor.say(messageOf(error), 'error');
    }
    this.key = key;
    if (restored) await this.editor.restock();
    return restored;
  }

  private keysOf(key: string, { file }: Work): string[] {
    return [key, ...(file === undefined ? [] : [workKey([file])])];
  }

  private restore(key: string, path: string, older: number): boolean {
    const recovered = readJournal<Work>(path);
    const work = recovered?.value;
    const writer = writerOf(path);
    const outdated = work?.file !== undefined && stampOf(work.file) !== work.stamp;
    if (!recovered || !work || (outdated && work.project === work.saved)) {
      if (writer === undefined) rmSync(path, { force: true });
      return false;
    }
    try {
      this.journal = new Journal(this.keysOf(key, work), recovered);
    } catch {
      // The old journal stays, and the next change tries again.
    }
    this.written = work;
    const { editor } = this;
    editor.update({ file: undefined, stamp: undefined, ...work, view: showingAll(editor.state.view, work) });
    const sentences = [
      work.project === work.saved
        ? 'Restored the undo history; nothing was unsaved.'
        : `Restored your unsaved work, with ${counted(work.past.length, 'step')} to undo.`,
      writer !== undefined && `Another editor (process ${writer}) has it open too.`,
      outdated && `${basename(work.file ?? '')} has changed on disk since; saving will ask.`,
      older > 0 && 'Other unsaved work on it comes back when this is saved or discarded.',
    ].filter(Boolean);
    editor.say(sentences.join(' '), sentences.length > 1 ? 'warning' : 'success');
    return true;
  }

  private keep(): void {
    const { key, written } = this;
    const { state } = this.editor;
    if (key === undefined) return;
    const changed = KEPT.filter((name) => state[name] !== written?.[name]);
    const onlyMoved = changed.every(
      (name) => name === 'cursor' || (name === 'viewer' && state.viewer?.project === written?.viewer?.project),
    );
    const hasHistory = state.past.length + state.future.length > 0;
    if (!hasHistory || changed.length === 0 || (onlyMoved && (state.motion || !this.journal || this.journal.taken)))
      return;
    const work = Object.fromEntries(KEPT.map((name) => [name, state[name]])) as Work;
    this.written = work;
    try {
      this.write(key, work, !onlyMoved, changed.includes('file'));
      this.failure = undefined;
    } catch (error) {
      // What the journal holds stays for recovery; a new one is tried at the next change.
      this.journal = undefined;
      this.failure = `Changes are not protected against a crash: the journal cannot be written (${messageOf(error)}). Save often.`;
      this.editor.say(this.failure, 'error');
    }
  }

  private write(key: string, work: Work, durably: boolean, renamed: boolean): void {
    const keys = this.keysOf(key, work);
    this.journal?.add(work, durably);
    const taken = this.journal?.taken ?? false;
    if (this.journal && !taken) {
      if (renamed) this.journal.rename(keys);
      return;
    }
    this.journal?.remove();
    this.journal = new Journal(keys);
    this.journal.add(work, true);
    if (taken)
      this.editor.say(
        'This work has been opened in another editor too. Neither saves over the other without asking.',
        'warning',
      );
  }
}
