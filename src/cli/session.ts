// One run of the editor on a terminal, from taking the screen to giving it back.
import { constants } from 'node:os';
import { messageOf } from '../base/errors.ts';
import { printable } from '../base/words.ts';
import { runClock } from '../editor/clock.ts';
import { quote } from '../editor/command-line.ts';
import { Editor } from '../editor/editor.ts';
import { Keyboard } from '../editor/keyboard.ts';
import { loadKeymap } from '../editor/keymap.ts';
import { rescueUnsaved } from '../editor/rescue.ts';
import { surveyMedia } from '../editor/surveys.ts';
import { execute } from '../editor/table.ts';
import { HostedEngine } from '../engine/hosted.ts';
import type { Engine } from '../engine/types.ts';
import { openFiles } from '../formats/open.ts';
import type { GraphicsChoice } from '../terminal/capabilities.ts';
import { Terminal } from '../terminal/terminal.ts';

/** A terminal that has not answered by now gets half-blocks until it does. */
const PATIENCE_MS = 400;
const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/** Whatever ends the editor unasked, the terminal is restored and unsaved work is kept. */
function guard(terminal: Terminal, editor: Editor): void {
  const end = (code: number, cause?: string): never => {
    terminal.restore();
    const lines = cause ? [cause] : [];
    try {
      const rescued = rescueUnsaved(editor.state);
      if (rescued) lines.push(`Your unsaved changes are kept; open them with: cutty ${quote(rescued)}`);
    } catch (error) {
      lines.push(messageOf(error));
    }
    for (const line of lines) process.stderr.write(`cutty: ${line.split('\n').map(printable).join('\n')}\n`);
    return process.exit(code);
  };
  for (const name of ENDING_SIGNALS) process.on(name, () => end(128 + constants.signals[name]));
  terminal.on('hangup', () => end(128 + constants.signals.SIGHUP));
  process.on('SIGTSTP', () => terminal.suspend());
  process.on('uncaughtException', (error) =>
    end(1, `Internal error: ${process.argv.includes('--verbose') ? error.stack : error.message}`),
  );
}

export async function runSession(engine: Engine, files: readonly string[], graphics: GraphicsChoice): Promise<void> {
  const keymap = loadKeymap();
  const terminal = new Terminal();
  const session = {
    quit: (): never => process.exit(0),
    suspend: () => terminal.suspend(),
    redraw: () => terminal.emit('change'),
    startEngine: () => new HostedEngine(),
  };
  const editor = new Editor({ engine, execute, session });
  const keyboard = new Keyboard(editor, keymap);
  guard(terminal, editor);
  runClock(editor);

  terminal.enterFullScreen();
  terminal.on('input', (event) => keyboard.receive(event));
  const answered = terminal.ask(PATIENCE_MS);
  const opened =
    files.length > 0
      ? editor
          .whileLoading('Indexing', (watch) => openFiles(engine, files, { ...watch, withSound: true }))
          .then((result) => editor.adopt(result))
      : Promise.resolve(editor.update({ dialog: { kind: 'welcome', chosen: 0 } }));
  // The first screen waits for the footage, unless that takes long enough to need a progress bar.
  const worthShowing = Promise.race([
    opened,
    new Promise<void>((resolve) => editor.subscribe(() => editor.state.loading?.fraction && resolve())),
  ]);
  const shown = Promise.all([import('../ui/presenter.ts'), answered, worthShowing]).then(([{ Presenter }]) =>
    new Presenter(editor, terminal, keymap, graphics).redraw(),
  );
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
  surveyMedia(editor);
  await new Promise(() => {});
}
