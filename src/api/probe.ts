import { probe as probeMedia } from '../formats/media.ts';
import { openProject } from '../formats/open.ts';
import { isProjectFile } from '../formats/project-files.ts';
import { withCall, withLibraryErrors } from './call.ts';
import type { MediaDescription } from './media-description.ts';
import { describeMedia } from './media-description.ts';
import { inputName, readOptions } from './options.ts';
import type { ProjectDescription } from './project-description.ts';
import { describeProject } from './project-description.ts';
import type { CallOptions, ReadingOptions } from './types.ts';

export interface ProbeOptions extends ReadingOptions, CallOptions {}

/**
 * Describes media or a project, as `cutty info --json` does. Media has `streams`, and a project has `tracks`. Warnings
 * about the file are in the result.
 */
export function probe(file: string, options: ProbeOptions = {}): Promise<MediaDescription | ProjectDescription> {
  return withLibraryErrors(async () => {
    readOptions(options, {});
    const name = inputName(file, options);
    return withCall(options, async (call) => {
      const watch = call.watch('Indexing');
      if (!isProjectFile(name))
        return describeMedia(name, await probeMedia(call.engine, name, { ...watch, withSound: false }));
      const { document, resolvedMedia, warnings } = await openProject(name, call.engine, watch);
      return describeProject(name, document.project, resolvedMedia, warnings);
    });
  });
}
