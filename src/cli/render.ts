import { unsavedWorkWarnings } from '../editor/work-key.ts';
import { isOwnProject } from '../project/stored.ts';
import { saveProfile } from '../render/profiles.ts';
import { openSubject, presetFor, requestsFor } from '../render/requests.ts';
import type { Placing } from './renderer.ts';
import { checkNotTerminal, wishOfFlags, withRenderer } from './renderer.ts';

interface RenderOptions extends Placing {
  readonly output: string;
  readonly saveProfile?: string;
}

export function renderFile(file: string, options: RenderOptions): Promise<void> {
  const { output } = options;
  const wish = wishOfFlags({ ...options });
  checkNotTerminal(output);
  presetFor(output, wish);
  return withRenderer(options, async (renderer, status) => {
    const subject = await openSubject(renderer.engine, file, wish, status.watch('Indexing'));
    status.warn(isOwnProject(file) ? await unsavedWorkWarnings(file) : subject.warnings);
    const requests = requestsFor(subject, output, wish);
    if (options.saveProfile !== undefined) saveProfile(options.saveProfile, wish);
    await renderer.take(requests);
  });
}
