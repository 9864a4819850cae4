import { messageOf, UsageError, UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { stopPlayback, whileLoading } from '../editor/core/actions.ts';
import type { Editor } from '../editor/core/editor.ts';
import { createEditor } from '../editor/create-editor.ts';
import { loadUserFiles } from '../editor/input/user-files.ts';
import { openDocument } from '../editor/persistence/open-document.ts';
import { Clock } from '../editor/playback/clock.ts';
import { followDecoder } from '../editor/playback/decoder.ts';
import { displayOptionsOf, openDisplay } from '../editor/playback/display.ts';
import { playSound } from '../editor/playback/sound.ts';
import { LocalEngine } from '../engine/local.ts';
import type { DisplayOptions } from '../engine/types.ts';
import { openFiles } from '../formats/open.ts';
import { checkMedia } from '../formats/sequence.ts';
import { durationOf, timeScaleOf } from '../project/timeline.ts';
import { Terminal } from '../terminal/terminal.ts';
import { ZERO } from '../time/flicks.ts';
import { parseTime } from '../time/parse.ts';
import { printClock } from '../time/print.ts';
import { withStatus } from './console.ts';
import { openEditor } from './editor.ts';
import type { SessionOptions } from './session.ts';

interface PlayOptions extends Pick<SessionOptions, 'graphics' | 'bandwidth'> {
  readonly output: 'terminal' | DisplayOptions['output'];
  readonly device?: string;
  readonly monitor?: string;
  readonly mode?: string;
  readonly at?: string;
  readonly loop?: boolean;
  readonly paused?: boolean;
  readonly audio: boolean;
}

/** `end` is called when the file has been played, or the display has gone. */
async function startPlayback(
  editor: Editor,
  file: string,
  options: PlayOptions,
  end: (error?: unknown) => void,
): Promise<void> {
  const { output, at, loop = false, paused = false, audio } = options;
  await openDocument(
    editor,
    await whileLoading(editor, 'Indexing', (task) =>
      openFiles(editor.engine, [file], { ...task, withSound: audio, maySpeak: true }),
    ),
  );
  const { project } = editor.state.document;
  const { preferences } = editor.state.view;
  const duration = durationOf(project);
  if (duration === 0) throw new UserError(`There is nothing to play: ${shortPath(file)} has no clips.`);
  const playhead = at === undefined ? ZERO : parseTime(at, timeScaleOf(project));
  if (playhead >= duration)
    throw new UsageError(`There is nothing to play at ${at}: ${shortPath(file)} is ${printClock(duration)} long.`);
  editor.dispatch(
    { kind: 'cursor', cursor: { playhead } },
    { transport: { loop }, view: { preferences: audio ? preferences : { ...preferences, 'sound-device': 'none' } } },
  );
  if (output !== 'terminal') await openDisplay(editor, displayOptionsOf(editor.state, { ...options, output }), end);
  if (paused) return;
  editor.subscribe(
    (previous) =>
      void (
        previous.transport.playback &&
        !editor.state.transport.playback &&
        editor.state.document.cursor.playhead === duration &&
        end()
      ),
  );
  const loopsFrom = loop ? ZERO : undefined;
  editor.update({
    transport: { playback: { speed: 1, from: playhead, until: duration, loopsFrom, startedAt: performance.now() } },
  });
}

/** Plays without a terminal, and so without keys, until the end or a signal. */
function playHeadless(file: string, options: PlayOptions): Promise<void> {
  return withStatus(async (status) => {
    const editor = createEditor({ engine: new LocalEngine() });
    status.warn(loadUserFiles(editor));
    editor.subscribe(({ view: { message: before } }) => {
      const { message } = editor.state.view;
      if (message && message !== before && message.tone !== 'plain') status.warn([message.text]);
    });
    playSound(editor, new Clock(editor));
    followDecoder(editor);
    try {
      const error = await new Promise((resolve) => {
        status.signal.addEventListener('abort', () => resolve(undefined));
        startPlayback(editor, file, options, resolve).catch(resolve);
      });
      if (error) throw error;
    } finally {
      stopPlayback(editor);
      await editor.state.transport.display?.close();
    }
  });
}

export function play(file: string, options: PlayOptions): Promise<void> {
  const stray = (['device', 'monitor', 'mode'] as const).find((name) => options[name] !== undefined);
  if (options.output === 'terminal' && stray) throw new UsageError(`--${stray} needs --output x11 or --output drm.`);
  checkMedia(file);
  if (!Terminal.isAvailable()) {
    if (options.output !== 'terminal') return playHeadless(file, options);
    throw new UserError(
      'Playing here needs a terminal (over SSH, use ssh -t); --output x11 and --output drm work without one.',
    );
  }
  const graphics = options.output !== 'terminal' && options.graphics === 'auto' ? 'none' : options.graphics;
  const start = (editor: Editor, quit: () => void): Promise<void> =>
    startPlayback(editor, file, options, (error) => {
      if (error) editor.say(messageOf(error), 'error');
      else quit();
    });
  return openEditor([file], { graphics, bandwidth: options.bandwidth, play: start }, []);
}
