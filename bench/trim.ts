import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Cost } from './programs.ts';
import { CUTTY, FFMPEG, run, timed, words } from './programs.ts';
import type { Row } from './row.ts';
import { compared, figure, inTurn, median, verdict } from './row.ts';

const [START, END, RATE] = [17.3, 577.7, 30];

function hashesOf(file: string, from: number): string[] {
  const list = run([...FFMPEG, '-ss', String(from), '-i', file, ...words('-map 0:v -frames:v 30 -f framemd5 -')]);
  return String(list).match(/[0-9a-f]{32}$/gm) ?? [];
}

/** The right number of frames, and the right ones. */
function checkExact(output: string, source: string): void {
  const count = run([
    'ffprobe',
    ...words('-v error -select_streams v -count_packets -show_entries stream=nb_read_packets -of csv=p=0'),
    output,
  ]);
  if (Number(count) !== Math.round((END - START) * RATE)) throw new Error(`The trim has ${Number(count)} frames.`);
  const [ours, theirs] = [hashesOf(output, 500), hashesOf(source, 500 + START)];
  if (ours.length === 0 || ours.join() !== theirs.join()) throw new Error("The trim's frames are not the source's.");
}

export const trimRow: Row = async ({ folder, sources, runs }) => {
  const source = sources.long();
  const output = join(folder, 'trimmed.mp4');
  const afresh = (command: readonly string[]): Cost => {
    for (const path of [output, join(folder, 'cache')]) rmSync(path, { recursive: true, force: true });
    run(['sync']);
    return timed(folder, command);
  };
  const trim = (end: number): Cost => afresh([...CUTTY, 'trim', source, '--keep', `${START}-${end}`, '-o', output]);
  trim(END);
  checkExact(output, source);
  const [ours, theirs] = await inTurn(
    runs,
    () => trim(END),
    () => ({
      ...afresh([...FFMPEG, '-ss', String(START), '-to', String(END), '-i', source, '-c', 'copy', output]),
      syncSeconds: timed(folder, ['sync', output]).seconds,
    }),
  );
  const memory = median(ours.map(({ megabytes }) => megabytes));
  const tenth = trim(77.7).megabytes;
  rmSync(output);
  return [
    compared(
      'exact trim (ffmpeg -c copy, inexact)',
      's',
      ours.map(({ seconds }) => seconds),
      theirs.map(({ seconds }) => seconds),
      3,
    ),
    compared(
      'the same, with the copy on the disk too',
      's',
      ours.map(({ seconds }) => seconds),
      theirs.map(({ seconds, syncSeconds }) => seconds + syncSeconds),
    ),
    [
      'memory',
      figure(memory, 'MB'),
      figure(median(theirs.map(({ megabytes }) => megabytes)), 'MB'),
      '',
      verdict(memory < 400, '< 400 MB'),
    ],
    ['memory, keeping a ninth as much', figure(tenth, 'MB'), '', '', ''],
  ];
};
