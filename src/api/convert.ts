import { unsavedWorkWarnings } from '../editor/persistence/journal-key.ts';
import { exportDocument, writerFor } from '../formats/export.ts';
import { openFiles } from '../formats/open.ts';
import { withCall } from './call.ts';
import type { CallOptions } from './types.ts';

export interface ConvertOptions extends CallOptions {
  readonly overwrite?: boolean | undefined;
  readonly dropFrame?: boolean | undefined;
}

/** Writes a project, subtitles or media in the format that the extension of `output` names. */
export function convert(input: string, output: string, options: ConvertOptions): Promise<void> {
  const { overwrite = false, dropFrame = false } = options;
  writerFor(output);
  return withCall(options, async (call) => {
    const { document, resolvedMedia, warnings, file } = await openFiles(call.engine, [input], {
      ...call.watch('Indexing'),
      withSound: false,
      maySpeak: true,
    });
    const notes = exportDocument(document, resolvedMedia, output, { overwrite, dropFrame, protectedFiles: [input] });
    call.warn([...(file ? await unsavedWorkWarnings(file) : []), ...warnings, ...notes]);
  });
}
