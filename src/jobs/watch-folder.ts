// Renders each file that arrives in a folder into another folder.
import { existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { UsageError, withSystemErrors } from '../base/errors.ts';
import { isSameFile } from '../base/output-file.ts';
import { presetFor } from '../render/options/requests.ts';
import type { RenderOptions } from '../render/options/schema.ts';
import { extensionOf } from '../render/presets/folders.ts';
import { presetNames } from '../render/presets/presets.ts';
import type { Preset } from '../render/presets/settings.ts';
import type { ArrivalRules } from './arrivals.ts';
import { arrivalsIn } from './arrivals.ts';
import type { BatchJob } from './batch-job.ts';
import { eachBatchJob } from './batch-list.ts';

export interface WatchCallbacks {
  readonly render: (job: BatchJob, overwrite: boolean) => Promise<void>;
  /** Called when a file has failed. The watching goes on. */
  readonly onFailure: (message: string) => void;
}

/** The extension that `--format` gives, or else the preset's, or else mp4. */
function extensionFor({ format, preset = 'mp4' }: RenderOptions): string {
  const named = [`${preset}.mp4`, preset].flatMap((wanted) =>
    presetNames().filter((name) => name === wanted || name.startsWith(`${wanted}.`)),
  );
  return format ?? (extensionOf(named[0] ?? preset) || 'mp4');
}

export class WatchFolder {
  readonly preset: Preset;
  private readonly extension: string;
  /** Maps each output that this run has made to its source. Only these outputs may be overwritten. */
  private readonly made = new Map<string, string>();

  /** Checks the options and both folders, and creates the folder for the results. */
  constructor(
    private readonly folder: string,
    private readonly results: string,
    private readonly options: RenderOptions,
  ) {
    this.extension = extensionFor(options);
    this.preset = presetFor(`any.${this.extension}`, options);
    withSystemErrors(`Cannot watch ${folder}`, () => readdirSync(folder));
    withSystemErrors(`Cannot create ${results}`, () => mkdirSync(results, { recursive: true }));
    if (isSameFile(folder, results))
      throw new UsageError('The results must go to another folder, or they would be rendered again.');
  }

  /** Runs until the rules' signal is aborted. */
  async run(rules: ArrivalRules, { render, onFailure }: WatchCallbacks): Promise<void> {
    const { made, options } = this;
    const take = async (job: BatchJob): Promise<void> => {
      const { source, output } = job;
      if (!made.has(output) && existsSync(output) && statSync(output).mtimeMs >= statSync(source).ctimeMs) return;
      await render(job, made.get(output) === source);
      made.set(output, source);
    };
    for await (const source of arrivalsIn(this.folder, rules)) {
      const output = join(this.results, `${basename(source, extname(source))}.${this.extension}`);
      await eachBatchJob([{ enabled: true, source, output, options }], take, onFailure);
    }
  }
}
