import { shortPath } from '../base/folders.ts';
import { parseNumber } from '../base/parse-number.ts';
import { requestsOfJob } from '../jobs/batch-list.ts';
import { WatchFolder } from '../jobs/watch-folder.ts';
import { withProfile } from '../render/options/profiles.ts';
import { readRenderOptions } from '../render/options/render-options.ts';
import { checkPreset } from '../render/presets/check.ts';
import { optionsOfFlags } from './library.ts';
import type { DispatchFlags } from './renderer.ts';
import { withBatchRenderer } from './renderer.ts';

interface WatchOptions extends DispatchFlags {
  readonly output: string;
  readonly settle: string;
  readonly poll?: boolean;
}

export function watchFolder(folder: string, options: WatchOptions): Promise<void> {
  const { output, settle, poll = false } = options;
  const renderOptions = withProfile(readRenderOptions(optionsOfFlags(options)));
  const settleMs = 1000 * parseNumber(settle, '--settle', 0.1, 86_400);
  const watched = new WatchFolder(folder, output, renderOptions);
  return withBatchRenderer(options, async (renderer, status) => {
    await checkPreset(renderer.engine, watched.preset);
    await renderer.connect();
    status.tell(
      `Watching ${shortPath(folder)}; results go to ${shortPath(output)} as ${watched.preset.name}. Ctrl-C stops.`,
    );
    await watched.run(
      { settleMs, poll, signal: status.signal },
      {
        async render(job, overwrite) {
          await renderer.add(await requestsOfJob(renderer.engine, job, overwrite, status.watch('Indexing')));
          await renderer.finish();
        },
        onFailure: (message) => status.tell(`cutty: ${message}`),
      },
    );
  });
}
