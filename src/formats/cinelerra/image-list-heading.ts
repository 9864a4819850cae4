// Recognises Cinelerra's image lists, without loading the code that reads them.

import { headOf } from '../../base/input-file.ts';

/** Recognises an image list by its content, since Cinelerra often gives it an image's extension. */
export function isImageList(path: string): boolean {
  return imageListTypeOf(path) !== undefined;
}

/** The type of an image list, such as PNG, or undefined if the file is not one. */
export function imageListTypeOf(path: string): string | undefined {
  return IMAGE_LIST_HEADING.exec(headOf(path, 64).replace(/[\0\x80-\xff]/g, ''))?.[1]?.toUpperCase();
}

export const IMAGE_LIST_HEADING = /^\s*(PNG|JPEG|TIFF|TGA|EXR|PPM|GIF|CR2|DPX)LIST\b/i;
