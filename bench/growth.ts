// The same work at a size and at ten times that.
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { quote } from '../src/base/command-line.ts';
import { projectOf } from './keys.ts';
import { type Cost, CUTTY, FFMPEG, run, timed, words } from './programs.ts';
import { type Bench, figure, type Row, verdict } from './row.ts';

/** A small picture, so that the cost of the structure shows. */
function smallClip(folder: string, seconds: number): string {
  const path = join(folder, `small-${seconds}.${seconds === 10 ? 'mp4' : 'ts'}`);
  const sources = `-f lavfi -i testsrc2=s=320x180:d=10 -f lavfi -i sine=d=10 -c:v libx264 -g 50 -c:a aac`;
  const input =
    seconds === 10
      ? words(sources)
      : ['-stream_loop', String(seconds / 10 - 1), '-i', smallClip(folder, 10), '-c', 'copy'];
  if (!existsSync(path)) run([...FFMPEG, ...input, path]);
  return path;
}

function edited({ folder }: Bench, name: string, lines: readonly string[]): string {
  const path = join(folder, `${name}.cutty`);
  rmSync(path, { force: true });
  run([...CUTTY, 'edit', path, '-c', ...lines]);
  return path;
}

/** Each cut is an undo step, and leaves one more clip on both tracks. */
function cutting({ folder }: Bench, count: number): string[] {
  const [script, project] = [join(folder, 'cuts.txt'), join(folder, 'cuts.cutty')];
  const cuts = Array.from({ length: count }, (_, index) => `cut ${3 * index + 2}f-${3 * index + 3}f`);
  writeFileSync(script, [`load ${quote(smallClip(folder, 3600))}`, ...cuts].join('\n'));
  rmSync(project, { force: true });
  // The footage is indexed first, so that the cuts alone are timed.
  run([...CUTTY, 'info', smallClip(folder, 3600)]);
  return ['edit', project, '--script', script];
}

export const growthRow: Row = async (bench) => {
  const load = `load ${quote(smallClip(bench.folder, 10))}`;
  const rendering = (project: string): string[] => ['render', project, ...words('--mode encode --format y4m -o -')];
  const works: readonly (readonly [string, number, (size: number) => string[]])[] = [
    ['open, cut and save: clips', 20_000, (size) => ['edit', projectOf(bench, size / 2), '-c', 'cut 1-2']],
    ['a script: cuts', 1000, (size) => cutting(bench, size)],
    [
      'render: clips',
      200,
      (size) => rendering(edited(bench, 'clips', [load, 'keep 3f-8f', 'copy start-end', `${size - 1} paste end`])),
    ],
    [
      'render: tracks',
      10,
      (size) => {
        // An opaque track would spare all those under it.
        const fades = Array.from({ length: size }, (_, index) => [`track ${index + 1}`, 'fader 50']);
        return rendering(edited(bench, 'tracks', [`${size} ${load} --as tracks`, ...fades.flat()]));
      },
    ],
    [
      'render: megapixels',
      1,
      (size) => [...rendering(smallClip(bench.folder, 10)), '--size', `${2 * Math.round(667 * Math.sqrt(size))}x`],
    ],
    [
      'index and trim a transport stream: seconds',
      3600,
      (size) => {
        rmSync(join(bench.folder, 'cache'), { recursive: true, force: true });
        return [
          'trim',
          smallClip(bench.folder, size),
          '--remove',
          '11-21',
          '--overwrite',
          '-o',
          join(bench.folder, 'grown.mkv'),
        ];
      },
    ],
  ];
  return works.map(([what, size, command]) => {
    const [small, large] = [size, 10 * size].map((each) =>
      timed(bench.folder, [...CUTTY, ...command(each)], 'ignore'),
    ) as [Cost, Cost];
    const growth = [large.seconds / small.seconds, large.megabytes / small.megabytes];
    return [
      `${what}, ${size} and ten times that`,
      ...[small, large].map(({ seconds, megabytes }) => `${figure(seconds, 's')}, ${figure(megabytes, 'MB')}`),
      growth.map((ratio) => `${ratio.toFixed(1)}×`).join(', '),
      verdict(Math.max(...growth) <= 10, '≤ 10×'),
    ];
  });
};
