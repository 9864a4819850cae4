import { UsageError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { LocalEngine } from '../engine/local.ts';
import { openFiles } from '../formats/open.ts';
import { choosePreset } from '../render/presets.ts';
import { rangeToRender } from '../render/range.ts';
import { render } from '../render/render.ts';
import { withStatus } from './console.ts';

interface RenderOptions {
  readonly output: string;
  readonly preset?: string;
  readonly range?: string;
  readonly format?: string;
  readonly audio: boolean;
  readonly video: boolean;
  readonly overwrite?: boolean;
}

export function renderFile(file: string, options: RenderOptions): Promise<void> {
  const { output, audio, video, overwrite = false } = options;
  if (!audio && !video) throw new UsageError('With --no-audio and --no-video there is nothing left to render.');
  if (output === '-' && process.stdout.isTTY)
    throw new UsageError('Standard output is a terminal; pipe it into a player or a file.');
  const preset = choosePreset(options);
  return withStatus(async (status) => {
    const engine = new LocalEngine();
    const {
      document,
      file: projectFile,
      warnings,
    } = await openFiles(engine, [file], { ...status.watch('Indexing'), withSound: audio });
    // A project's missing media is an error if the render needs it, and no matter if not.
    status.warn(projectFile ? [] : warnings);
    const range = rangeToRender(document, options.range, shortPath(file));
    const request = { project: document.project, projectFile, range, output, preset, audio, video, overwrite };
    const { summary, notices } = await render(engine, request, {
      signal: status.signal,
      onProgress: (stage, progress) => status.show(stage, progress),
    });
    status.tell(...notices, summary);
  });
}
