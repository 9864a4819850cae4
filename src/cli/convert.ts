import { type ConvertOptions, convert as convertFile } from '../api/convert.ts';
import { shortPath } from '../base/folders.ts';
import { withStatus } from './console.ts';
import { callOptionsOf } from './library.ts';

export function convert(input: string, output: string, { overwrite, dropFrame }: ConvertOptions): Promise<void> {
  return withStatus(async (status) => {
    await convertFile(input, output, { ...callOptionsOf(status), overwrite, dropFrame });
    status.tell(`Wrote ${shortPath(output)}`);
  });
}
