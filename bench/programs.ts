import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { packagePath } from '../src/base/folders.ts';

export const CUTTY = [process.execPath, packagePath('bin/cutty.js')];
export const FFMPEG = ['ffmpeg', '-v', 'error', '-nostdin', '-y'];
export const MPV = ['mpv', '--no-config', '--really-quiet', '--no-audio'];

export function words(text: string): string[] {
  return text.trim().split(/\s+/);
}

export function run([program = '', ...args]: readonly string[], output: 'pipe' | 'ignore' = 'pipe'): Buffer {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    maxBuffer: 2 ** 31 - 1,
    stdio: ['ignore', output, 'pipe'],
  });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')}: ${error ?? stderr}`);
  return stdout;
}

export interface Cost {
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly megabytes: number;
  readonly output: Buffer;
}

export function timed(folder: string, command: readonly string[], kept: 'pipe' | 'ignore' = 'pipe'): Cost {
  const report = join(folder, 'time.txt');
  const output = run(['time', '-f', '%e %U %S %M', '-o', report, ...command], kept);
  const [seconds = 0, user = 0, system = 0, kibibytes = 0] = words(readFileSync(report, 'utf8')).map(Number);
  return { seconds, cpuSeconds: user + system, megabytes: (kibibytes * 1024) / 1e6, output };
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}
