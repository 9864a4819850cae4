// A search whose results are also drawn, as a contact sheet.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { Draft } from '../base/output-file.ts';
import type { Detection } from '../detect/options.ts';
import { mediaPathsOf } from '../formats/resolve-media.ts';
import { planAround } from '../plan/plan.ts';
import { NO_RESOLVED_MEDIA } from '../project/defaults.ts';
import { hasClips } from '../project/timeline.ts';
import { contactSheet } from '../render/contact-sheet.ts';
import { imageEncodingFor } from '../render/output/images.ts';
import { SECOND, ZERO } from '../time/flicks.ts';
import { withCall } from './call.ts';
import { openForDetection, type SearchSettings, searchIn } from './detect.ts';
import { inSeconds } from './results.ts';
import { Still } from './still.ts';
import type { CallOptions, SecondsRange } from './types.ts';

export interface SheetOptions extends SearchSettings, CallOptions {
  /** The image that the sheet is meant for, if any. It is checked before the search, which may be long. */
  readonly output: string | undefined;
  readonly overwrite: boolean;
  /** Called when the search has ended, before the sheet is drawn. */
  readonly onFound: (found: readonly SecondsRange[]) => void;
}

const MAX_TILES = 120;

/** Searches `file` and, if anything is found, lends the sheet to `use`. */
export function withDetectionSheet(
  what: Detection,
  file: string,
  options: SheetOptions,
  use: (sheet: Still) => Promise<void>,
): Promise<void> {
  const { output, overwrite } = options;
  if (output !== undefined) new Draft(imageEncodingFor(output) && output, { overwrite, inputs: [file] }).discard();
  return withCall(options, async (call) => {
    const source = await openForDetection(file, what, call);
    const [{ project }, { resolvedMedia }] = [source.document, source];
    if (!hasClips(project, 'video')) throw new UserError(`There is no picture in ${shortPath(file)} for a sheet.`);
    const found = await searchIn(source, what, options, call);
    call.notify(options.onFound, found.map(inSeconds));
    if (found.length === 0) return;
    if (found.length > MAX_TILES)
      call.warn([`The sheet has the first ${MAX_TILES} of ${found.length}; --range shows the others.`]);
    const folder = mkdtempSync(join(tmpdir(), 'cutty-sheet-'));
    try {
      const shown = found.slice(0, MAX_TILES);
      const tiled = await contactSheet(call.engine, { project, resolvedMedia }, shown, folder, call.watch('Drawing'));
      const inputs = [file, ...mediaPathsOf(project, resolvedMedia)];
      await use(new Still(call, planAround(tiled, NO_RESOLVED_MEDIA, ZERO), { time: ZERO, span: SECOND }, inputs));
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  });
}
