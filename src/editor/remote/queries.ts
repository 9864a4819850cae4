// The answers to a client's queries. Times are seconds, and tracks count from 1, as commands take them.
import { combinedStatus } from '../../jobs/job-queue.ts';
import { durationOf, placeClips, sourceStartOf } from '../../project/timeline.ts';
import type { Flicks, Range } from '../../time/flicks.ts';
import { toSeconds } from '../../time/flicks.ts';
import { unitAt, valueOfRatio } from '../../time/rate.ts';
import { printTime } from '../../time/styles.ts';
import type { EditorState } from '../core/state.ts';
import { farmOf, isUnsaved } from '../core/state.ts';
import type { Query } from './protocol.ts';

interface StateQuery {
  /** The answer can change only when one of these does. */
  readonly inputs: (state: EditorState) => readonly unknown[];
  readonly answer: (state: EditorState) => unknown;
}

function secondsOf(time: Flicks | undefined): number | null {
  return time === undefined ? null : toSeconds(time);
}

function rangeOf({ start, end }: Range): { start: number; end: number } {
  return { start: toSeconds(start), end: toSeconds(end) };
}

export const STATE_QUERIES: Readonly<Record<Exclude<Query, 'jobs'>, StateQuery>> = {
  playhead: {
    inputs: ({ document, transport }) => [document.cursor.playhead, document.project.format, transport.playback],
    answer: ({ document: { project, cursor }, transport, view }) => ({
      seconds: toSeconds(cursor.playhead),
      frame: unitAt(cursor.playhead, project.format.frameRate),
      timecode: printTime(cursor.playhead, 'timecode', { ...project.format, framesPerFoot: 16 }),
      // While the viewer plays, the timeline's playhead stands still.
      speed: view.focus === 'viewer' ? 0 : (transport.playback?.speed ?? 0),
    }),
  },
  marks: {
    inputs: ({ document: { project, cursor } }) => [
      project.inPoint,
      project.outPoint,
      project.labels,
      cursor.selection,
    ],
    answer: ({ document: { project, cursor } }) => ({
      in: secondsOf(project.inPoint),
      out: secondsOf(project.outPoint),
      selection: cursor.selection ? rangeOf(cursor.selection) : null,
      labels: project.labels.map(({ time, name }) => ({ time: toSeconds(time), name })),
    }),
  },
  tracks: {
    inputs: ({ document }) => [document.project.tracks],
    answer: ({ document }) =>
      document.project.tracks.map(({ name, kind, play, arm, mute, solo, edits }, index) => ({
        number: index + 1,
        ...{ name, kind, play, arm, mute, solo },
        clips: placeClips(edits).map((placed) => ({
          ...rangeOf(placed),
          source: placed.clip.media.path || null,
          sourceStart: toSeconds(sourceStartOf(placed.clip)),
        })),
      })),
  },
  project: {
    inputs: ({ document }) => [document.project, document.saved, document.file],
    answer(state) {
      const { project, file, history } = state.document;
      const { width, height, frameRate, sampleRate } = project.format;
      return {
        file: file ?? null,
        unsaved: isUnsaved(state),
        duration: toSeconds(durationOf(project)),
        ...{ width, height, fps: valueOfRatio(frameRate), sampleRate },
        lastEdit: history.past?.name ?? null,
      };
    },
  },
};

/**
 * Lends `use` a function that lists the jobs of this machine and of the editor's farm, as `cutty jobs --json` does. All
 * its calls share one connection to the farm.
 */
export async function withJobLister<T>(
  use: (jobsOf: (state: EditorState) => Promise<unknown>) => Promise<T>,
): Promise<T> {
  const queues = new (await import('../../farm/watched-queues.ts')).WatchedQueues();
  try {
    return await use(async (state) => (await combinedStatus(await queues.connect(farmOf(state)))).jobs);
  } finally {
    queues.close();
  }
}
