import type { Stats } from 'node:fs';
import { statSync } from 'node:fs';
import { UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { fileOf } from '../base/media-name.ts';

/** A file that is cut short would otherwise pass for one whose last frame holds. Growing does no harm. */
export class SourceWatch {
  private readonly known = new Map<string, Stats>();

  add(paths: readonly string[]): void {
    for (const file of paths.map(fileOf)) {
      const status = statSync(file, { throwIfNoEntry: false });
      if (status?.isFile()) this.known.set(file, status);
    }
  }

  /** One that has gone is read to its end if it is open, and is named by the engine if not. */
  check(): void {
    for (const [file, before] of this.known) {
      const now = statSync(file, { throwIfNoEntry: false }) ?? before;
      if (now.size < before.size || (now.ino !== before.ino && now.mtimeMs !== before.mtimeMs))
        throw new UserError(`${shortPath(file)} was cut short or replaced during the render; start it again.`);
    }
  }
}
