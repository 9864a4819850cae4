// Passes pixels to a local terminal through shared memory. The terminal removes each object that it reads; objects that
// it does not read are removed here, after a timeout or at exit.
import { randomBytes } from 'node:crypto';
import { existsSync, rmSync, writeFileSync } from 'node:fs';

const FOLDER = '/dev/shm';
const LIFETIME_MS = 5000;

const liveObjects = new Set<string>();

function removeObject(name: string): void {
  liveObjects.delete(name);
  if (existsSync(FOLDER)) rmSync(FOLDER + name, { force: true });
}

process.on('exit', () => liveObjects.forEach(removeObject));

/** Returns the name of the new shared memory object, or undefined if the object cannot be written. */
export function writeSharedMemory(bytes: Uint8Array): string | undefined {
  const name = `/cutty-${randomBytes(8).toString('hex')}`;
  liveObjects.add(name);
  setTimeout(() => removeObject(name), LIFETIME_MS).unref();
  try {
    writeFileSync(FOLDER + name, bytes, { flag: 'wx', mode: 0o600 });
    return name;
  } catch {
    return undefined;
  }
}
