// The layers timeline three times over, on two workers with a core each, beside one render on both cores.

import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { layersProject } from './layers.ts';
import { CUTTY, freePort, run, words } from './programs.ts';
import type { Row } from './row.ts';
import { compared, inTurn } from './row.ts';

/** Resolves once it has said that it is ready. */
function started(children: ChildProcess[], [program = '', ...args]: readonly string[], ready: string): Promise<void> {
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'] });
  children.push(child);
  return new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (text) => String(text).includes(ready) && resolve());
    child.on('exit', () => reject(new Error(`${program} ended before it was ready.`)));
  });
}

async function seconds([program = '', ...args]: readonly string[]): Promise<number> {
  const start = performance.now();
  await promisify(execFile)(program, args);
  return (performance.now() - start) / 1000;
}

function framesIn(file: string): number {
  return Number.parseInt(
    String(
      run([
        ...words('ffprobe -v error -select_streams v -count_packets -show_entries stream=nb_read_packets -of csv=p=0'),
        file,
      ]),
    ),
    10,
  );
}

export const farmRow: Row = async (bench) => {
  const { folder, runs } = bench;
  const project = layersProject(bench);
  run([...CUTTY, 'edit', project, '-c', 'select 0-20', 'copy', 'unmark', 'seek end', 'paste', 'seek end', 'paste']);
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const children: ChildProcess[] = [];
  const [farmed, local] = [join(folder, 'farm.mp4'), join(folder, 'local.mp4')];
  const render = (output: string): string[] => [
    ...CUTTY,
    'render',
    project,
    '-o',
    output,
    ...words('--no-audio --overwrite --preset h264-fast'),
  ];
  try {
    await started(
      children,
      ['redis-server', ...words(`--bind 127.0.0.1 --port ${port}`), '--save', ''],
      'Ready to accept',
    );
    for (const core of ['0', '1'])
      await started(
        children,
        ['taskset', '-c', core, ...CUTTY, 'worker', '--farm', url, '--root', folder],
        'is working for',
      );
    const [ours, theirs] = await inTurn(
      runs,
      () => seconds([...render(farmed), '--farm', url]),
      () => seconds(['taskset', '-c', '0,1', ...render(local)]),
    );
    if (framesIn(farmed) !== 1800 || framesIn(local) !== 1800)
      throw new Error('An output does not have its 1800 frames.');
    return [
      compared('two one-core workers (one local render)', 's', ours, theirs, 1.15),
      compared('size of the output', 'MB', [statSync(farmed).size / 1e6], [statSync(local).size / 1e6]),
    ];
  } finally {
    for (const child of children.reverse()) child.kill();
  }
};
