// Tells of the files in a folder once they have fully arrived.
import { existsSync, lstatSync, readdirSync, readlinkSync, realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { watch } from 'chokidar';
import { messageOf, UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { identityOf } from '../formats/media.ts';

/** Hidden files, and what copying programs call a file until it is whole. */
const PASSED_OVER = /^\.|\.(part|partial|filepart|crdownload|download|tmp|opts)$|~$/i;

/** By a process that we may look at. A writer on another machine shows only by the file's growth. */
function isOpenForWriting(path: string): boolean {
  const real = realpathSync(path);
  const attempt = <T>(read: () => T): T | undefined => {
    try {
      return read();
    } catch {
      return undefined;
    }
  };
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .some((pid) =>
      attempt(() => readdirSync(`/proc/${pid}/fd`))?.some((number) => {
        const link = `/proc/${pid}/fd/${number}`;
        // The link's own mode says how the file is open.
        return attempt(() => readlinkSync(link) === real && (lstatSync(link).mode & 0o200) !== 0);
      }),
    );
}

export interface ArrivalRules {
  /** For how long a file must have stayed as it is. */
  readonly settleMs: number;
  /** For network file systems, which send no news of changes. */
  readonly poll: boolean;
  readonly signal: AbortSignal;
}

/** Those that are there already come first. A file that changes comes again. */
export async function* arrivalsIn(folder: string, { settleMs, poll, signal }: ArrivalRules): AsyncGenerator<string> {
  const pending = new Map<string, { identity: string; since: number }>();
  let failure: unknown;
  const note = (path: string): void => {
    if (!PASSED_OVER.test(basename(path))) pending.set(path, { identity: identityOf(path), since: performance.now() });
  };
  const watcher = watch(folder, { depth: 0, usePolling: poll, interval: 500, binaryInterval: 500 })
    .on('add', note)
    .on('change', note)
    .on('error', (error) => {
      failure = error;
    });
  try {
    while (!signal.aborted) {
      if (failure) throw new UserError(`Cannot watch ${shortPath(folder)}: ${messageOf(failure)}.`);
      const [path, seen] = [...pending].find(([, { since }]) => performance.now() - since >= settleMs) ?? [];
      if (path === undefined) await sleep(100);
      else if (!existsSync(path)) pending.delete(path);
      else if (identityOf(path) !== seen?.identity || isOpenForWriting(path)) note(path);
      else if (pending.delete(path)) yield path;
    }
  } finally {
    await watcher.close();
  }
}
