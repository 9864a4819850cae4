import { render } from '../api/render.ts';
import { RENDER_OPTIONS } from '../render/options/schema.ts';
import { callOptionsOf, checkNotTerminal, optionsOfFlags, reportLines } from './library.ts';
import type { DispatchFlags } from './renderer.ts';
import { announceJobs, withBell } from './renderer.ts';

interface RenderFlags extends DispatchFlags {
  readonly output: string;
  readonly saveProfile?: string;
}

export function renderFile(file: string, flags: RenderFlags): Promise<void> {
  const { output, detach, farm, saveProfile } = flags;
  checkNotTerminal(output);
  return withBell(flags, async (status) => {
    const { jobs } = await render(file, {
      ...optionsOfFlags(flags, Object.keys(RENDER_OPTIONS)),
      ...callOptionsOf(status),
      output,
      detach,
      farm,
      saveProfile,
      onOutput: (written) => status.tell(...reportLines(written)),
    });
    announceJobs(jobs, flags, status);
  });
}
