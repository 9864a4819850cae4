// Image sequences, named as in shot%04d.png. If a file really has such a name, it is treated as a plain file.

import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { UserError, withSystemErrors } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { checkReadable } from '../base/input-file.ts';
import { fileOf } from '../base/media-name.ts';
import { discFileOf } from './disc.ts';

const IMAGES = 'png|jpe?g|tiff?|exr|dpx|bmp|tga|ppm|pgm|webp|jp2';
const NUMBERED = new RegExp(String.raw`^(.*?)(\d{1,9})(\D*\.(?:${IMAGES}))$`, 'is');

export function isSequence(path: string): boolean {
  return /%\d{0,2}d[^%]*$/.test(basename(path)) && !existsSync(path);
}

/** The sequences among these names, each with its frames in order. */
export function sequencesIn(names: readonly string[]): Map<string, string[]> {
  const families = new Map<string, { prefix: string; suffix: string; numbers: string[] }>();
  for (const name of names) {
    const [, prefix, number, suffix] = NUMBERED.exec(name) ?? [];
    if (prefix === undefined || number === undefined || suffix === undefined || suffix.includes('%')) continue;
    const family = families.get(`${prefix}/${suffix}`) ?? { prefix, suffix, numbers: [] };
    families.set(`${prefix}/${suffix}`, family);
    family.numbers.push(number);
  }
  return new Map(
    [...families.values()]
      .filter(({ numbers }) => numbers.length > 1)
      .map(({ prefix, suffix, numbers }) => {
        const width = numbers.sort((a, b) => Number(a) - Number(b))[0]?.length ?? 1;
        return [
          `${prefix}%${width > 1 ? `0${width}` : ''}d${suffix}`,
          numbers.map((number) => prefix + number + suffix),
        ];
      }),
  );
}

/** The sequence that a numbered image belongs to. */
export function sequenceOf(path: string): string {
  if (isSequence(path)) return path;
  checkReadable(path);
  const found = [...sequencesIn(readdirSync(dirname(path)))].find(([, frames]) => frames.includes(basename(path)));
  if (!found) throw new UserError(`${shortPath(path)} is not part of a sequence of numbered images.`);
  return join(dirname(path), found[0]);
}

export function isFrameOf(sequence: string, name: string): boolean {
  const [, prefix = '', suffix = ''] = /^(.*)%\d*d(.*)$/s.exec(basename(sequence)) ?? [];
  return (
    name.startsWith(prefix) &&
    name.endsWith(suffix) &&
    /^\d+$/.test(name.slice(prefix.length, name.length - suffix.length))
  );
}

/**
 * Like `checkReadable`, but for a sequence one readable frame is enough. Returns the size, estimated for a sequence.
 */
export function checkMedia(path: string): number {
  if (!isSequence(path)) return checkReadable(fileOf(discFileOf(path)));
  const frames = withSystemErrors(`Cannot open ${shortPath(path)}`, () => readdirSync(dirname(path))).filter((name) =>
    isFrameOf(path, name),
  );
  if (frames.length === 0) throw new UserError(`No numbered image matches ${shortPath(path)}.`);
  return checkReadable(join(dirname(path), frames[0] ?? '')) * frames.length;
}

/** The names of a sequence's images, in order. The list is empty if its folder is missing. */
export function framesOfSequence(path: string): string[] {
  const names = existsSync(dirname(path)) ? readdirSync(dirname(path)) : [];
  return names.filter((name) => isFrameOf(path, name)).sort(new Intl.Collator('en', { numeric: true }).compare);
}
