import { UsageError } from '../../base/errors.ts';
import { joinWords } from '../../base/words.ts';
import type { Encoding } from '../../engine/types.ts';
import type { Format, Size } from '../../project/types.ts';
import { valueOfRatio } from '../../time/rate.ts';
import { extensionOf } from '../presets/folders.ts';

const JPEG: Encoding = {
  codec: 'mjpeg',
  format: 'yuvj444p',
  options: [
    { name: 'qmin', value: '2' },
    { name: 'qmax', value: '2' },
  ],
};
const TIFF: Encoding = { codec: 'tiff', format: 'rgb24', options: [] };

export const IMAGE_ENCODINGS = {
  png: { codec: 'png', format: 'rgb24', options: [{ name: 'pred', value: 'mixed' }] },
  jpg: JPEG,
  jpeg: JPEG,
  tif: TIFF,
  tiff: TIFF,
  bmp: { codec: 'bmp', format: 'bgr24', options: [] },
  ppm: { codec: 'ppm', format: 'rgb24', options: [] },
} as const satisfies Record<string, Encoding>;

/** Chooses the image encoder by the output's extension. Standard output gets PNG. */
export function imageEncodingFor(output: string): Encoding {
  const extension = output === '-' ? 'png' : extensionOf(output);
  const encoding = Object.entries(IMAGE_ENCODINGS).find(([known]) => known === extension)?.[1];
  if (encoding) return encoding;
  throw new UsageError(
    `The name ${output} does not say which image format to write; end it in ${joinWords(Object.keys(IMAGE_ENCODINGS))}.`,
  );
}

/** The picture's size in square pixels. */
export function displaySizeOf(format: Format): Size {
  return { width: Math.max(1, Math.round(format.width * valueOfRatio(format.pixelAspect))), height: format.height };
}
