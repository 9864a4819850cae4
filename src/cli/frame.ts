import { withFrame } from '../api/frame.ts';
import { UsageError } from '../base/errors.ts';
import { imageEncodingFor } from '../render/output/images.ts';
import { withStatus } from './console.ts';
import { callOptionsOf } from './library.ts';
import { type StillFlags, showStill } from './show-still.ts';

export function frame(file: string, flags: StillFlags & { readonly at: string }): Promise<void> {
  const { at, output } = flags;
  if (output !== undefined) imageEncodingFor(output);
  if (output === '-' && process.stdout.isTTY)
    throw new UsageError('Standard output is a terminal; leave -o out to draw the frame here.');
  return withStatus((status) => withFrame(file, at, callOptionsOf(status), (still) => showStill(still, flags, status)));
}
