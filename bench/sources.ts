import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { FFMPEG, run, words } from './programs.ts';

/** Grain keeps generated footage about as costly to decode as a camera's. */
const GENERATED = ['testsrc2=s=960x540:r=30,noise=alls=12:allf=t', 'mandelbrot=s=960x540:r=30,noise=alls=8:allf=t'];
const TONE = ['-f', 'lavfi', '-i', 'sine=440:r=48000'];

/** The clips that the rows work on. Each is made once; one that is in the folder already is used as it is. */
export class Sources {
  constructor(
    private readonly folder: string,
    private readonly footage: readonly string[],
  ) {
    mkdirSync(folder, { recursive: true });
  }

  /** 20 s of 1080p30 H.264 with B-frames, a keyframe every 2 s, and stereo AAC. */
  clip(name: 'a' | 'b'): string {
    const index = name === 'a' ? 0 : 1;
    const given = this.footage[index] ?? this.footage[0];
    const input = given ? ['-stream_loop', '-1', '-i', given] : ['-f', 'lavfi', '-i', GENERATED[index] ?? ''];
    return this.made(`${name}.mp4`, () => [
      ...input,
      ...TONE,
      ...words(`-map 0:v:0 -map 1:a -t 20 -vf fps=30,scale=1920:1080,setsar=1,format=yuv420p
        -c:v libx264 -preset veryfast -b:v 8M -g 60 -keyint_min 60 -sc_threshold 0
        -colorspace bt709 -color_primaries bt709 -color_trc bt709 -ac 2 -c:a aac`),
    ]);
  }

  /** Clip a, repeated for ten minutes. */
  long(): string {
    return this.made('long.mp4', () => [
      '-stream_loop',
      '29',
      '-i',
      this.clip('a'),
      ...TONE,
      ...words('-map 0:v -map 1:a -t 600 -c:v copy -ac 2 -c:a aac'),
    ]);
  }

  private made(name: string, recipe: () => readonly string[]): string {
    const path = join(this.folder, name);
    if (existsSync(path)) return path;
    run([...FFMPEG, ...recipe(), '-f', 'mp4', `${path}.part`]);
    renameSync(`${path}.part`, path);
    return path;
  }
}
