// The ranges that a trim is given, by flags and in files.

import { atLine, UsageError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { readText } from '../base/input-file.ts';
import type { NamedRange } from '../editing/keep.ts';
import { subtractRanges } from '../editing/keep.ts';
import { parseRangeList, resolveListed } from '../formats/range-list.ts';
import { LIST_LIMITS } from '../formats/text-limits.ts';
import type { Range } from '../time/flicks.ts';
import { ZERO } from '../time/flicks.ts';
import type { TimeScale } from '../time/parse.ts';
import { hasFrameNumber, parseRange } from '../time/parse.ts';
import { printClock } from '../time/print.ts';

export interface RangeOptions {
  readonly keep?: readonly string[];
  readonly remove?: readonly string[];
  readonly keepFrom?: string;
  readonly removeFrom?: string;
}

export interface TypedRanges {
  readonly hasFrameNumbers: boolean;
  /** `subject` names the footage in error messages. */
  resolve(scale: TimeScale, subject: string): NamedRange[];
}

function rangesIn(typed: readonly string[] = [], file?: string): TypedRanges {
  const name = file === undefined || file === '-' ? 'standard input' : shortPath(file);
  const list = file === undefined ? undefined : readText(file, LIST_LIMITS);
  const listed = list === undefined ? [] : parseRangeList(list, name);
  // A comma is a decimal mark inside a single range, and a separator between several.
  const singles = typed.flatMap((text) =>
    text.split('-').length > 2 && text.includes(',') ? text.split(',') : [text],
  );
  const resolve = (scale: TimeScale, subject: string): NamedRange[] => [
    ...singles.map((text) => parseRange(text, scale, subject)),
    ...listed.map((range) => {
      try {
        return resolveListed(range, scale, subject);
      } catch (error) {
        throw atLine(name, range.line, error);
      }
    }),
  ];
  return { hasFrameNumbers: [...typed, list ?? ''].some(hasFrameNumber), resolve };
}

/** Reads the range files at once. The times are resolved later, when the footage is known. */
export function keptRanges(options: RangeOptions): TypedRanges {
  const [kept, removed] = [rangesIn(options.keep, options.keepFrom), rangesIn(options.remove, options.removeFrom)];
  const resolve = (scale: TimeScale, subject: string): NamedRange[] => {
    const chosen = kept.resolve(scale, subject);
    const whole: Range = { start: ZERO, end: scale.duration };
    const left = subtractRanges(chosen.length > 0 ? chosen : [whole], removed.resolve(scale, subject));
    if (left.length > 0) return left;
    throw new UsageError(`That removes everything; ${subject} is ${printClock(scale.duration)} long.`);
  };
  return { hasFrameNumbers: kept.hasFrameNumbers || removed.hasFrameNumbers, resolve };
}
