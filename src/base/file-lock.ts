// A lock that lets one process at a time check a file and replace it, on network file systems too.
//
// Node has no flock, so the lock is a hidden folder beside the file, holding one entry that names its owner. Renaming
// a folder into place succeeds only where there is none or an empty one, and a dead owner's entry can be removed
// without any risk of removing its successor's.
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, realpathSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { codeOf } from './errors.ts';

/** The lock is held for milliseconds, so an owner that keeps it this long is taken for dead. */
const LONGEST_HOLD_MS = 20_000;
const RETRY_MS = 5;

/** The locks that this process holds, so that locked work may call other locked work. */
const heldLocks = new Set<string>();

function thisHost(): string {
  return encodeURIComponent(hostname());
}

function hasDied(owner: string): boolean {
  const [pid, , host] = owner.split('@');
  if (host !== thisHost()) return false;
  try {
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return codeOf(error) === 'ESRCH';
  }
}

function ownerOf(lock: string): string | undefined {
  try {
    return readdirSync(lock)[0];
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
    return undefined;
  }
}

function acquire(lock: string, owner: string): void {
  const candidate = `${lock}-${randomBytes(4).toString('hex')}`;
  let waitingFor = { owner: '', since: 0 };
  while (true) {
    try {
      mkdirSync(candidate);
      mkdirSync(join(candidate, owner));
      renameSync(candidate, lock);
      return;
    } catch (error) {
      rmSync(candidate, { recursive: true, force: true });
      if (codeOf(error) !== 'ENOTEMPTY' && codeOf(error) !== 'EEXIST') throw error;
    }
    const other = ownerOf(lock) ?? '';
    if (other !== waitingFor.owner || waitingFor.since === 0) waitingFor = { owner: other, since: performance.now() };
    if (other === '' || hasDied(other) || performance.now() - waitingFor.since > LONGEST_HOLD_MS) release(lock, other);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
  }
}

function release(lock: string, owner: string): void {
  try {
    if (owner !== '') rmdirSync(join(lock, owner));
    rmdirSync(lock);
  } catch (error) {
    // Another process may have taken the lock, or cleared it away, in between.
    if (!['ENOENT', 'ENOTEMPTY', 'EEXIST'].includes(codeOf(error) ?? '')) throw error;
  }
}

/** Runs `work`, which must be short, while no other cutty process does locked work on `file`. */
export function withFileLock<T>(file: string, work: () => T): T {
  const real = existsSync(file) ? realpathSync(file) : resolve(file);
  const folder = existsSync(dirname(real)) ? realpathSync(dirname(real)) : dirname(real);
  const lock = join(folder, `.${basename(real).slice(0, 40)}.lock`);
  if (heldLocks.has(lock)) return work();
  const owner = `${process.pid}@${randomBytes(4).toString('hex')}@${thisHost()}`;
  try {
    acquire(lock, owner);
  } catch {
    // Where no folder can be made, the work itself either fails with a clear cause or needs no lock.
    return work();
  }
  heldLocks.add(lock);
  try {
    return work();
  } finally {
    heldLocks.delete(lock);
    release(lock, owner);
  }
}
