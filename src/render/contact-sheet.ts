import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { clamp } from '../base/numbers.ts';
import type { DetectRequest } from '../detect/detect.ts';
import type { Engine, TaskOptions } from '../engine/types.ts';
import { wholePicture } from '../engine/whole-picture.ts';
import { assumedMedia } from '../formats/assumed.ts';
import { planAround } from '../plan/plan.ts';
import { gridFor, tiledProject } from '../plan/tiles.ts';
import { DEFAULT_FORMAT } from '../project/defaults.ts';
import type { Project } from '../project/types.ts';
import type { Range } from '../time/flicks.ts';
import { earlier, flicks, lengthOf, plus, SECOND, ZERO } from '../time/flicks.ts';
import { printClock } from '../time/print.ts';
import { floorTo, startOfUnit } from '../time/rate.ts';
import { displaySizeOf, imageEncodingFor } from './output/images.ts';

const TILE_WIDTH = 320;

/**
 * A project that tiles one captioned picture from each range. The pictures are made one at a time, so that only one
 * decoder runs.
 */
export async function contactSheet(
  engine: Engine,
  { project, resolvedMedia }: Pick<DetectRequest, 'project' | 'resolvedMedia'>,
  found: readonly Range[],
  folder: string,
  watch: TaskOptions,
): Promise<Project> {
  const shape = displaySizeOf(project.format);
  const size = {
    width: TILE_WIDTH,
    height: clamp(2 * Math.round((TILE_WIDTH * shape.height) / shape.width / 2), 2, 2 * TILE_WIDTH),
  };
  const tiles = [];
  for (const [index, range] of found.entries()) {
    watch.onProgress?.(index / found.length);
    const time = floorTo(plus(range.start, earlier(SECOND, flicks(lengthOf(range) / 2))), project.format.frameRate);
    const path = join(folder, `${index}.ppm`);
    const request = {
      plan: planAround(project, resolvedMedia, time),
      time,
      span: startOfUnit(1, project.format.frameRate),
      direction: 0,
      quality: 'best',
    } as const;
    writeFileSync(
      path,
      await wholePicture(
        engine,
        { ...request, ...size, form: { kind: 'image', encoding: imageEncodingFor(path) } },
        { signal: watch.signal },
      ),
    );
    const media = assumedMedia({ path, duration: SECOND, video: 1, audio: 0 }, DEFAULT_FORMAT);
    tiles.push({
      edits: [{ media, stream: 0, sourceStart: ZERO, length: SECOND }],
      caption: printClock(range.start, 2),
    });
  }
  const grid = gridFor(tiles.length, Math.min(tiles.length, Math.max(4, Math.ceil(Math.sqrt(tiles.length)))));
  return tiledProject(
    tiles,
    { ...DEFAULT_FORMAT, width: size.width * grid.columns, height: size.height * grid.columns },
    grid,
  );
}
