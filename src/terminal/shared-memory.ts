// Pixels handed to a terminal on this machine. It removes each object that it reads; those that it leaves go here.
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

/** Gives the object's name, or nothing where there is no room for it. */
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
