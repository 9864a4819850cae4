import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { onTestFinished, vi } from 'vitest';
import { PROGRAM, scratch } from './files.ts';

export function eventually(read) {
  return vi.waitUntil(read, { timeout: Number(process.env.CUTTY_TEST_PATIENCE_MS ?? 30_000) * 3, interval: 30 });
}

/** A program beside the test, killed when that ends. */
export function startProgram(program, args, options = {}) {
  const child = spawn(program, args, { cwd: scratch(), ...options, env: { ...process.env, ...options.env } });
  const running = {
    pid: child.pid,
    out: '',
    err: '',
    type: (text) => child.stdin.write(text),
    kill: (signal = 'SIGKILL') => child.kill(signal),
    exited: once(child, 'close').then(([code]) => code),
    says: (wanted) =>
      eventually(() => (running.out + running.err).match(wanted)).catch(() => {
        throw new Error(`Gave up waiting for ${wanted}:\n${running.out}${running.err}`);
      }),
  };
  child.stdout.on('data', (text) => {
    running.out += text;
  });
  child.stderr.on('data', (text) => {
    running.err += text;
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  return running;
}

export function start(args, options = {}) {
  return startProgram(process.execPath, [PROGRAM, ...args], options);
}

/** As `cutty`, while other programs' output goes on being read. */
export async function finish(args, options = {}) {
  const running = start(args, options);
  const status = await running.exited;
  return { status, out: running.out, err: running.err };
}

export function childrenOf(pid) {
  return readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean).map(Number);
}
