import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { UsageError, UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { Draft } from '../base/output-file.ts';
import { detect } from '../detect/detect.ts';
import type { Detection, DetectionSettings } from '../detect/options.ts';
import { LocalEngine } from '../engine/local.ts';
import { openFiles } from '../formats/open.ts';
import { mediaPathsOf } from '../formats/resolve-media.ts';
import { planAround } from '../plan/plan.ts';
import { NO_RESOLVED_MEDIA } from '../project/defaults.ts';
import { hasClips } from '../project/timeline.ts';
import { contactSheet } from '../render/contact-sheet.ts';
import { rangeToRender } from '../render/options/range.ts';
import { imageEncodingFor } from '../render/output/images.ts';
import type { GraphicsChoice } from '../terminal/capabilities.ts';
import { SECOND, toSeconds, ZERO } from '../time/flicks.ts';
import { printClock } from '../time/print.ts';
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
