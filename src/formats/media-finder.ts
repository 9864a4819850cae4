// Finds the media that another editor's file names, even if that file was written on another machine.

import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileOf, splitName, withReading } from '../base/media-name.ts';
import { foldName } from '../base/words.ts';
import { mediaPath } from './media.ts';
import type { Notes } from './notes.ts';
import { isFrameOf, isSequence } from './sequence.ts';

const MEDIA_ENDING =
  /\.(mov|mp4|m4[av]|mxf|mkv|webm|avi|mts|m2ts|ts|mpe?g|dv|wav|aiff?|flac|mp3|png|jpe?g|tiff?|exr|dpx)$/i;
const MAX_SUBFOLDERS = 200;

/** Decodes percent escapes, and leaves percent signs that are not valid escapes as they are. */
export function unescaped(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    const decoded = Buffer.from(escapes.replaceAll('%', ''), 'hex').toString();
    return /[\ufffd\p{Cc}]/u.test(decoded) ? escapes : decoded;
  });
}

export class MediaFinder {
  private readonly listings = new Map<string, Map<string, string>>();
  private readonly known = new Map<string, string>();
  private subfolders: string[] | undefined;

  constructor(
    readonly folder: string,
    private readonly notes: Notes,
  ) {}

  /**
   * The path of the first name that can be found, or else the path that the first name states. URLs are never fetched.
   */
  find(...names: readonly string[]): string {
    const key = names.join('\0');
    const path = this.known.get(key) ?? this.search(names);
    this.known.set(key, path);
    return path;
  }

  private search(names: readonly string[]): string {
    const stated = names.map((name) => this.statedPath(name));
    for (const path of stated) {
      if (this.exists(path)) return mediaPath(path);
      const near = this.searchNearby(path);
      if (near === undefined) continue;
      if (dirname(path) !== this.folder || dirname(near) !== this.folder)
        this.notes.add('Found beside the project, and not where it says', basename(near));
      return mediaPath(near);
    }
    return stated[0] ?? join(this.folder, 'unnamed');
  }

  private statedPath(name: string): string {
    const [, scheme, rest = name] = /^([a-z][\w+.-]+):\/\/(.*)$/is.exec(name) ?? [];
    const local =
      scheme === undefined
        ? name
        : /^file$/i.test(scheme)
          ? unescaped(rest.replace(/^localhost/i, '').replace(/^\/?/, '/'))
          : basename(unescaped(rest));
    const whole = local.replaceAll('\0', '').slice(0, 4000) || 'unnamed';
    const hasBackslashes = whole.includes('\\') && !existsSync(resolve(this.folder, whole));
    return resolve(this.folder, (hasBackslashes ? whole.replaceAll('\\', '/') : whole).replace(/^(?=[a-z]:\/)/i, '/'));
  }

  private exists(path: string): boolean {
    if (isSequence(path)) return [...this.listing(dirname(path)).values()].some((name) => isFrameOf(path, name));
    return existsSync(fileOf(path)) && !statSync(fileOf(path)).isDirectory();
  }

  /** Looks under the project's folder for ever shorter tails of `path`, and then for its name in each subfolder. */
  private searchNearby(path: string): string | undefined {
    const parts = path.split('/').slice(1).slice(-12);
    this.subfolders ??= [...new Set(this.listing(this.folder).values())]
      .filter((name) => !name.startsWith('.') && !MEDIA_ENDING.test(name) && existsSync(`${join(this.folder, name)}/`))
      .slice(0, MAX_SUBFOLDERS);
    const tails = [
      ...parts.map((_, index) => parts.slice(index)),
      ...this.subfolders.map((name) => [name, basename(path)]),
    ];
    for (const tail of tails) {
      const found = this.under(tail);
      if (found !== undefined && this.exists(found)) return found;
    }
    return undefined;
  }

  private under(tail: readonly string[]): string | undefined {
    let path = this.folder;
    for (const part of tail) {
      const { file, reading } = splitName(part);
      const name = /%\d*d/.test(part) ? file : this.listing(path).get(foldName(file));
      if (name === undefined) return undefined;
      path = withReading(join(path, name), reading);
    }
    return path;
  }

  /**
   * A folder's names, keyed for comparison. Media is also listed without its extension, as reels and clip names give
   * it.
   */
  private listing(folder: string): Map<string, string> {
    let listing = this.listings.get(folder);
    if (listing) return listing;
    let names: string[] = [];
    try {
      names = readdirSync(folder).sort().reverse();
    } catch {
      // A folder that cannot be listed counts as empty.
    }
    const stems = names
      .filter((name) => MEDIA_ENDING.test(name))
      .map((name) => [foldName(name.replace(MEDIA_ENDING, '')), name] as const);
    listing = new Map([...stems, ...names.map((name) => [foldName(name), name] as const)]);
    this.listings.set(folder, listing);
    return listing;
  }
}
