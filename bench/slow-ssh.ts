// A real sshd on loopback, behind a relay that limits the rate and adds a delay.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createConnection, createServer, type Server, type Socket } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { run, words } from './programs.ts';

export interface LinkShape {
  readonly bitsPerSecond: number;
  readonly roundTripMs: number;
}

const PACKET = 1448;
/** Like a router's, the relay's buffer is large, and full long before the sender is told. */
const BUFFERED_MS = 4000;

function carry(from: Socket, to: Socket, { bitsPerSecond, roundTripMs }: LinkShape): void {
  let freeAt = 0;
  let arrived = Promise.resolve();
  from.setNoDelay().on('error', () => to.destroy());
  from.on('close', () => to.destroy());
  from.on('data', (bytes) => {
    for (let start = 0; start < bytes.length; start += PACKET) {
      const packet = bytes.subarray(start, start + PACKET);
      freeAt = Math.max(freeAt, performance.now()) + (8000 * packet.length) / bitsPerSecond;
      const dueAt = freeAt + roundTripMs / 2;
      arrived = arrived.then(async () => {
        if (dueAt > performance.now()) await sleep(dueAt - performance.now());
        to.write(packet);
        if (freeAt - performance.now() < BUFFERED_MS) from.resume();
      });
    }
    if (freeAt - performance.now() > BUFFERED_MS) from.pause();
  });
}

function shellWord(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

export interface SlowSsh {
  /** What runs that program at the far end. */
  readonly remotely: (command: readonly string[]) => string[];
  readonly close: () => void;
}

export async function startSlowSsh(parent: string, shape: LinkShape): Promise<SlowSsh> {
  const folder = mkdtempSync(join(parent, 'ssh-'));
  const [hostKey, userKey] = [join(folder, 'host'), join(folder, 'user')];
  for (const key of [hostKey, userKey]) run(['ssh-keygen', '-q', '-t', 'ed25519', '-N', '', '-f', key]);
  if (process.getuid?.() === 0) mkdirSync('/run/sshd', { recursive: true });
  const settings = [`AuthorizedKeysFile=${userKey}.pub`, 'StrictModes=no', 'PasswordAuthentication=no', 'PidFile=none'];
  // As under inetd, each connection is handed to an sshd of its own.
  const server = createServer({ pauseOnConnect: true, noDelay: true }, (socket) => {
    const args = ['-i', '-f', '/dev/null', '-h', hostKey, ...settings.map((each) => `-o${each}`)];
    spawn('/usr/sbin/sshd', args, { stdio: [socket, socket, 'ignore'] }).on('spawn', () => socket.destroy());
  });
  const portOf = (each: Server): number => (each.address() as AddressInfo).port;
  const relay = createServer((near) => {
    const far = createConnection(portOf(server), '127.0.0.1');
    carry(near, far, shape);
    carry(far, near, shape);
  });
  for (const each of [server, relay]) await once(each.listen(0, '127.0.0.1'), 'listening');

  const folders = Object.entries(process.env).flatMap(([name, value]) =>
    name.startsWith('XDG_') ? `${name}=${value}` : [],
  );
  return {
    remotely: (command) => [
      ...words(
        `ssh -tt -q -F /dev/null -p ${portOf(relay)} -oStrictHostKeyChecking=no -oUserKnownHostsFile=/dev/null -oIdentitiesOnly=yes`,
      ),
      ...['-i', userKey, '127.0.0.1'],
      ['exec', 'env', 'LANG=C.UTF-8', ...folders, ...command].map(shellWord).join(' '),
    ],
    close() {
      for (const each of [server, relay]) each.close();
      rmSync(folder, { recursive: true });
    },
  };
}
