// A batch list of renders: each line has a source, an output and options. Running the list never changes it.

import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import type { Word } from '../base/command-line.ts';
import { quote } from '../base/command-line.ts';
import { Cancelled, UsageError, UserError } from '../base/errors.ts';
import { expandHome, shortPath, userFolder } from '../base/folders.ts';
import { checkReadable, readText } from '../base/input-file.ts';
import { LINE_FILE_LIMITS, LineFile } from '../base/line-file.ts';
import type { Engine, TaskOptions } from '../engine/types.ts';
import { Notes } from '../formats/notes.ts';
import { CINELERRA_LIMITS } from '../formats/text-limits.ts';
import { mapOptionFiles, resolveOptionFiles } from '../render/options/files.ts';
import { parseRenderOptions, printRenderOptions } from '../render/options/render-options.ts';
import { openRenderSource, presetFor, requestsFor } from '../render/options/requests.ts';
import type { RenderRequest } from '../render/render-request.ts';
import type { BatchEntry, BatchJob } from './batch-job.ts';
import { cinelerraJobs, isCinelerraBatch } from './cinelerra-batch.ts';

/** A list's format is unknown until it is read, so both our limits and Cinelerra's apply. */
const BATCH_LIMITS = { counts: [...LINE_FILE_LIMITS.counts, ...CINELERRA_LIMITS.counts] };

const BATCH_VERSION = 1;

export const BATCH_EDITS = ['enable', 'disable', 'remove', 'up', 'down'] as const;

/** Parses one line of a batch list. Its paths are relative to `folder`. */
export function jobOfWords(words: readonly Word[], folder: string): BatchJob {
  const first = words.findIndex(({ text, literal }) => literal || !/^(on|off|cutty|render)$/i.test(text));
  const { options, others } = parseRenderOptions(words.slice(first));
  const [source, output, extra] = others.map((path) => resolve(folder, expandHome(path)));
  if (!source || !output || extra)
    throw new UsageError('write a job as SOURCE -o OUTPUT and its options, with names that have spaces in quotes.');
  return {
    enabled: first === 0 || words[0]?.text.toLowerCase() !== 'off',
    source,
    output,
    options: resolveOptionFiles(options, folder),
  };
}

export class BatchList {
  readonly path: string;
  /** What had to be assumed while reading a Cinelerra list. */
  readonly notes = new Notes();
  private readonly file: LineFile;

  constructor(path = join(userFolder('config'), 'batch')) {
    this.path = resolve(path);
    this.file = new LineFile(this.path, BATCH_VERSION);
  }

  entries(): BatchEntry[] {
    const foreign = this.cinelerraText();
    if (foreign !== undefined) return cinelerraJobs(foreign, this.path, this.notes);
    return this.file.entries().map((entry) => {
      try {
        return { ...entry, job: this.file.atLine(entry, () => jobOfWords(entry.words, dirname(this.path))) };
      } catch (error) {
        if (error instanceof UserError) return { ...entry, job: error };
        throw error;
      }
    });
  }

  /** Replaces the job with that number, or appends the job if there is no number. */
  put(job: BatchJob, number?: number): void {
    const entries = this.entriesToEdit();
    presetFor(job.output, job.options);
    const near = (path: string): string => {
      const inside = relative(dirname(this.path), path);
      return inside.startsWith('../')
        ? resolve(path)
        : /^(on|off|render|cutty|version)$/i.test(inside)
          ? `./${inside}`
          : inside;
    };
    const options = printRenderOptions(mapOptionFiles(resolveOptionFiles(job.options), near));
    const line = `${job.enabled ? '' : 'off '}${quote(near(job.source))} -o ${quote(near(job.output))} ${options}`;
    this.file.replace(number === undefined ? undefined : this.entryNumbered(entries, number), line.trimEnd());
  }

  edit(action: (typeof BATCH_EDITS)[number], number: number): void {
    const entries = this.entriesToEdit();
    const entry = this.entryNumbered(entries, number);
    const neighbour = entries[action === 'up' ? number - 2 : number];
    if (action === 'remove') this.file.replace(entry, undefined);
    else if (action === 'up' || action === 'down') this.file.move(entry, neighbour ?? entry);
    else this.file.replace(entry, (action === 'disable' ? 'off ' : '') + entry.text.replace(/^(on|off)\s+/i, ''));
  }

  private entryNumbered(entries: readonly BatchEntry[], number: number): BatchEntry {
    const entry = entries[number - 1];
    if (entry) return entry;
    throw new UsageError(`There is no job ${number} in ${shortPath(this.path)}; it has ${entries.length}.`);
  }

  private cinelerraText(): string | undefined {
    return [existsSync(this.path) ? readText(this.path, BATCH_LIMITS) : ''].find(isCinelerraBatch);
  }

  /** The entries, for editing. Throws if the file is not our list, so that a file named by mistake stays unchanged. */
  private entriesToEdit(): BatchEntry[] {
    if (this.cinelerraText() !== undefined)
      throw new UserError(`${shortPath(this.path)} is a Cinelerra batch list, which cutty can run but not change.`);
    const entries = this.entries();
    const isList =
      entries.length === 0 ||
      entries.some(({ job, words }) => !(job instanceof Error) && words.some(({ text }) => text === '-o'));
    if (isList || /^version \d/im.test(readText(this.path))) return entries;
    throw new UserError(`${shortPath(this.path)} is not a list of jobs, so it is left as it is.`);
  }
}

/** The enabled jobs, and the errors of invalid lines that are not switched off. */
export function enabledJobsIn(list: BatchList): (BatchJob | UserError)[] {
  checkReadable(list.path);
  const due = list.entries().filter(({ job, text }) => (job instanceof Error ? !/^off\s/i.test(text) : job.enabled));
  if (due.length === 0) throw new UserError(`No job is enabled in ${shortPath(list.path)}.`);
  return due.map(({ job }) => job);
}

/** Runs `work` for each job. If a job fails, reports it to `onFailure` and runs the rest. */
export async function eachBatchJob(
  jobs: readonly (BatchJob | UserError)[],
  work: (job: BatchJob) => Promise<void>,
  onFailure: (message: string) => void,
): Promise<void> {
  for (const job of jobs) {
    try {
      if (job instanceof Error) throw job;
      await work(job);
    } catch (error) {
      if (error instanceof Cancelled || !(error instanceof UserError)) throw error;
      onFailure(job instanceof Error ? error.message : `${shortPath(job.output)}: ${error.message}`);
    }
  }
}

export async function requestsOfJob(
  engine: Engine,
  { source, output, options }: BatchJob,
  overwrite: boolean,
  task: TaskOptions,
): Promise<RenderRequest[]> {
  presetFor(output, options);
  return requestsFor(
    await openRenderSource(engine, source, options, task),
    output,
    overwrite ? { ...options, overwrite } : options,
  );
}
