// The monitor of renders: keeps its news fresh while it is open, and acts on its keys.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../base/errors.ts';
import { memoized } from '../../base/memo.ts';
import { clamp } from '../../base/numbers.ts';
import type { Engine } from '../../engine/types.ts';
import type { OpenedProject } from '../../formats/open.ts';
import { openFiles } from '../../formats/open.ts';
import type { JobAction, JobQueue } from '../../jobs/job-queue.ts';
import { actOnJob, combinedStatus } from '../../jobs/job-queue.ts';
import type { Key } from '../../terminal/keys.ts';
import type { Editor } from '../editor.ts';
import { farmOf } from '../state.ts';
import { movedInList } from './list.ts';
import type { JobsDialog } from './types.ts';

const POLL_MS = 500;
const MOST_RATES = 240;

const boardsOf = memoized((_editor: Editor): JobQueue[] => []);

function shown(editor: Editor): JobsDialog | undefined {
  return editor.state.dialog?.kind === 'jobs' ? editor.state.dialog : undefined;
}

/** Shows a job's latest JPEG as a still. The engine reads only files, so it takes turns between a few. */
class Glimpses {
  private readonly folder = mkdtempSync(join(tmpdir(), 'cutty-glimpses-'));
  private last: { jpeg: Buffer; found: OpenedProject } | undefined;
  private count = 0;
  readonly close = (): void => {
    process.off('exit', this.close);
    rmSync(this.folder, { recursive: true, force: true });
  };

  constructor(private readonly engine: Engine) {
    process.on('exit', this.close);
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

async function keepFresh(editor: Editor, boards: JobQueue[]): Promise<void> {
  const { openQueue: openBoard } = await import('../../farm/dispatch.ts');
  const glimpses = new Glimpses(editor.engine);
  boards.push(await openBoard(undefined));
  try {
    for (; shown(editor); await sleep(POLL_MS)) {
      let trouble: string | undefined;
      const note = (error: unknown): undefined => {
        trouble = messageOf(error);
        return undefined;
      };
      const farm = farmOf(editor.state);
      if (farm !== undefined && boards.length === 1) await openBoard(farm).then((board) => boards.push(board), note);
      const survey = (await combinedStatus(boards).catch(note)) ?? (await combinedStatus(boards.slice(0, 1)));
      const indexIn = (dialog: JobsDialog | undefined): number =>
        Math.max(
          0,
          survey.jobs.findIndex(({ id }) => id === dialog?.survey?.jobs[dialog.chosen]?.id),
        );
      const job = survey.jobs[indexIn(shown(editor))];
      const jpeg = job && (await boards[job.place === 'farm' ? 1 : 0]?.thumbnail(job.id).catch(() => undefined));
      const found = await glimpses.of(jpeg).catch(() => undefined);
      const dialog = shown(editor);
      if (!dialog) break;
      const rates = new Map(dialog.rates);
      for (const { id, fps } of survey.jobs) if (fps) rates.set(id, [...(rates.get(id) ?? []), fps].slice(-MOST_RATES));
      editor.update({
        dialog: {
          ...dialog,
          survey,
          trouble,
          rates,
          chosen: indexIn(dialog),
          glimpse: job && found && { id: job.id, found },
        },
      });
    }
  } finally {
    for (const board of boards.splice(0)) board.close();
    glimpses.close();
  }
}

export function openJobs(editor: Editor): void {
  const boards = boardsOf(editor);
  editor.update({ dialog: { kind: 'jobs', chosen: 0, rates: new Map() }, motion: undefined });
  if (boards.length === 0) keepFresh(editor, boards).catch((error: unknown) => editor.say(messageOf(error), 'error'));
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
  const jobs = dialog.survey?.jobs ?? [];
  const chosen = movedInList(dialog.chosen, jobs.length, key);
  const [job, action] = [jobs[dialog.chosen], ACTIONS[key.plain]];
  if (chosen !== undefined) editor.update({ dialog: { ...dialog, chosen } });
  else if (key.plain === 'q') editor.update({ dialog: undefined });
  else if (job && action)
    editor.say(
      await actOnJob(boardsOf(editor), action, job.id, clamp(job.priority + (key.plain === '+' ? 1 : -1), 1, 9)),
    );
}
