import { shortPath } from '../base/folders.ts';
import type { OptionType, TimeRange } from '../base/option-types.ts';
import { oneOf, RANGE } from '../base/option-types.ts';
import { detect as search } from '../detect/detect.ts';
import type { Detection } from '../detect/options.ts';
import { DETECTIONS } from '../detect/options.ts';
import { openFiles } from '../formats/open.ts';
import { rangeToRender } from '../render/options/range.ts';
import type { Call } from './call.ts';
import { withCall, withLibraryErrors } from './call.ts';
import { detectionSetting, inputName, readOptions } from './options.ts';
import { snapshotOf } from './project.ts';
import { inSeconds } from './results.ts';
import type { CallOptions, Project, ReadingOptions, SecondsRange } from './types.ts';

interface OwnOptions {
  /** The part to search. By default, everything. */
  readonly range?: TimeRange | undefined;
  /** In percent: for scenes, how much of a change is a cut; otherwise, how much of a black frame may be lit. */
  readonly threshold?: number | undefined;
  /** For silence and ads, the level in dB below which sound counts as silence. */
  readonly level?: number | undefined;
  /** Anything that lasts fewer seconds than this is passed over. */
  readonly shortest?: number | undefined;
  /** For ads, the most seconds that one advertisement lasts. */
  readonly spot?: number | undefined;
}

export interface DetectOptions extends OwnOptions, ReadingOptions, CallOptions {}

const OWN_TYPES = {
  range: RANGE,
  threshold: detectionSetting('threshold'),
  level: detectionSetting('level'),
  shortest: detectionSetting('shortest'),
  spot: detectionSetting('spot'),
} satisfies Record<keyof OwnOptions, OptionType<unknown>>;

async function open(file: string, what: Detection, call: Call): ReturnType<typeof snapshotOf> {
  const withSound = what === 'silence' || what === 'ads';
  const opened = await openFiles(call.engine, [file], { ...call.watch('Indexing'), withSound });
  call.warn(opened.warnings);
  return { ...opened, file, name: shortPath(file) };
}

/**
 * Finds scenes, silence, black or advertising breaks in media or a project. The ranges come in order, and suit a trim's
 * `keep` and `remove`.
 */
export function detect(
  what: Detection,
  source: string | Project,
  options: DetectOptions = {},
): Promise<SecondsRange[]> {
  return withLibraryErrors(async () => {
    oneOf(...DETECTIONS).read(what, 'What to detect');
    const { range, threshold, level, shortest, spot } = readOptions(options, OWN_TYPES);
    return withCall(options, async (call) => {
      const { document, resolvedMedia, name } = await (typeof source === 'string'
        ? open(inputName(source, options), what, call)
        : snapshotOf(source));
      const searched = { project: document.project, resolvedMedia, name, range: rangeToRender(document, range, name) };
      const settings = { threshold, level, shortest, spot };
      return (await search(call.engine, what, { ...searched, ...settings }, call.watch('Searching'))).map(inSeconds);
    });
  });
}
