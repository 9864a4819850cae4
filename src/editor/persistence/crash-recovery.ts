// Writes each change to a journal before the screen can show it, and brings it all back after a crash. At each save it
// also keeps the undo history for the next run.

import { rmSync } from 'node:fs';
import { basename } from 'node:path';
import { messageOf } from '../../base/errors.ts';
import { pluralise } from '../../base/words.ts';
import { stampOf } from '../../project/file.ts';
import { Journal, journalsOf, writerOf } from '../../project/journal/file.ts';
import type { JournalEntry } from '../../project/journal/records.ts';
import { wholeEntryOf } from '../../project/journal/records.ts';
import { readUndoFile, writeUndoFile } from '../../project/journal/undo-file.ts';
import type { Editor } from '../core/editor.ts';
import { resolveProjectMedia } from '../core/outside-media.ts';
import { zoomedToAll } from '../core/viewport.ts';
import { journalKey } from './journal-key.ts';
import type { RecoverableWork } from './session-recorder.ts';
import { RECORDED, recoverableWorkOf, SessionRecorder } from './session-recorder.ts';

export class CrashRecovery {
  /** Why the work is not in a journal, when it should be. */
  failure: string | undefined;
  private journal: Journal | undefined;
  private recorder = new SessionRecorder();
  private written: RecoverableWork | undefined;
  private key: string | undefined;
  /** Each brings back a journal that was set aside. */
  private readonly resumers: (() => void)[] = [];

  constructor(private readonly editor: Editor) {
    editor.subscribe(() => this.record());
  }

  close(): void {
    this.journal?.remove();
    this.journal = this.written = this.key = this.failure = undefined;
    this.recorder = new SessionRecorder();
  }

  setAside(): void {
    const { journal, recorder, written, key, failure } = this;
    this.resumers.push(() => Object.assign(this, { journal, recorder, written, key, failure }));
    this.journal = undefined;
    this.close();
  }

  resume(): void {
    this.close();
    this.resumers.pop()?.();
  }

  async open(key: string, restore: boolean): Promise<boolean> {
    const found = restore ? journalsOf(key) : [];
    let restored = false;
    for (const [index, path] of found.entries()) {
      try {
        restored = await this.restore(key, path, found.length - index - 1);
      } catch (error) {
        this.editor.say(messageOf(error), 'error');
      }
      if (restored) break;
    }
    if (!restored) await this.restoreUndoHistory();
    this.key = key;
    if (restored) await resolveProjectMedia(this.editor);
    return restored;
  }

  private keysOf(key: string, { file }: RecoverableWork): string[] {
    return [key, ...(file === undefined ? [] : [journalKey([file])])];
  }

  private async restoreUndoHistory(): Promise<void> {
    const { file, stamp } = this.editor.state.document;
    const stored = file && stamp && (await readUndoFile(journalKey([file]), stamp).catch(() => undefined));
    if (!stored) return;
    const history = (await import('./session-restorer.ts')).historyFrom(stored);
    this.recorder = new SessionRecorder({ past: stored.past, future: stored.future, work: undefined }, history);
    this.editor.dispatch({ kind: 'recover', recovered: { history } });
    this.written = recoverableWorkOf(this.editor.state);
  }

  private async restore(key: string, path: string, older: number): Promise<boolean> {
    const { readJournal, workFrom } = await import('./session-restorer.ts');
    const session = readJournal(path);
    const work = session && workFrom(session, path);
    const writer = writerOf(path);
    const outdated = work?.file !== undefined && stampOf(work.file) !== work.stamp;
    if (!session || !work || (outdated && work.project === work.saved)) {
      if (writer === undefined) rmSync(path, { force: true });
      return false;
    }
    this.recorder = new SessionRecorder(session, work.history);
    try {
      this.journal = new Journal(this.keysOf(key, work), wholeEntryOf(session));
      rmSync(path, { force: true });
    } catch {
      // The old journal stays, and the next change tries again.
    }
    this.written = work;
    const { editor } = this;
    const { clipboard, viewer, ...recovered } = work;
    editor.dispatch(
      { kind: 'recover', recovered },
      { view: { clipboard, viewer, viewport: zoomedToAll(editor.state.view.viewport, work) } },
    );
    const sentences = [
      work.project === work.saved
        ? 'Restored the undo history; nothing was unsaved.'
        : `Restored your unsaved work, with ${pluralise(session.past.length, 'step')} to undo.`,
      writer !== undefined && `Another editor (process ${writer}) has it open too.`,
      outdated && `${basename(work.file ?? '')} has changed on disk since; saving will ask.`,
      older > 0 && 'Other unsaved work on it comes back when this is saved or discarded.',
    ].filter(Boolean);
    editor.say(sentences.join(' '), sentences.length > 1 ? 'warning' : 'success');
    return true;
  }

  private record(): void {
    const { key, written } = this;
    const { state } = this.editor;
    if (key === undefined) return;
    const work = recoverableWorkOf(state);
    const changed = RECORDED.filter((name) => work[name] !== written?.[name]);
    const onlyMoved = changed.every(
      (name) => name === 'cursor' || (name === 'viewer' && state.view.viewer?.project === written?.viewer?.project),
    );
    const { history, project, saved, wasSaved } = state.document;
    const hasHistory = (history.past ?? history.future) !== undefined;
    if (
      !hasHistory ||
      changed.length === 0 ||
      (onlyMoved && (state.transport.playback || !this.journal || this.journal.isTakenOver))
    )
      return;
    this.written = work;
    try {
      this.write(this.keysOf(key, work), this.recorder.record(work), !onlyMoved, changed.includes('file'));
      this.failure = undefined;
    } catch (error) {
      // What the journal holds stays for recovery; a new one is tried at the next change.
      this.journal = undefined;
      this.failure = `Changes are not protected against a crash: the journal cannot be written (${messageOf(error)}). Save often.`;
      this.editor.say(this.failure, 'error');
    }
    if (wasSaved && project === saved && (changed.includes('stamp') || changed.includes('file')))
      this.saveUndoHistory(work);
  }

  private saveUndoHistory({ file, stamp }: RecoverableWork): void {
    try {
      if (file && stamp) writeUndoFile(journalKey([file]), stamp, this.recorder.session);
    } catch {
      // The project itself is saved, and the journal reports a folder that cannot be written.
    }
  }

  private write(keys: readonly string[], entry: JournalEntry, durably: boolean, renamed: boolean): void {
    this.journal?.add(entry, durably);
    const taken = this.journal?.isTakenOver ?? false;
    if (this.journal && !taken) {
      if (renamed) this.journal.rename(keys);
      return;
    }
    this.journal?.remove();
    this.journal = new Journal(keys, wholeEntryOf(this.recorder.session));
    if (taken)
      this.editor.say(
        'This work has been opened in another editor too. Neither saves over the other without asking.',
        'warning',
      );
  }
}
