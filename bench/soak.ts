// Half an hour of seeking and playing at random, to show that nothing piles up.

import { randomInt } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { sumOf } from '../src/base/numbers.ts';
import { layersProject } from './layers.ts';
import { CUTTY } from './programs.ts';
import { figure, median, type Row, verdict } from './row.ts';
import { SixelTerminal } from './sixel-terminal.ts';

const MINUTES = 30;
const KEYS = ['3', '6', '\r', '+', '2', '5', '1', '4', '0', '9', '7'];

function familyOf(pid: number): number[] {
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
  return [pid, ...children.flatMap((child) => familyOf(Number(child)))];
}

const MEASURES: readonly (readonly [string, string, (pid: number) => number])[] = [
  [
    'memory',
    'MB',
    (pid) => Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 976.6,
  ],
  ['threads', '', (pid) => readdirSync(`/proc/${pid}/task`).length],
  ['descriptors', '', (pid) => readdirSync(`/proc/${pid}/fd`).length],
];

export const soakRow: Row = async (bench) => {
  const terminal = new SixelTerminal([...CUTTY, layersProject(bench)], 127, 40);
  await terminal.until((output) => output.includes('\x1bP'));
  const samples: number[][] = [];
  for (const end = performance.now() + MINUTES * 60_000; performance.now() < end; ) {
    terminal.type(
      Math.random() < 0.4 ? `:seek ${(Math.random() * 20).toFixed(2)}\r` : (KEYS[randomInt(KEYS.length)] ?? ''),
    );
    await setTimeout(randomInt(30, 1500));
    samples.push(MEASURES.map(([, , measure]) => sumOf(familyOf(terminal.pid), measure)));
  }
  await terminal.close();
  // The first five minutes fill the caches.
  const part = (sixth: number, index: number): number =>
    median(
      samples.slice((sixth * samples.length) / 6, ((sixth + 1) * samples.length) / 6).map((each) => each[index] ?? 0),
    );
  return MEASURES.map(([what, unit], index) => [
    `${what} of the editor and its engine, minutes 5 to 10 and 25 to 30`,
    figure(part(1, index), unit),
    figure(part(5, index), unit),
    `${(part(5, index) / part(1, index)).toFixed(2)}×`,
    verdict(part(5, index) <= 1.05 * part(1, index), '≤ 1.05×'),
  ]);
};
