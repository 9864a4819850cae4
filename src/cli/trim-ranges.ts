// The ranges that a trim is given, by flags and in files.

import { atLine, UsageError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { readText } from '../base/input-file.ts';
import type { NamedRange } from '../editing/keep.ts';
import { without } from '../editing/keep.ts';
import { parseRangeList, resolveListed } from '../formats/range-list.ts';
import { LIST_LIMITS } from '../formats/text-limits.ts';
import type { Range } from '../time/flicks.ts';
import { ZERO } from '../time/flicks.ts';
import type { TimeScale } from '../time/parse.ts';
import { parseRange } from '../time/parse.ts';
import { printClock } from '../time/print.ts';

export interface RangeOptions {
  readonly keep?: readonly string[];
  readonly remove?: readonly string[];
  readonly keepFrom?: string;
  readonly removeFrom?: string;
}

/** `subject` says whose times they are. */
type Resolve = (scale: TimeScale, subject: string) => NamedRange[];

function rangesIn(typed: readonly string[] = [], file?: string): Resolve {
  const name = file === undefined || file === '-' ? 'standard input' : shortPath(file);
  const listed = file === undefined ? [] : parseRangeList(readText(file, LIST_LIMITS), name);
  // A comma is a decimal mark within one range, and parts several.
  const singles = typed.flatMap((text) =>
    text.split('-').length > 2 && text.includes(',') ? text.split(',') : [text],
  );
  return (scale, subject) => [
    ...singles.map((text) => parseRange(text, scale, subject)),
    ...listed.map((range) => {
      try {
        return resolveListed(range, scale, subject);
      } catch (error) {
        throw atLine(name, range.line, error);
      }
    }),
  ];
}

/** Reads the files at once; the times mean something only when the footage is known. */
export function keptRanges(options: RangeOptions): Resolve {
  const [kept, removed] = [rangesIn(options.keep, options.keepFrom), rangesIn(options.remove, options.removeFrom)];
  return (scale, subject) => {
    const chosen = kept(scale, subject);
    const whole: Range = { start: ZERO, end: scale.duration };
    const left = without(chosen.length > 0 ? chosen : [whole], removed(scale, subject));
    if (left.length > 0) return left;
    throw new UsageError(`That removes everything; ${subject} is ${printClock(scale.duration)} long.`);
  };
}
