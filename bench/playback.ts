import { setTimeout } from 'node:timers/promises';
import { layersProject } from './layers.ts';
import { CUTTY, FFMPEG, timed, words } from './programs.ts';
import type { Line, Row } from './row.ts';
import { compared, figure, inTurn, median, verdict } from './row.ts';
import { SixelTerminal, sixelsIn } from './sixel-terminal.ts';

const RATE = 30;
/** This window gives the monitor 640×360 pixels. */
const WINDOW = [127, 40] as const;
const SEEKS = [3.9, 15.3, 7.5, 19.2, 1.1, 13.9, 5.7];

async function opened(project: string): Promise<SixelTerminal> {
  const terminal = new SixelTerminal([...CUTTY, project], ...WINDOW);
  await terminal.until((output) => sixelsIn(output).length > 0);
  await setTimeout(2500);
  return terminal;
}

async function closed(terminal: SixelTerminal): Promise<void> {
  terminal.type('q');
  await setTimeout(300);
  await terminal.close();
}

/** Pictures a second while playing for that long, once it is under way; and their size. */
async function played(project: string, before: string, key: string, seconds: number): Promise<[number, string]> {
  const terminal = await opened(project);
  terminal.type(before);
  await setTimeout(1500);
  terminal.type(key);
  await terminal.until((output) => sixelsIn(output).length > 1);
  terminal.output = '';
  await setTimeout(seconds * 1000);
  const pictures = sixelsIn(terminal.output);
  await closed(terminal);
  return [
    pictures.length / seconds,
    /^"1;1;(\d+);(\d+)/
      .exec(pictures.at(-1) ?? '')
      ?.slice(1)
      .join('×') ?? '',
  ];
}

async function seekTimes(clip: string): Promise<number[]> {
  const terminal = await opened(clip);
  const times = [];
  for (const at of SEEKS) {
    terminal.type(`:seek ${at}`);
    await setTimeout(500);
    const pressed = performance.now();
    terminal.type('\r');
    await terminal.until((output) => sixelsIn(output).length > 0);
    times.push(performance.now() - pressed);
  }
  await closed(terminal);
  return times;
}

export const playbackRow: Row = async (bench) => {
  const clip = bench.sources.clip('a');
  const project = layersProject(bench);
  const [forward, backward] = await inTurn(
    bench.runs,
    () => played(project, '', '3', 19),
    () => played(clip, ':seek 19\r', '6', 17),
  );
  const line = (what: string, results: readonly (readonly [number, string])[]): Line => {
    const dropped = Math.max(0, 100 * (1 - median(results.map(([rate]) => rate)) / RATE));
    return [`${what}, ${results[0]?.[1]}: frames dropped`, figure(dropped, '%'), '', '', verdict(dropped < 1, '< 1%')];
  };
  const theirs = SEEKS.map(
    (at) =>
      1000 *
      timed(bench.folder, [...FFMPEG, '-ss', String(at), '-i', clip, ...words('-frames:v 1 -an -f null -')]).seconds,
  );
  return [
    line('layers', forward),
    line('one layer in reverse', backward),
    compared('a seek (ffmpeg -ss)', 'ms', await seekTimes(clip), theirs, 1),
  ];
};
