// Live sources and recordings, in the engine that also makes the monitors' pictures.

import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Cancelled, messageOf, UserError } from '../../base/errors.ts';
import { shortPath } from '../../base/folders.ts';
import { withoutPasswords } from '../../base/words.ts';
import type { RecordingOptions } from '../../capture/recording.ts';
import { lengthOfRecording, Recording } from '../../capture/recording.ts';
import type { SourceOptions } from '../../capture/sources.ts';
import { Channels, sourcesOf } from '../../capture/sources.ts';
import type { InsertStrategy } from '../../editing/insert-media.ts';
import { openDialog } from '../core/actions.ts';
import type { Editor } from '../core/editor.ts';
import type { Capture } from '../core/task-state.ts';
import { prepareInsertion } from './late-insertion.ts';

const POLL_MS = 100;

/** Polls the engine for the capture's status and keeps it in the state, until `work` ends. */
async function trackCapture<T>(
  editor: Editor,
  details: Omit<Capture, 'polls' | 'stop'>,
  work: Promise<T>,
  onOutcome: (outcome: T | Error) => Promise<void> | void,
): Promise<void> {
  let isOver = false;
  const ended = work
    .catch((error: unknown) => (error instanceof Error ? error : new Error(String(error))))
    .then(async (outcome) => {
      isOver = true;
      const { dialog } = editor.state.view;
      editor.update({
        view: { dialog: dialog?.kind === 'record' ? undefined : dialog },
        tasks: { capture: undefined },
      });
      await onOutcome(outcome);
    })
    .catch((error: unknown) => editor.say(messageOf(error), 'error'));
  const stop = async (): Promise<void> => {
    await editor.engine.run('steerCapture', { action: 'stop' }).catch(() => {});
    await ended;
  };
  editor.update({ tasks: { capture: { ...details, polls: 0, stop } } });
  for (let polls = 1; !isOver; polls++) {
    // With the recording pane closed, only the time is shown, so slower polling is enough.
    await sleep(editor.state.view.dialog?.kind === 'record' ? POLL_MS : 5 * POLL_MS);
    const status = await editor.engine.run('steerCapture', { action: 'watch' }).catch(() => undefined);
    if (!isOver) editor.update({ tasks: { capture: { ...details, polls, stop, status } } });
  }
}

export async function closeSource(editor: Editor): Promise<void> {
  const { capture } = editor.state.tasks;
  if (capture?.recording)
    throw new UserError(`${shortPath(capture.recording.file)} is being recorded; stop the recording first.`);
  await capture?.stop();
}

export function openLive(editor: Editor, options: SourceOptions): void {
  const work = editor.engine.run('capture', { sources: sourcesOf(options, new Channels().all()), isMonitored: true });
  void trackCapture(editor, { source: withoutPasswords(options.from.join(' + ')) }, work, (outcome) =>
    outcome instanceof Error && !(outcome instanceof Cancelled)
      ? editor.say(outcome.message, 'error')
      : editor.say('The live source is closed.'),
  );
}

interface AfterRecording {
  readonly insert?: InsertStrategy | undefined;
  readonly onEnd?: (lines: readonly string[], hasFailed: boolean) => void;
}

/** Resolves when the recording has ended and its file has been inserted. */
export function startRecording(
  editor: Editor,
  options: RecordingOptions,
  { insert, onEnd }: AfterRecording,
): Promise<void> {
  const recording = new Recording(editor.engine, options, editor.session !== undefined);
  const insertRecording = insert && prepareInsertion(editor, insert);
  const details = {
    source: withoutPasswords(options.from.join(' + ')),
    recording,
    limit: lengthOfRecording(options.duration),
  };
  if (editor.session) openDialog(editor, { kind: 'record' });
  return new Promise((done) => {
    void trackCapture(editor, details, recording.finished, async (outcome) => {
      const hasFailed = outcome instanceof Error;
      try {
        onEnd?.(hasFailed ? [`cutty: ${outcome.message}`] : outcome, hasFailed);
        editor.say(hasFailed ? outcome.message : (outcome[0] ?? ''), hasFailed ? 'error' : 'success');
        if (existsSync(recording.file)) await insertRecording?.([recording.file]);
      } finally {
        done();
      }
    });
  });
}
