// The job monitor: polls the queues while the dialog is open, and handles its keys.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { atExit, cancelAtExit } from '../../base/at-exit.ts';
import { messageOf } from '../../base/errors.ts';
import { clamp } from '../../base/numbers.ts';
import type { Engine } from '../../engine/types.ts';
import type { WatchedQueues } from '../../farm/watched-queues.ts';
import type { OpenedProject } from '../../formats/open.ts';
import { openFiles } from '../../formats/open.ts';
import type { JobAction } from '../../jobs/job-queue.ts';
import { actOnJob, combinedStatus } from '../../jobs/job-queue.ts';
import type { Key } from '../../terminal/keys.ts';
import { closeDialog, openDialog, showDialog } from '../core/actions.ts';
import type { JobsDialog } from '../core/dialog-state.ts';
import type { Editor } from '../core/editor.ts';
import { farmOf } from '../core/state.ts';
import { movedInList } from './list.ts';

const POLL_MS = 500;
const MAX_RATE_SAMPLES = 240;

/** The queues of each editor whose monitor is being polled. */
const queuesByEditor = new WeakMap<Editor, WatchedQueues>();

function openJobsDialog(editor: Editor): JobsDialog | undefined {
  return editor.state.view.dialog?.kind === 'jobs' ? editor.state.view.dialog : undefined;
}

/** Opens a job's latest JPEG as a still. The engine reads only files, so a few temporary files are used in turn. */
class Thumbnails {
  private readonly folder = mkdtempSync(join(tmpdir(), 'cutty-glimpses-'));
  private last: { jpeg: Buffer; found: OpenedProject } | undefined;
  private count = 0;
  readonly close = (): void => {
    cancelAtExit(this.close);
    rmSync(this.folder, { recursive: true, force: true });
  };

  constructor(private readonly engine: Engine) {
    atExit(this.close);
  }

  async of(jpeg: Buffer | undefined): Promise<OpenedProject | undefined> {
    if (jpeg?.[0] !== 0xff || jpeg[1] !== 0xd8) return undefined;
    if (!this.last?.jpeg.equals(jpeg)) {
      const path = join(this.folder, `${this.count++ % 4}.jpg`);
      writeFileSync(path, jpeg);
      this.last = { jpeg, found: await openFiles(this.engine, [path], { withSound: false }) };
    }
    return this.last?.found;
  }
}

async function pollJobs(editor: Editor): Promise<void> {
  const { WatchedQueues } = await import('../../farm/watched-queues.ts');
  if (queuesByEditor.has(editor)) return;
  const thumbnails = new Thumbnails(editor.engine);
  const queues = new WatchedQueues();
  queuesByEditor.set(editor, queues);
  try {
    for (; openJobsDialog(editor); await sleep(POLL_MS)) {
      let failure: string | undefined;
      const recordFailure = (error: unknown): undefined => {
        failure = messageOf(error);
        return undefined;
      };
      const status =
        (await queues.connect(farmOf(editor.state)).then(combinedStatus).catch(recordFailure)) ??
        (await combinedStatus([queues.local]));
      const indexIn = (dialog: JobsDialog | undefined): number =>
        Math.max(
          0,
          status.jobs.findIndex(({ id }) => id === dialog?.status?.jobs[dialog.chosen]?.id),
        );
      const job = status.jobs[indexIn(openJobsDialog(editor))];
      const jpeg = job && (await queues[job.place]?.thumbnail(job.id).catch(() => undefined));
      const found = await thumbnails.of(jpeg).catch(() => undefined);
      const dialog = openJobsDialog(editor);
      if (!dialog) break;
      const rates = new Map(dialog.rates);
      for (const { id, fps } of status.jobs)
        if (fps) rates.set(id, [...(rates.get(id) ?? []), fps].slice(-MAX_RATE_SAMPLES));
      showDialog(editor, {
        ...dialog,
        status,
        error: failure,
        rates,
        chosen: indexIn(dialog),
        thumbnail: job && found && { id: job.id, found },
      });
    }
  } finally {
    queuesByEditor.delete(editor);
    queues.close();
    thumbnails.close();
  }
}

export function openJobs(editor: Editor): void {
  openDialog(editor, { kind: 'jobs', chosen: 0, rates: new Map() });
  pollJobs(editor).catch((error: unknown) => editor.say(messageOf(error), 'error'));
}

const ACTIONS: Readonly<Record<string, JobAction>> = {
  c: 'cancel',
  r: 'retry',
  delete: 'remove',
  x: 'remove',
  '+': 'priority',
  '-': 'priority',
};

export async function handleJobsKey(editor: Editor, dialog: JobsDialog, key: Key): Promise<void> {
  const jobs = dialog.status?.jobs ?? [];
  const chosen = movedInList(dialog.chosen, jobs.length, key);
  const [job, action] = [jobs[dialog.chosen], ACTIONS[key.plain]];
  if (chosen !== undefined) showDialog(editor, { ...dialog, chosen });
  else if (key.plain === 'q') closeDialog(editor);
  else if (job && action)
    editor.say(
      await actOnJob(
        queuesByEditor.get(editor)?.all ?? [],
        action,
        job.id,
        clamp(job.priority + (key.plain === '+' ? 1 : -1), 1, 9),
      ),
    );
}
