import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ffmpeg } from './ffmpeg.ts';
import { freshFolder } from './files.ts';
import { numberIn } from './numbered.ts';

/** An X server of its own, with a white ground. */
export async function startXServer(...options) {
  const folder = freshFolder();
  const server = spawn(
    'Xvfb',
    [
      '-displayfd',
      '1',
      '-nolisten',
      'tcp',
      '-noreset',
      '-nocursor',
      '-fbdir',
      folder,
      '-wr',
      '-screen',
      '0',
      '640x480x24',
      ...options,
    ],
    { stdio: ['ignore', 'pipe', 'ignore'] },
  );
  onTestFinished(() => void server.kill());
  const name = `:${String(await once(server.stdout, 'data')).trim()}`;
  const part = (x, y, width, height) =>
    ffmpeg([
      '-f image2 -c:v xwd',
      ['-i', join(folder, 'Xvfb_screen0')],
      `-vf crop=${width}:${height}:${x}:${y} -pix_fmt gray -f rawvideo -`,
    ]).stdout;
  return {
    server,
    name,
    numberAt: (x, y, width, height) => numberIn(part(x, y, width, height), width, height),
    shadesAt: (...place) => [...new Set(part(...place))],
    xrandr: (...args) => execFileSync('xrandr', ['-display', name, ...args]),
  };
}
