import { existsSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { UsageError, withSystemErrors } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { isSameFile } from '../base/output-file.ts';
import { parseNumber } from '../base/parse-number.ts';
import { arrivalsIn } from '../jobs/arrivals.ts';
import type { BatchJob } from '../jobs/batch-job.ts';
import { eachBatchJob, requestsOfJob } from '../jobs/batch-list.ts';
import { withProfile } from '../render/options/profiles.ts';
import { readRenderOptions } from '../render/options/render-options.ts';
import { presetFor } from '../render/options/requests.ts';
import type { RenderOptions } from '../render/options/schema.ts';
import { checkPreset } from '../render/presets/check.ts';
import { extensionOf } from '../render/presets/folders.ts';
import { presetNames } from '../render/presets/presets.ts';
import { optionsOfFlags } from './library.ts';
import type { DispatchFlags } from './renderer.ts';
import { withBatchRenderer } from './renderer.ts';

interface WatchOptions extends DispatchFlags {
  readonly output: string;
  readonly settle: string;
  readonly poll?: boolean;
}

/** The extension that `--format` gives, or else the preset's, or else mp4. */
function extensionFor({ format, preset = 'mp4' }: RenderOptions): string {
  const named = [`${preset}.mp4`, preset].flatMap((wanted) =>
    presetNames().filter((name) => name === wanted || name.startsWith(`${wanted}.`)),
  );
  return format ?? (extensionOf(named[0] ?? preset) || 'mp4');
}

export function watchFolder(folder: string, options: WatchOptions): Promise<void> {
  const renderOptions = withProfile(readRenderOptions(optionsOfFlags(options)));
  const extension = extensionFor(renderOptions);
  const settleMs = 1000 * parseNumber(options.settle, '--settle', 0.1, 86_400);
  const preset = presetFor(`any.${extension}`, renderOptions);
  withSystemErrors(`Cannot watch ${folder}`, () => readdirSync(folder));
  withSystemErrors(`Cannot create ${options.output}`, () => mkdirSync(options.output, { recursive: true }));
  if (isSameFile(folder, options.output))
    throw new UsageError('The results must go to another folder, or they would be rendered again.');
  return withBatchRenderer(options, async (renderer, status) => {
    await checkPreset(renderer.engine, preset);
    await renderer.connect();
    /** Maps each output that this run has made to its source. Only these outputs may be overwritten. */
    const made = new Map<string, string>();
    const take = async (job: BatchJob): Promise<void> => {
      const { source, output } = job;
      const isOurs = made.get(output) === source;
      if (!made.has(output) && existsSync(output) && statSync(output).mtimeMs >= statSync(source).ctimeMs) return;
      await renderer.add(await requestsOfJob(renderer.engine, job, isOurs, status.watch('Indexing')));
      await renderer.finish();
      made.set(output, source);
    };
    status.tell(
      `Watching ${shortPath(folder)}; results go to ${shortPath(options.output)} as ${preset.name}. Ctrl-C stops.`,
    );
    for await (const source of arrivalsIn(folder, { settleMs, poll: options.poll ?? false, signal: status.signal })) {
      const output = join(options.output, `${basename(source, extname(source))}.${extension}`);
      await eachBatchJob([{ enabled: true, source, output, options: renderOptions }], take, (message) =>
        status.tell(`cutty: ${message}`),
      );
    }
  });
}
