import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { freshFolder, succeed } from './files.ts';
import { makeClip } from './numbered.ts';

/** Sixteen seconds of numbered footage that take a while to render, in a folder of their own. */
export function slowProject(...lines) {
  const folder = freshFolder();
  renameSync(makeClip('numbered.mp4', { frames: 400 }), join(folder, 'clip.mp4'));
  succeed(['edit', 'film.cutty', '-c', 'load clip.mp4', 'format --size 576x288', 'attach blur radius=1', ...lines], {
    cwd: folder,
  });
  return { folder, project: join(folder, 'film.cutty'), output: join(folder, 'film.mp4') };
}
