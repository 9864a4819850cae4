import { shortPath } from '../base/folders.ts';
import { unsavedWorkWarnings } from '../editor/persistence/journal-key.ts';
import { LocalEngine } from '../engine/local.ts';
import { exportDocument, writerFor } from '../formats/export.ts';
import { openFiles } from '../formats/open.ts';
import { withStatus } from './console.ts';

interface ConvertOptions {
  readonly overwrite?: boolean;
  readonly dropFrame?: boolean;
}

export function convert(
  input: string,
  output: string,
  { overwrite = false, dropFrame = false }: ConvertOptions,
): Promise<void> {
  writerFor(output);
  return withStatus(async (status) => {
    const { document, resolvedMedia, warnings, file } = await openFiles(new LocalEngine(), [input], {
      ...status.watch('Indexing'),
      withSound: false,
      maySpeak: true,
    });
    const notes = exportDocument(document, resolvedMedia, output, { overwrite, dropFrame, protectedFiles: [input] });
    status.warn([...(file ? await unsavedWorkWarnings(file) : []), ...warnings, ...notes]);
    status.tell(`Wrote ${shortPath(output)}`);
  });
}
