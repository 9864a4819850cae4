import { linkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LocalEngine } from '../../src/engine/local.ts';
import { openProject } from '../../src/formats/open.ts';
import { durationOf, placeClips } from '../../src/project/timeline.ts';
import { toSeconds } from '../../src/time/flicks.ts';
import { editorOn } from './engine.ts';
import { freshFolder } from './files.ts';
import { makeClip, numbersOf } from './numbered.ts';
import { rendered } from './renders.ts';

export const engine = new LocalEngine();

/** Of a file that is written first, if `content` is given. */
export function opened(path, content = undefined) {
  if (content !== undefined) writeFileSync(path, content);
  return openProject(path, engine);
}

export function clipsOf({ document }) {
  return document.project.tracks.map(({ edits }) => placeClips(edits));
}

export function secondsOf({ document }) {
  return toSeconds(durationOf(document.project));
}

/** A folder with a.mp4, which shows frames 0 to 99, and b.mp4, which shows 500 to 599. */
export function folderWithClips() {
  const folder = freshFolder();
  folderWithClips.made ??= [makeClip('a.mp4'), makeClip('b.mp4', { first: 500 })];
  for (const [index, name] of ['a.mp4', 'b.mp4'].entries()) linkSync(folderWithClips.made[index], join(folder, name));
  return folder;
}

export async function numbersRendered(path) {
  return numbersOf(await rendered(await editorOn(path), 'out.mkv', '--preset lossless --no-audio'));
}
