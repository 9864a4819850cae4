// Passes pixels to a local terminal through shared memory. The terminal removes each object that it reads; objects that
// it does not read are removed here, after a timeout or at exit.
import { randomBytes } from 'node:crypto';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { atExit, cancelAtExit } from '../base/at-exit.ts';

const FOLDER = '/dev/shm';
const LIFETIME_MS = 5000;

/** Returns the name of the new shared memory object, or undefined if the object cannot be written. */
export function writeSharedMemory(bytes: Uint8Array): string | undefined {
  const name = `/cutty-${randomBytes(8).toString('hex')}`;
  const remove = (): void => {
    cancelAtExit(remove);
    if (existsSync(FOLDER)) rmSync(FOLDER + name, { force: true });
  };
  atExit(remove);
  setTimeout(remove, LIFETIME_MS).unref();
  try {
    writeFileSync(FOLDER + name, bytes, { flag: 'wx', mode: 0o600 });
    return name;
  } catch {
    return undefined;
  }
}
