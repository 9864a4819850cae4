import { UsageError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { unsavedWorkWarnings } from '../editor/work-key.ts';
import { LocalEngine } from '../engine/local.ts';
import { openFiles } from '../formats/open.ts';
import { treatmentFor } from '../render/job.ts';
import { choosePreset } from '../render/presets.ts';
import { rangeToRender } from '../render/range.ts';
import { render } from '../render/render.ts';
import { withStatus } from './console.ts';

interface RenderOptions {
  readonly output: string;
  readonly preset?: string;
  readonly range?: string;
  readonly mode?: 'smart' | 'encode';
  readonly format?: string;
  readonly audio: boolean;
  readonly video: boolean;
  readonly metadata: boolean;
  readonly overwrite?: boolean;
}

export function checkStreamsAndOutput({
  audio,
  video,
  output,
}: Pick<RenderOptions, 'audio' | 'video' | 'output'>): void {
  if (!audio && !video) throw new UsageError('With --no-audio and --no-video there is nothing left to render.');
  if (output === '-' && process.stdout.isTTY)
    throw new UsageError('Standard output is a terminal; pipe it into a player or a file.');
}

export function renderFile(file: string, options: RenderOptions): Promise<void> {
  const { output, audio, video, metadata, overwrite = false } = options;
  checkStreamsAndOutput(options);
  const preset = choosePreset(options);
  return withStatus(async (status) => {
    const engine = new LocalEngine();
    const {
      document,
      shelf,
      file: projectFile,
      warnings,
    } = await openFiles(engine, [file], { ...status.watch('Indexing'), withSound: audio });
    // A project's missing media is an error if the render needs it, and no matter if not.
    status.warn(projectFile ? unsavedWorkWarnings(projectFile) : warnings);
    const range = rangeToRender(document, options.range, shortPath(file));
    const treatment = treatmentFor(options.mode, options.preset);
    const request = {
      project: document.project,
      shelf,
      protectedFiles: [file],
      range,
      output,
      preset,
      treatment,
      audio,
      video,
      metadata,
      overwrite,
    };
    const { summary, account, notices } = await render(engine, request, status.watchRender());
    status.tell(summary, ...[...account, ...notices].map((line) => `  ${line}`));
  });
}
