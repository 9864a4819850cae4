// One run of the editor on a terminal, from taking the screen to giving it back.

import { existsSync, statSync } from 'node:fs';
import { constants } from 'node:os';
import { dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { quote } from '../base/command-line.ts';
import { messageOf } from '../base/errors.ts';
import { onEncodingGuess } from '../base/text-encoding.ts';
import { printable, withoutPasswords } from '../base/words.ts';
import { renderInBackground } from '../editor/background/background-render.ts';
import { makeProxiesInBackground } from '../editor/background/proxies.ts';
import { reloadMedia } from '../editor/background/reload.ts';
import { readWaveformsAndIFrames } from '../editor/background/stream-data.ts';
import { open } from '../editor/commands/files/file.ts';
import { isPreviewBusy, showDialog } from '../editor/core/actions.ts';
import type { Editor, TerminalSession } from '../editor/core/editor.ts';
import { hasUnsavedWork } from '../editor/core/state.ts';
import { createEditor } from '../editor/create-editor.ts';
import { previewChosenFiles } from '../editor/dialogs/browser.ts';
import { Keyboard } from '../editor/input/keyboard.ts';
import { keymapFor, loadUserFiles } from '../editor/input/user-files.ts';
import { readHistory } from '../editor/persistence/command-history.ts';
import { CrashRecovery } from '../editor/persistence/crash-recovery.ts';
import { openDocument } from '../editor/persistence/open-document.ts';
import { rescue } from '../editor/persistence/rescue.ts';
import { Clock } from '../editor/playback/clock.ts';
import { followDecoder, reportDamage } from '../editor/playback/decoder.ts';
import { playSound } from '../editor/playback/sound.ts';
import { listenForClients } from '../editor/remote/socket.ts';
import { HostedEngine } from '../engine/hosted.ts';
import type { Engine } from '../engine/types.ts';
import { documentOf, EMPTY_PROJECT, NO_RESOLVED_MEDIA } from '../project/defaults.ts';
import type { GraphicsChoice } from '../terminal/capabilities.ts';
import { BELL, Terminal } from '../terminal/terminal.ts';

/** A terminal that has not answered by now gets half-blocks until it does. */
const PATIENCE_MS = 400;
const FIRST_PICTURE_MS = 300;
const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

export interface SessionOptions {
  readonly graphics: GraphicsChoice;
  /** In bit/s. */
  readonly bandwidth?: number | undefined;
  /** In the place of the preference. */
  readonly farm?: string | undefined;
  /** Makes it a player: this opens the file and starts it, and nothing is kept. */
  readonly play?: (editor: Editor, quit: (farewell?: readonly string[]) => void) => Promise<void>;
}

/** Whatever ends the editor unasked, the terminal is restored and unsaved work is kept. */
function guard(terminal: Terminal, editor: Editor, recovery: CrashRecovery): void {
  const end = (code: number, cause?: string): never => {
    terminal.restore();
    const lines = cause ? [cause] : [];
    try {
      if (hasUnsavedWork(editor.state.document)) {
        lines.push(
          `Your unsaved changes are kept; ${recovery.failure ? `open them with: cutty ${quote(rescue(editor.state))}` : 'open the same file again to go on.'}`,
        );
      }
    } catch (error) {
      lines.push(messageOf(error));
    }
    for (const line of lines) process.stderr.write(`cutty: ${line.split('\n').map(printable).join('\n')}\n`);
    return process.exit(code);
  };
  // A recording is finished first; a second signal does not wait for that.
  let isEnding = false;
  const endBy = (name: (typeof ENDING_SIGNALS)[number]): void => {
    const code = 128 + constants.signals[name];
    if (!editor.state.tasks.capture || (isEnding && name !== 'SIGHUP')) end(code);
    if (!isEnding) void editor.state.tasks.capture?.stop().finally(() => end(code));
    isEnding = true;
  };
  for (const name of ENDING_SIGNALS) process.on(name, () => endBy(name));
  terminal.on('hangup', () => endBy('SIGHUP'));
  process.on('SIGTSTP', () => terminal.suspend());
  process.on('uncaughtException', (error) =>
    end(1, `Internal error: ${process.argv.includes('--verbose') ? error.stack : error.message}`),
  );
}

async function openFirst(editor: Editor, files: readonly string[]): Promise<void> {
  if (files.length > 0) return open(editor, files);
  const restored = await openDocument(
    editor,
    { document: documentOf(EMPTY_PROJECT), resolvedMedia: NO_RESOLVED_MEDIA, warnings: [] },
    [],
  );
  if (!restored) showDialog(editor, { kind: 'welcome', chosen: 0 });
}

/** What can wait until the first screen is up, and a moment longer for its picture. */
async function startBackgroundWork(editor: Editor): Promise<void> {
  const latest = performance.now() + FIRST_PICTURE_MS;
  while (isPreviewBusy(editor) && performance.now() < latest) await setTimeout(5);
  readWaveformsAndIFrames(editor);
  previewChosenFiles(editor);
  makeProxiesInBackground(editor);
  renderInBackground(editor);
  (await import('../editor/background/watcher.ts')).watchFiles(editor);
  const { file, project } = editor.state.document;
  const savedAt = file === undefined ? Infinity : (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0);
  const newer = project.media
    .map(({ path }) => path)
    .filter(
      (path) => (statSync(existsSync(path) ? path : dirname(path), { throwIfNoEntry: false })?.ctimeMs ?? 0) > savedAt,
    );
  if (newer.length > 0) await reloadMedia(editor, newer);
}

export async function runSession(
  engine: Engine,
  files: readonly string[],
  { graphics, bandwidth, farm, play }: SessionOptions,
): Promise<void> {
  const terminal = new Terminal({ bandwidth });
  const session: TerminalSession = {
    quit(farewell: readonly string[] = []): never {
      recovery.close();
      terminal.restore();
      if (editor.state.tasks.rendering)
        process.stderr.write('The render goes on; follow it with: cutty jobs --watch\n');
      for (const line of farewell) process.stderr.write(`${printable(withoutPasswords(line))}\n`);
      return process.exit();
    },
    suspend: () => terminal.suspend(),
    redraw: () => terminal.emit('change'),
    startEngine: (priority) => new HostedEngine({ priority }),
    bell: () => terminal.link.send(BELL),
    enqueue: (action) => keyboard.enqueue(action),
    closeJournal: () => recovery.close(),
    setJournalAside: () => recovery.setAside(),
    resumeJournal: () => recovery.resume(),
    openJournal: async (key, restore) => !play && recovery.open(key, restore),
  };
  const editor = createEditor({ engine, session });
  const recovery = new CrashRecovery(editor);
  const keyboard = new Keyboard(editor);
  onEncodingGuess((guess) => editor.say(guess, 'warning'));
  const faults = loadUserFiles(editor);
  editor.update({ view: { commandHistory: readHistory(), isPlayer: play !== undefined }, tasks: { farm } });
  editor.subscribe((previous) => {
    const { preferences } = editor.state.view;
    if (preferences.keymap !== previous.view.preferences.keymap)
      editor.update({ view: { keymap: keymapFor(preferences.keymap, () => {}) } });
    terminal.reportMouse(preferences.mouse === 'on' && !play);
  });
  guard(terminal, editor, recovery);
  playSound(editor, new Clock(editor));
  followDecoder(editor);
  reportDamage(editor);
  terminal.enterFullScreen();
  const answered = terminal.ask(PATIENCE_MS);
  const opened = play ? play(editor, session.quit) : openFirst(editor, files);
  // The first screen waits for the footage, unless that takes long enough to need a progress bar.
  const worthShowing = Promise.race([
    opened,
    new Promise<void>((resolve) => editor.subscribe(() => editor.state.tasks.loading?.fraction && resolve())),
  ]);
  const shown = Promise.all([import('../ui/Presenter.tsx'), answered, worthShowing]).then(async ([{ Presenter }]) => {
    const presenter = new Presenter(editor, terminal, keyboard, graphics);
    await presenter.redraw();
    return presenter;
  });
  terminal.on('input', (event) => {
    if (event.type === 'mouse') keyboard.enqueue(async () => (await shown).point(event));
    else keyboard.receive(event);
  });
  const ready = Promise.all([opened, shown]);
  // Keys typed meanwhile wait their turn.
  keyboard.enqueue(() =>
    ready.then(
      () => undefined,
      () => new Promise<void>(() => {}),
    ),
  );
  try {
    await ready;
  } catch (error) {
    await answered;
    terminal.restore();
    throw error;
  }
  if (faults.length > 0) editor.say([editor.state.view.message?.text, ...faults].filter(Boolean).join(' '), 'error');
  const warn = (error: unknown): void => editor.say(messageOf(error), 'warning');
  const advice = (await shown).advice();
  if (advice)
    editor.say([editor.state.view.message?.text, advice].filter(Boolean).join(' '), editor.state.view.message?.tone);
  if (!play || files.length > 0) await Promise.resolve(editor).then(listenForClients).catch(warn);
  if (!play) await startBackgroundWork(editor).catch(warn);
  await new Promise(() => {});
}
