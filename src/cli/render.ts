import { unsavedWorkWarnings } from '../editor/persistence/journal-key.ts';
import { isOwnProject } from '../project/stored.ts';
import { saveProfile } from '../render/options/profiles.ts';
import { openRenderSource, presetFor, requestsFor } from '../render/options/requests.ts';
import type { DispatchFlags } from './renderer.ts';
import { checkNotTerminal, renderOptionsOfFlags, withRenderer } from './renderer.ts';

interface RenderFlags extends DispatchFlags {
  readonly output: string;
  readonly saveProfile?: string;
}

export function renderFile(file: string, options: RenderFlags): Promise<void> {
  const { output } = options;
  const renderOptions = renderOptionsOfFlags({ ...options });
  checkNotTerminal(output);
  presetFor(output, renderOptions);
  return withRenderer(options, async (renderer, status) => {
    const subject = await openRenderSource(renderer.engine, file, renderOptions, status.watch('Indexing'));
    status.warn(isOwnProject(file) ? await unsavedWorkWarnings(file) : subject.warnings);
    const requests = requestsFor(subject, output, renderOptions);
    if (options.saveProfile !== undefined) saveProfile(options.saveProfile, renderOptions);
    await renderer.add(requests);
  });
}
