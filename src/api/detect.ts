import { shortPath } from '../base/folders.ts';
import type { OptionType, TimeRange } from '../base/option-types.ts';
import { oneOf, RANGE } from '../base/option-types.ts';
import { detect as search } from '../detect/detect.ts';
import type { Detection, DetectionSettings } from '../detect/options.ts';
import { DETECTIONS, detectionSetting } from '../detect/options.ts';
import { openFiles } from '../formats/open.ts';
import { rangeToRender } from '../render/options/range.ts';
import type { RenderSource } from '../render/options/requests.ts';
import type { Range } from '../time/flicks.ts';
import type { Call } from './call.ts';
import { withCall, withLibraryErrors } from './call.ts';
import { inputName, readOptions } from './options.ts';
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

export async function openForDetection(file: string, what: Detection, call: Call): Promise<RenderSource> {
  const withSound = what === 'silence' || what === 'ads';
  const opened = await openFiles(call.engine, [file], { ...call.watch('Indexing'), withSound });
  call.warn(opened.warnings);
  return { ...opened, file, name: shortPath(file) };
}

export type SearchSettings = DetectionSettings & { readonly range?: string | undefined };

export function searchIn(
  { document, resolvedMedia, name }: RenderSource,
  what: Detection,
  { range, threshold, level, shortest, spot }: SearchSettings,
  call: Call,
): Promise<readonly Range[]> {
  const searched = { project: document.project, resolvedMedia, name, range: rangeToRender(document, range, name) };
  return search(call.engine, what, { ...searched, threshold, level, shortest, spot }, call.watch('Searching'));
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
    const settings = readOptions(options, OWN_TYPES);
    return withCall(options, async (call) => {
      const opened = await (typeof source === 'string'
        ? openForDetection(inputName(source, options), what, call)
        : snapshotOf(source));
      return (await searchIn(opened, what, settings, call)).map(inSeconds);
    });
  });
}
