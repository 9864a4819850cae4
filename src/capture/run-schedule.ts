// Makes scheduled recordings in the order of their start times.
import { Cancelled, messageOf, UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { pluralise } from '../base/words.ts';
import type { RecordingOptions } from './recording.ts';
import type { ScheduledRecording } from './schedule.ts';
import { startOfRecording, waitFor, withFreeName } from './schedule.ts';

export interface ScheduleCallbacks {
  readonly signal: AbortSignal;
  /** Makes one recording, whose time has come. */
  readonly record: (spec: RecordingOptions) => Promise<void>;
  /** Called before waiting for a recording's start. */
  readonly onWaiting: (output: string, start: Date) => void;
  /** Called at once for each recording of a list that has a wrong start time. */
  readonly onWarning: (warning: string) => void;
  /** Called when a recording of a list has failed. */
  readonly onFailure: (error: UserError) => void;
}

/** If a recording of a list fails, the rest still run. One without a start time follows the one before. */
export async function runSchedule(
  specs: readonly ScheduledRecording[],
  isList: boolean,
  { signal, record, onWaiting, onWarning, onFailure }: ScheduleCallbacks,
): Promise<void> {
  const now = new Date();
  let [failures, start] = [0, now];
  const timed = specs.flatMap((spec) => {
    try {
      start = spec.at === undefined ? start : startOfRecording(spec, now);
      return [{ spec, start }];
    } catch (error) {
      if (!isList) throw error;
      onWarning(`${shortPath(spec.output)}: ${messageOf(error)}`);
      return [];
    }
  });
  for (const { spec, start: due } of timed.sort((a, b) => a.start.getTime() - b.start.getTime())) {
    if (signal.aborted) throw new UserError(`Stopped before ${shortPath(spec.output)} was recorded.`);
    if (due > new Date()) onWaiting(spec.output, due);
    try {
      const rest = await waitFor(spec, due, signal);
      await record(isList || spec.at !== undefined ? withFreeName(rest) : rest);
    } catch (error) {
      if (!isList || error instanceof Cancelled || !(error instanceof UserError)) throw error;
      failures++;
      onFailure(error);
    }
  }
  failures += specs.length - timed.length;
  if (failures > 0) throw new UserError(`${failures} of ${pluralise(specs.length, 'recording')} failed.`);
}
