// The hidden names of files that are still being written, and the removal of those that a killed process has left.

import { createHash, randomBytes } from 'node:crypto';
import { existsSync, lstatSync, readdirSync, readFileSync, readlinkSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** Version 0.1 wrote only the random part. */
const DRAFT_NAME = /^\..*\.(?:(?<machine>[\da-f]{8})-(?<pid>\d+)-)?[\da-f]{8}\.part$/s;
/** We cannot see another machine's processes, so its draft counts as abandoned once it is unchanged for this long. */
const STALE_MS = { ofSameTarget: 600_000, ofOtherTarget: 86_400_000 };

/** Processes that share this id can see one another in /proc. */
function thisMachine(): string {
  try {
    return createHash('sha256')
      .update(readFileSync('/proc/sys/kernel/random/boot_id'))
      .update(readlinkSync('/proc/self/ns/pid'))
      .digest('hex')
      .slice(0, 8);
  } catch {
    return randomBytes(4).toString('hex');
  }
}

/** A hidden name in the folder of `target`, for temporary files that belong to it. */
export function hiddenPathBeside(target: string, ending: string): string {
  return join(dirname(target), `.${basename(target).slice(0, 40)}.${ending}`);
}

/** A new name for a draft of `target`. The name records which process is writing it. */
export function draftPathFor(target: string): string {
  return hiddenPathBeside(target, `${thisMachine()}-${process.pid}-${randomBytes(4).toString('hex')}.part`);
}

function isAbandoned(path: string, target: string): boolean {
  const match = DRAFT_NAME.exec(basename(path));
  if (!match) return false;
  const { machine, pid } = match.groups ?? {};
  const { uid, mtimeMs } = lstatSync(path);
  // Other users' processes may be hidden in /proc.
  if (machine === thisMachine() && uid === process.getuid?.())
    return !existsSync(`/proc/${pid}`) && pid !== String(process.pid);
  if (path.startsWith(hiddenPathBeside(target, ''))) return Date.now() - mtimeMs > STALE_MS.ofSameTarget;
  return machine !== undefined && Date.now() - mtimeMs > STALE_MS.ofOtherTarget;
}

/** Removes the drafts that killed processes have left in the folder of `target`. It never fails. */
export function discardStaleDrafts(target: string): void {
  const folder = dirname(target);
  try {
    for (const path of readdirSync(folder)
      .filter((name) => name.endsWith('.part'))
      .map((name) => join(folder, name)))
      if (isAbandoned(path, target)) rmSync(path, { recursive: true, force: true });
  } catch {
    // Tidying up must not stop the write that follows, which reports any real trouble with the folder.
  }
}
