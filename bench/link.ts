import { setTimeout as sleep } from 'node:timers/promises';
import { CUTTY, MPV, words } from './programs.ts';
import type { Row } from './row.ts';
import { figure, inTurn, median, verdict } from './row.ts';
import { SixelTerminal, sixelsIn } from './sixel-terminal.ts';
import type { SlowSsh } from './slow-ssh.ts';
import { startSlowSsh } from './slow-ssh.ts';

const SHAPE = { bitsPerSecond: 2e6, roundTripMs: 50 };
const PLAYED_MS = 6000;
/** A player that is still drawing this long after the stop is not waited for. */
const LONGEST_WAIT_MS = 30_000;

interface Played {
  readonly rate: number;
  readonly width: number;
  readonly stopMs: number;
}

async function untilQuiet(terminal: SixelTerminal): Promise<number> {
  const start = performance.now();
  const QUIET_MS = 500;
  for (
    let length = -1;
    length !== terminal.output.length && performance.now() - start < LONGEST_WAIT_MS;
    await sleep(QUIET_MS)
  )
    length = terminal.output.length;
  return performance.now() - start - QUIET_MS;
}

/** A picture may come in several pieces, which one synchronised update holds together. */
async function watch(terminal: SixelTerminal, extraMs: number): Promise<Omit<Played, 'stopMs'>> {
  await sleep(1000);
  terminal.output = '';
  await sleep(PLAYED_MS + extraMs);
  const pictures = terminal.output.split('\x1b[?2026h').filter((part) => sixelsIn(part).length > 0);
  // Most pieces are only the part that has changed.
  const widths = sixelsIn(pictures.slice(-10).join('')).map((body) => Number(/^"\d+;\d+;(\d+)/.exec(body)?.[1]));
  return { rate: (1000 * pictures.length) / (PLAYED_MS + extraMs), width: Math.max(...widths) };
}

async function playWithCutty(ssh: SlowSsh, clip: string, extraMs: number): Promise<Played> {
  const terminal = new SixelTerminal(ssh.remotely([...CUTTY, clip]), 160, 48);
  await terminal.until((output) => sixelsIn(output).length > 0);
  await untilQuiet(terminal);
  terminal.type('3');
  const seen = await watch(terminal, extraMs);
  const start = performance.now();
  terminal.type('0');
  await terminal.until((output) => output.includes('■'));
  const stopMs = performance.now() - start;
  await terminal.close();
  return { ...seen, stopMs };
}

async function playWithMpv(ssh: SlowSsh, clip: string): Promise<Played> {
  const options = words('--vo=sixel --vo-sixel-width=640 --vo-sixel-height=360');
  const terminal = new SixelTerminal(ssh.remotely([...MPV, ...options, clip]), 160, 48);
  await terminal.until((output) => sixelsIn(output).length > 0);
  await sleep(PLAYED_MS);
  const rate = (1000 * (sixelsIn(terminal.output).length - 1)) / PLAYED_MS;
  terminal.type(' ');
  const stopMs = await untilQuiet(terminal);
  await terminal.close();
  return { rate, width: 640, stopMs };
}

export const linkRow: Row = async ({ folder, sources, runs }) => {
  const clip = sources.clip('b');
  const ssh = await startSlowSsh(folder, SHAPE);
  let round = 0;
  // The stop falls at another moment of a picture each time.
  const [ours, theirs] = await inTurn(
    runs,
    () => playWithCutty(ssh, clip, 37 * round++),
    () => playWithMpv(ssh, clip),
  );
  ssh.close();
  const both = (what: keyof Played, unit: string): string[] =>
    [ours, theirs].map((played) => figure(median(played.map((each) => each[what])), unit));
  const slowest = Math.max(...ours.map(({ stopMs }) => stopMs));
  const allowed = SHAPE.roundTripMs + 150;
  return [
    [
      'pictures a second (mpv)',
      ...both('rate', 'fps'),
      '',
      verdict(median(ours.map(({ rate }) => rate)) >= 12, '≥ 12'),
    ],
    ['their width at the end', ...both('width', 'pixels')],
    ['from the stop key to its effect', ...both('stopMs', 'ms')],
    ['the slowest of those', figure(slowest, 'ms'), '', '', verdict(slowest <= allowed, `≤ ${allowed} ms`)],
  ];
};
