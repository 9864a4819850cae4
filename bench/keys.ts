import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { quote } from '../src/base/command-line.ts';
import { CUTTY, run } from './programs.ts';
import type { Bench, Line, Row } from './row.ts';
import { figure, median, verdict } from './row.ts';
import { SixelTerminal, sixelsIn } from './sixel-terminal.ts';

const PRESSES = 30;
/** With rows taken from each track, eight tracks fit on the screen. */
const LOWER_TRACKS = ':height down\r';
const SCREEN_UPDATED = '\x1b[?2026l';

/** That many clips on each of two tracks, half a second each. */
export function projectOf({ folder, sources }: Bench, clips: number): string {
  const path = join(folder, `keys-${clips}.cutty`);
  rmSync(path, { force: true });
  const tenTimes = ['copy start-end', '9 paste end'];
  const lines = [
    `load ${quote(sources.clip('a'))}`,
    'keep 0-15f',
    ...Array.from({ length: Math.log10(clips) }, () => tenTimes).flat(),
  ];
  run([...CUTTY, 'edit', path, '-c', ...lines, `seek ${clips / 4}`]);
  return path;
}

/** Eight tracks of thirty clips, all of which can be seen at once. */
function crowdedProjectOf({ folder, sources }: Bench): string {
  const path = join(folder, 'keys-crowded.cutty');
  rmSync(path, { force: true });
  const load = `load --as tracks ${quote(sources.clip('a'))}`;
  const lines = [load, load, load, load, 'keep 0-15f', 'copy start-end', '29 paste end', 'seek 2'];
  run([...CUTTY, 'edit', path, '-c', ...lines]);
  return path;
}

/** Milliseconds from each key to the screen's next update. */
async function latencies(project: string, keys: readonly string[], firstKeys = ''): Promise<number[]> {
  const terminal = new SixelTerminal([...CUTTY, project], 160, 48);
  await terminal.until((output) => sixelsIn(output).length > 0);
  terminal.type(firstKeys);
  await setTimeout(1500);
  const times: number[] = [];
  for (let press = 0; press < PRESSES; press++) {
    const pressed = performance.now();
    terminal.type(keys[press % keys.length] ?? '');
    await terminal.until((output) => output.includes(SCREEN_UPDATED));
    times.push(performance.now() - pressed);
    // Pictures that are still on their way must not pass for the next answer.
    do terminal.output = '';
    while (await setTimeout(300).then(() => terminal.output !== ''));
  }
  terminal.type('qn');
  await setTimeout(300);
  await terminal.close();
  return times;
}

export const keysRow: Row = async (bench) => {
  const [few, many] = [projectOf(bench, 10), projectOf(bench, 10_000)];
  const lines: Line[] = [];
  const works = [
    ['move the playhead', ['1'], 16],
    ['cut a clip out, or undo that', ['ex', 'z'], 80],
  ] as const;
  for (const [what, keys, most] of works) {
    const [small, large] = [median(await latencies(few, keys)), median(await latencies(many, keys))];
    const crowded = median(await latencies(crowdedProjectOf(bench), keys, LOWER_TRACKS));
    lines.push(
      [`${what}, 10 clips`, figure(small, 'ms'), '', '', verdict(small <= most, `≤ ${most} ms`)],
      [
        `${what}, 8 tracks of 30 visible clips`,
        figure(crowded, 'ms'),
        '',
        '',
        verdict(crowded <= most, `≤ ${most} ms`),
      ],
      [
        `${what}, 10,000 clips`,
        figure(large, 'ms'),
        '',
        `${(large / small).toFixed(2)}×`,
        verdict(large <= 2 * small, '≤ 2× that at 10'),
      ],
    );
  }
  return lines;
};
