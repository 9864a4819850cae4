// Twenty seconds of 1080p30: a dissolve of four, under a half-size layer at 70%.
import { rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { quote } from '../src/base/command-line.ts';
import { CUTTY, FFMPEG, run, timed, words } from './programs.ts';
import type { Bench, Row } from './row.ts';
import { compared, figure, median, verdict } from './row.ts';

const GRAPH = [
  '[0:v]split[early][late]',
  '[1:v]split=3[coming][rest][inset]',
  '[early]trim=end_frame=240[opening]',
  '[late]trim=start_frame=240:end_frame=360,setpts=PTS-STARTPTS[old]',
  '[coming]trim=start_frame=240:end_frame=360,setpts=PTS-STARTPTS,format=yuva420p,fade=in:0:120:alpha=1[new]',
  '[old][new]overlay[dissolve]',
  '[rest]trim=start_frame=360,setpts=PTS-STARTPTS[ending]',
  '[opening][dissolve][ending]concat=3[ground]',
  '[inset]scale=960:540,format=yuva420p,lut=a=179[small]',
  '[ground][small]overlay=960:0,format=yuv420p',
].join(';');

export function layersProject({ folder, sources }: Bench): string {
  const path = join(folder, 'layers.cutty');
  const [a, b] = [quote(sources.clip('a')), quote(sources.clip('b'))];
  rmSync(path, { force: true });
  const lines = [
    `load ${a}`,
    `load ${b}`,
    'clear 8-28',
    'transition dissolve 4 --at 8',
    `load ${b} --as tracks`,
    'track 2',
    'move-track up',
    'projector top-right --zoom 0.5',
    'fader 70',
    'seek 0',
  ];
  run([...CUTTY, 'edit', path, '-c', ...lines]);
  return path;
}

function commandsFor(
  bench: Bench,
  encoded: boolean,
  output: string,
): Record<'cutty' | 'ffmpeg' | 'melt' | 'decode', string[]> {
  const [a, b] = [bench.sources.clip('a'), bench.sources.clip('b')];
  const inputs = [...FFMPEG, '-t', '12', '-i', a, '-i', b];
  const project = join(bench.folder, 'layers.cutty');
  return {
    cutty: [
      ...CUTTY,
      'render',
      project,
      '--no-audio',
      '--overwrite',
      '-o',
      output,
      ...words(encoded ? '--preset h264-fast' : '--format y4m'),
    ],
    ffmpeg: [
      ...inputs,
      '-filter_complex',
      GRAPH,
      ...words(encoded ? '-an -c:v libx264 -preset veryfast -crf 23' : '-an -f yuv4mpegpipe'),
      output,
    ],
    melt: [
      ...words('melt -profile atsc_1080p_30 -silent'),
      a,
      'in=0',
      'out=359',
      b,
      ...words('in=240 out=599 -mix 120 -mixer luma -track'),
      b,
      ...words('-transition composite a_track=0 b_track=1 geometry=50%/0%:50%x50%:70% fill=1 progressive=1 -consumer'),
      `avformat:${output === '-' ? '/dev/null' : output}`,
      ...words(
        `an=1 real_time=-${availableParallelism()} ${encoded ? 'vcodec=libx264 preset=veryfast crf=23' : 'f=yuv4mpegpipe pix_fmt=yuv420p'}`,
      ),
    ],
    decode: [...inputs, ...words('-map 0:v -map 1:v -f null -')],
  };
}

/** The lowest PSNR of any frame of cutty's against that of ffmpeg's. */
function agreement(bench: Bench): number {
  const files = ['cutty', 'ffmpeg'].map((name) => join(bench.folder, `layers-${name}.y4m`));
  const [ours = '', theirs = ''] = files;
  run(commandsFor(bench, false, ours).cutty);
  run(commandsFor(bench, false, theirs).ffmpeg);
  const report = String(run([...FFMPEG, '-i', ours, '-i', theirs, ...words('-lavfi psnr=stats_file=- -f null -')]));
  for (const file of files) rmSync(file);
  const values = [...report.matchAll(/psnr_avg:([\d.]+)/g)].map(([, value]) => Number(value));
  if (values.length !== 600 || Math.min(...values) < 40)
    throw new Error(`The outputs differ: ${values.length} frames, down to ${Math.min(...values)} dB.`);
  return Math.min(...values);
}

function measured<Name extends string>(
  { folder, runs }: Bench,
  commands: Record<Name, string[]>,
  names: readonly Name[],
): (name: Name, what: 'seconds' | 'megabytes') => number[] {
  const rounds = Array.from(
    { length: runs },
    () => new Map(names.map((name) => [name, timed(folder, commands[name], 'ignore')])),
  );
  return (name, what) => rounds.map((round) => round.get(name)?.[what] ?? Number.NaN);
}

export const layersRow: Row = async (bench) => {
  layersProject(bench);
  const psnr = agreement(bench);
  const of = measured(bench, commandsFor(bench, false, '-'), ['cutty', 'decode', 'ffmpeg', 'melt']);
  const memory = median(of('cutty', 'megabytes'));
  return [
    compared('to raw video (decoding alone)', 's', of('cutty', 'seconds'), of('decode', 'seconds'), 1.15),
    compared('to raw video (ffmpeg)', 's', of('cutty', 'seconds'), of('ffmpeg', 'seconds'), 1),
    compared('to raw video (melt)', 's', of('cutty', 'seconds'), of('melt', 'seconds'), 0.37),
    [
      'memory (ffmpeg)',
      figure(memory, 'MB'),
      figure(median(of('ffmpeg', 'megabytes')), 'MB'),
      '',
      verdict(memory < 350, '< 350 MB'),
    ],
    ['lowest PSNR against ffmpeg', figure(psnr, 'dB')],
  ];
};

export const encodedLayersRow: Row = async (bench) => {
  layersProject(bench);
  const of = measured(bench, commandsFor(bench, true, join(bench.folder, 'layers.mp4')), ['cutty', 'ffmpeg', 'melt']);
  return [
    compared('to x264 (ffmpeg)', 's', of('cutty', 'seconds'), of('ffmpeg', 'seconds'), 1),
    compared('to x264 (melt)', 's', of('cutty', 'seconds'), of('melt', 'seconds')),
  ];
};
