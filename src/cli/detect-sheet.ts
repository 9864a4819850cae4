// Draws what `cutty detect` has found as a contact sheet, in the terminal or to a file.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { Draft } from '../base/output-file.ts';
import { LocalEngine } from '../engine/local.ts';
import { openFiles } from '../formats/open.ts';
import { mediaPathsOf } from '../formats/resolve-media.ts';
import { planAround } from '../plan/plan.ts';
import { NO_RESOLVED_MEDIA } from '../project/defaults.ts';
import { hasClips } from '../project/timeline.ts';
import { contactSheet } from '../render/contact-sheet.ts';
import { imageEncodingFor } from '../render/output/images.ts';
import type { GraphicsChoice } from '../terminal/capabilities.ts';
import type { Range } from '../time/flicks.ts';
import { SECOND, ZERO } from '../time/flicks.ts';
import type { Status } from './console.ts';
import { outputFrame } from './frame.ts';

export interface SheetFlags {
  readonly sheet?: string | true;
  readonly overwrite?: boolean;
  readonly graphics: GraphicsChoice;
}

const MAX_TILES = 120;

/** Checks before the search that a sheet can be made, and returns the function that draws it. */
export async function prepareSheet(
  file: string,
  { sheet, overwrite = false, graphics }: SheetFlags,
  status: Status,
): Promise<(found: readonly Range[]) => Promise<void>> {
  if (typeof sheet === 'string') new Draft(imageEncodingFor(sheet) && sheet, { overwrite, inputs: [file] }).discard();
  const engine = new LocalEngine();
  const { document, resolvedMedia } = await openFiles(engine, [file], {
    ...status.watch('Indexing'),
    withSound: false,
  });
  const { project } = document;
  if (!hasClips(project, 'video')) throw new UserError(`There is no picture in ${shortPath(file)} for a sheet.`);
  const inputs = [file, ...mediaPathsOf(project, resolvedMedia)];
  const target = { output: sheet === true ? undefined : sheet, overwrite, graphics, inputs };

  return async (found) => {
    if (found.length > MAX_TILES)
      status.warn([`The sheet has the first ${MAX_TILES} of ${found.length}; --range shows the others.`]);
    const folder = mkdtempSync(join(tmpdir(), 'cutty-sheet-'));
    try {
      const shown = found.slice(0, MAX_TILES);
      const tiled = await contactSheet(engine, { project, resolvedMedia }, shown, folder, status.watch('Drawing'));
      await outputFrame(
        engine,
        planAround(tiled, NO_RESOLVED_MEDIA, ZERO),
        { time: ZERO, span: SECOND },
        target,
        status,
      );
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  };
}
