import { createInterface } from 'node:readline';
import { messageOf, UsageError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { joinWords, withoutPasswords } from '../base/words.ts';
import type { RecordingOptions } from '../capture/recording.ts';
import { checkRecording, lengthOfRecording, Recording } from '../capture/recording.ts';
import { runSchedule } from '../capture/run-schedule.ts';
import type { ScheduledRecording } from '../capture/schedule.ts';
import { detachRecording, readSchedule, startOfRecording } from '../capture/schedule.ts';
import { Channels, printSourceOptions } from '../capture/sources.ts';
import { startRecording } from '../editor/background/capture.ts';
import type { Editor } from '../editor/core/editor.ts';
import { LocalEngine } from '../engine/local.ts';
import type { Engine } from '../engine/types.ts';
import { CAPTURE_ACTIONS } from '../engine/types.ts';
import { Terminal } from '../terminal/terminal.ts';
import { printClock } from '../time/print.ts';
import { print, type Status, table, withStatus } from './console.ts';
import type { SessionOptions } from './session.ts';

interface RecordOptions extends Partial<ScheduledRecording>, Pick<SessionOptions, 'graphics' | 'bandwidth'> {
  readonly list?: string;
  readonly detach?: boolean;
  readonly channels?: boolean;
  readonly saveChannel?: string;
  readonly removeChannel?: string;
}

const STATUS_MS = 500;

/** Reads actions from standard input, one a line, or `label` and a name. Returns a function that stops reading. */
function readStdinActions(recording: Recording, status: Status): () => void {
  const lines = createInterface({ input: process.stdin }).on('error', () => {});
  let turn: Promise<unknown> = Promise.resolve();
  lines.on('line', (line) => {
    const [word = '', ...name] = line.trim().split(/\s+/);
    const action = CAPTURE_ACTIONS.find((each) => each === word);
    if (!action && word !== 'label')
      return word && status.warn([`"${word}" is not one of ${joinWords([...CAPTURE_ACTIONS, 'label'])}.`]);
    turn = turn
      .then((): unknown => (action ? recording.control(action) : recording.label(name.join(' '))))
      .catch((error: unknown) => status.warn([messageOf(error)]));
    return undefined;
  });
  return () => {
    lines.close();
    process.stdin.destroy();
  };
}

async function recordHeadless(
  engine: Engine,
  spec: RecordingOptions,
  status: Status,
  readsStdin: boolean,
): Promise<void> {
  const recording = new Recording(engine, spec, false, status.signal);
  const release = readsStdin && !spec.from.includes('-') ? readStdinActions(recording, status) : undefined;
  const limit = lengthOfRecording(spec.duration);
  const ticking = setInterval(async () => {
    const { isOpen, isPaused, recorded } = await recording.control('watch');
    if (isOpen)
      status.show(isPaused ? 'Paused' : 'Recording', {
        fraction: limit ? recorded / limit : 0,
        detail: printClock(recorded, 1),
      });
  }, STATUS_MS);
  try {
    const [summary = '', ...details] = await recording.finished;
    status.tell(summary, ...details.map((line) => `  ${line}`));
    // A signal is the usual way to end a recording.
    process.exitCode = 0;
  } finally {
    clearInterval(ticking);
    release?.();
  }
}

function recordSchedule(specs: readonly ScheduledRecording[], status: Status, isList: boolean): Promise<void> {
  const engine = new LocalEngine();
  return runSchedule(specs, isList, {
    signal: status.signal,
    record: (spec) => recordHeadless(engine, spec, status, !isList),
    onWaiting: (output, start) => status.tell(`${shortPath(output)} starts at ${start.toLocaleString('sv')}.`),
    onWarning: (warning) => status.warn([warning]),
    onFailure: (error) => status.tell(`cutty: ${error.message}`),
  });
}

function manageChannels({ saveChannel, removeChannel, from = [], input, program }: RecordOptions): void {
  const channels = new Channels();
  if (saveChannel !== undefined && from.length === 0) throw new UsageError('--save-channel needs --from.');
  if (saveChannel !== undefined) channels.put(saveChannel, { from, input, program });
  if (removeChannel !== undefined) channels.put(removeChannel, undefined);
  print(...table(channels.all().map(({ name, wish: spec }) => [name, withoutPasswords(printSourceOptions(spec))])));
}

export async function record(options: RecordOptions): Promise<void> {
  const { from = [], output, list, detach, graphics, bandwidth } = options;
  if (options.channels ?? options.saveChannel ?? options.removeChannel) return manageChannels(options);
  if (list === undefined ? from.length === 0 || output === undefined : from.length > 0)
    throw new UsageError('Give --from SOURCE and -o FILE, or else --list FILE; see cutty record --help.');
  const specs = list === undefined ? [{ ...options, from, output: output ?? '' }] : readSchedule(list);
  const [spec] = specs as [ScheduledRecording];
  checkRecording(spec);
  if (list === undefined) startOfRecording(spec, new Date());
  if (detach) return print(detachRecording(process.argv.slice(2).filter((word) => word !== '--detach')));

  const isWatched = list === undefined && spec.at === undefined && !from.includes('-') && Terminal.isAvailable();
  if (!isWatched) return withStatus((status) => recordSchedule(specs, status, list !== undefined));
  const play = async (editor: Editor, quit: (farewell?: readonly string[]) => void): Promise<void> => {
    startRecording(editor, spec, {
      onEnd(lines, hasFailed) {
        process.exitCode = Number(hasFailed);
        quit(lines);
      },
    });
  };
  return (await import('./editor.ts')).openEditor([], { graphics, bandwidth, play }, []);
}
