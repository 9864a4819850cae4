import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, UsageError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import type { Editor } from '../editor/core/editor.ts';
import { WatchedQueues } from '../farm/watched-queues.ts';
import type { JobAction, JobQueue, JobView, NodeView } from '../jobs/job-queue.ts';
import { actOnJob, combinedStatus, isActive, isAlive, lostJob } from '../jobs/job-queue.ts';
import { RENDER_OPTIONS } from '../render/options/schema.ts';
import { describeSpeed, printTimeLeft } from '../render/progress.ts';
import { Terminal } from '../terminal/terminal.ts';
import { print, printJson, table, withStatus } from './console.ts';
import { openEditor } from './editor.ts';
import type { SessionOptions } from './session.ts';

interface JobsOptions extends Pick<SessionOptions, 'graphics' | 'bandwidth' | 'farm'> {
  readonly watch?: boolean;
  readonly json?: boolean;
}

const LINE_INTERVAL_MS = 1000;

function rowFor({ id, place, state, fraction, fps, secondsLeft, output, errors, segments }: JobView): string[] {
  const finished =
    segments.length > 0 && `${segments.filter((each) => each.state === 'done').length}/${segments.length} segments`;
  const detail = [finished, describeSpeed(fps, undefined, secondsLeft)].filter(Boolean).join(', ');
  return [
    id,
    place,
    state,
    `${Math.floor(fraction * 100)}%`.padStart(4),
    shortPath(output),
    [state !== 'done' && detail, ...errors].filter(Boolean).join(' '),
  ];
}

function nodeRowFor(node: NodeView): string[] {
  const { name, cores, load, silentSeconds, job } = node;
  return [
    name,
    `load ${load.toFixed(1)} of ${cores}`,
    `heard ${printTimeLeft(Math.floor(silentSeconds))} ago`,
    isAlive(node) ? (job ?? 'idle') : 'silent',
  ];
}

async function followAsLines(queues: readonly JobQueue[], json: boolean): Promise<void> {
  const printed = new Set<string>();
  const isNew = (line: string): boolean => !printed.has(line) && Boolean(printed.add(line));
  const seenUnderWay = new Map<string, JobView>();
  await withStatus(async (status) => {
    for (; !status.signal.aborted; await sleep(LINE_INTERVAL_MS)) {
      const survey = await combinedStatus(queues).catch((error: unknown) =>
        status.warn([messageOf(error)].filter(isNew)),
      );
      if (!survey) continue;
      if (json) printJson(survey, 0);
      else print(...survey.jobs.map((job) => rowFor(job).join('  ').trimEnd()).filter(isNew));
      for (const job of survey.jobs.filter(isActive)) seenUnderWay.set(job.id, job);
      if (survey.jobs.some(isActive)) continue;
      const lost = [...seenUnderWay.values()].filter(({ id }) => !survey.jobs.some((job) => job.id === id));
      status.warn(lost.flatMap((job) => lostJob(job.id, job).errors));
      if (lost.length > 0 || survey.jobs.some(({ id, state }) => seenUnderWay.has(id) && state !== 'done'))
        process.exitCode = 1;
      return;
    }
  });
}

export async function jobs(
  action: JobAction | undefined,
  id: string | undefined,
  priority: string | undefined,
  options: JobsOptions,
): Promise<void> {
  const { watch, json = false, farm } = options;
  if (action && id === undefined)
    throw new UsageError(`Name the job to ${action === 'priority' ? 'change' : action}; cutty jobs lists their ids.`);
  const watched = new WatchedQueues();
  const queues = await watched.connect(farm);
  try {
    if (action)
      return print(
        await actOnJob(
          queues,
          action,
          id ?? '',
          priority === undefined ? undefined : RENDER_OPTIONS.priority.type.read(priority, 'A priority'),
        ),
      );
    if (watch && (json || !Terminal.isAvailable())) return await followAsLines(queues, json);
    if (!watch) {
      const survey = await combinedStatus(queues);
      if (json) return printJson(survey);
      print(
        ...(survey.jobs.length > 0
          ? table(survey.jobs.map(rowFor))
          : ['There are no jobs; cutty render --detach starts one.']),
      );
      if (farm !== undefined)
        print(
          '',
          ...(survey.nodes.length > 1 ? table(survey.nodes.slice(1).map(nodeRowFor)) : ['The farm has no workers.']),
        );
      return;
    }
  } finally {
    watched.close();
  }
  const monitor = async (editor: Editor, quit: () => void): Promise<void> => {
    await editor.run('jobs');
    editor.subscribe(() => void (editor.state.view.dialog || quit()));
  };
  await openEditor([], { ...options, play: monitor }, []);
}
