// Turns what a render reports into the library's results, whose times are in seconds.
import type { NamedRange } from '../editing/keep.ts';
import { outputFactsOf } from '../render/output-facts.ts';
import type { RenderRequest } from '../render/render-request.ts';
import type { DryRunReport, RenderOutcome } from '../render/render-run.ts';
import { lengthOf, toSeconds } from '../time/flicks.ts';
import type { RenderedFile, SecondsRange } from './types.ts';

export function inSeconds({ start, end, name }: NamedRange): SecondsRange {
  return { start: toSeconds(start), end: toSeconds(end), ...(name && { name }) };
}

/** `heading` comes first in the report, before what it says of the streams. */
export function renderedFileOf(
  { output, range }: RenderRequest,
  result: DryRunReport & Partial<RenderOutcome>,
  heading: readonly string[],
): RenderedFile {
  return {
    output,
    duration: toSeconds(lengthOf(range)),
    ...outputFactsOf(result),
    report: [...heading, ...result.account, ...result.notices],
  };
}
