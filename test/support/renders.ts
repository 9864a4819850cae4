import { ffmpeg } from './ffmpeg.ts';
import { fresh } from './files.ts';

export function generated(name, source, options) {
  const path = fresh(name);
  ffmpeg([`-f lavfi -i ${source}`, options, [path]]);
  return path;
}

export async function rendered(editor, name, options = '') {
  const path = fresh(name);
  await editor.run(`render ${path} ${options}`);
  return path;
}

export function rawOf(file, pixels) {
  return ffmpeg([['-i', file], `-map 0:v -f rawvideo -pix_fmt ${pixels} -`]).stdout;
}
