import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { UsageError, UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { clamp } from '../base/numbers.ts';
import { Draft } from '../base/output-file.ts';
import type { DetectRequest } from '../detect/detect.ts';
import { detect } from '../detect/detect.ts';
import type { Detection, DetectionSettings } from '../detect/options.ts';
import { LocalEngine } from '../engine/local.ts';
import type { Engine, TaskOptions } from '../engine/types.ts';
import { wholePicture } from '../engine/whole-picture.ts';
import { assumedMedia } from '../formats/assumed.ts';
import { openFiles } from '../formats/open.ts';
import { mediaPathsOf } from '../formats/resolve-media.ts';
import { planAround } from '../plan/plan.ts';
import { gridFor, tiledProject } from '../plan/tiles.ts';
import { DEFAULT_FORMAT, NO_RESOLVED_MEDIA } from '../project/defaults.ts';
import { hasClips } from '../project/timeline.ts';
import type { Project } from '../project/types.ts';
import { rangeToRender } from '../render/options/range.ts';
import { displaySizeOf, imageEncodingFor } from '../render/output/images.ts';
import type { GraphicsChoice } from '../terminal/capabilities.ts';
import type { Range } from '../time/flicks.ts';
import { earlier, flicks, lengthOf, plus, SECOND, toSeconds, ZERO } from '../time/flicks.ts';
import { printClock } from '../time/print.ts';
import { floorTo, startOfUnit } from '../time/rate.ts';
import { print, printJson, withStatus } from './console.ts';
import { outputFrame } from './frame.ts';

interface DetectOptions extends DetectionSettings {
  readonly json?: boolean;
  readonly range?: string;
  readonly sheet?: string | true;
  readonly overwrite?: boolean;
  readonly graphics: GraphicsChoice;
}

const MAX_TILES = 120;
const TILE_WIDTH = 320;

/**
 * A project that tiles one captioned picture from each range. The pictures are made one at a time, so that only one
 * decoder runs.
 */
async function contactSheet(
  engine: Engine,
  { project, resolvedMedia }: DetectRequest,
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

export function detectIn(what: Detection, file: string, options: DetectOptions): Promise<void> {
  const { json, sheet, overwrite = false, graphics, range: given, threshold, level, shortest, spot } = options;
  if (json && (sheet === true || sheet === '-'))
    throw new UsageError('--json and the sheet would both use standard output; give --sheet a file.');
  if (typeof sheet === 'string') new Draft(imageEncodingFor(sheet) && sheet, { overwrite, inputs: [file] }).discard();
  return withStatus(async (status) => {
    const engine = new LocalEngine();
    const { document, resolvedMedia, warnings } = await openFiles(engine, [file], {
      ...status.watch('Indexing'),
      withSound: what === 'silence' || what === 'ads',
    });
    status.warn(warnings);
    const name = shortPath(file);
    if (sheet && !hasClips(document.project, 'video'))
      throw new UserError(`There is no picture in ${name} for a sheet.`);
    const search = {
      threshold,
      level,
      shortest,
      spot,
      project: document.project,
      resolvedMedia,
      name,
      range: rangeToRender(document, given, name),
    };
    const found = await detect(engine, what, search, status.watch('Searching'));
    status.clear();
    if (json) printJson(found.map(({ start, end }) => ({ start: toSeconds(start), end: toSeconds(end) })));
    else if (sheet !== '-') print(...found.map(({ start, end }) => `${printClock(start)}-${printClock(end)}`));
    if (found.length === 0 && !json) status.tell('Found none.');
    if (!sheet || found.length === 0) return;

    if (found.length > MAX_TILES)
      status.warn([`The sheet has the first ${MAX_TILES} of ${found.length}; --range shows the others.`]);
    const folder = mkdtempSync(join(tmpdir(), 'cutty-sheet-'));
    try {
      const project = await contactSheet(engine, search, found.slice(0, MAX_TILES), folder, status.watch('Drawing'));
      const target = {
        output: sheet === true ? undefined : sheet,
        overwrite,
        graphics,
        inputs: [file, ...mediaPathsOf(document.project, resolvedMedia)],
      };
      await outputFrame(
        engine,
        planAround(project, NO_RESOLVED_MEDIA, ZERO),
        { time: ZERO, span: SECOND },
        target,
        status,
      );
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  });
}
