import type { Stats } from 'node:fs';
import { statSync } from 'node:fs';
import { UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { fileOf } from '../base/media-name.ts';
import { overrunWarnings } from '../plan/overruns.ts';
import { durationOf } from '../project/timeline.ts';
import type { Media } from '../project/types.ts';
import type { Flicks } from '../time/flicks.ts';
import { toSeconds } from '../time/flicks.ts';
import type { RenderRequest } from './render-request.ts';

/**
 * Detects sources that are truncated or replaced during a render. A truncated file would otherwise go unnoticed, with
 * its last frame held. A file that grows is fine.
 */
export class SourceWatch {
  private readonly known = new Map<string, Stats>();
  private readonly durations = new Map<string, Flicks>();

  /** Records a file's present duration, which may differ from the one that the project stored. */
  noteDuration(path: string, duration: Flicks): void {
    this.durations.set(path, duration);
  }

  /** A file's mean bit rate in bit/s, with all its streams; 0 if it is unknown. */
  bitrateOf(path: string): number {
    const [size, duration] = [this.known.get(fileOf(path))?.size, this.durations.get(path)];
    return size && duration ? (8 * size) / toSeconds(duration) : 0;
  }

  /** Warns of the rendered clips whose files, or nested projects, are too short for them. */
  overrunWarnings({ project, resolvedMedia, range }: RenderRequest): string[] {
    const durationNow = ({ kind, path, duration }: Media): Flicks | undefined => {
      const nested = resolvedMedia.nested.get(path);
      if (nested) return durationOf(nested);
      // The length of an image sequence depends on the rate that the project gives it.
      return kind === 'sequence' ? duration : this.durations.get(path);
    };
    const inNested = [...resolvedMedia.nested].flatMap(([path, nested]) =>
      overrunWarnings(nested, { durationOf: durationNow }).map((warning) => `In ${shortPath(path)}, ${warning}`),
    );
    return [...overrunWarnings(project, { range, durationOf: durationNow }), ...inNested];
  }

  add(paths: readonly string[]): void {
    for (const file of paths.map(fileOf)) {
      const status = statSync(file, { throwIfNoEntry: false });
      if (status?.isFile()) this.known.set(file, status);
    }
  }

  /**
   * Throws if a file was truncated or replaced. A deleted file stays readable if open; if not, the engine reports it.
   */
  check(): void {
    for (const [file, before] of this.known) {
      const now = statSync(file, { throwIfNoEntry: false }) ?? before;
      if (now.size < before.size || (now.ino !== before.ino && now.mtimeMs !== before.mtimeMs))
        throw new UserError(`${shortPath(file)} was cut short or replaced during the render; start it again.`);
    }
  }
}
