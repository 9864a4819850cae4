// The types of commands' arguments.
import { UsageError } from '../base/errors.ts';
import { expandHome } from '../base/folders.ts';
import { listed } from '../base/words.ts';
import { timeScaleOf } from '../project/timeline.ts';
import { type Flicks, flicks, type Range } from '../time/flicks.ts';
import { parseRange, parseTime } from '../time/parse.ts';
import { roundTo } from '../time/rate.ts';
import { completePath } from './folder-listing.ts';
import type { EditorState } from './state.ts';

export interface ValueType<T> {
  /** How usage lines show it. */
  readonly label: string;
  readonly parse: (word: string, state: EditorState) => T;
  readonly complete?: (prefix: string) => readonly string[];
}

export function text(label: string, suggestions?: () => readonly string[]): ValueType<string> {
  return {
    label,
    parse: (word) => word,
    complete: (prefix) => suggestions?.().filter((each) => each.startsWith(prefix)) ?? [],
  };
}

export function choice<const T extends string>(...choices: readonly T[]): ValueType<T> {
  return {
    ...text(choices.join('|'), () => choices),
    parse(word) {
      const chosen = choices.find((each) => each === word.toLowerCase());
      if (chosen === undefined) throw new UsageError(`"${word}" is not one of ${listed(choices)}.`);
      return chosen;
    },
  };
}

export function number(label: string, lowest: number, highest: number, whole = false): ValueType<number> {
  return {
    label,
    parse(word) {
      const value = /^[-+]?(\d+[.,]?\d*|[.,]\d+)$/.test(word) ? Number(word.replace(',', '.')) : Number.NaN;
      if (value >= lowest && value <= highest && (!whole || Number.isInteger(value))) return value;
      throw new UsageError(
        `${label} must be a ${whole ? 'whole ' : ''}number from ${lowest} to ${highest}, not "${word}".`,
      );
    },
  };
}

export const path: ValueType<string> = { label: 'FILE', parse: expandHome, complete: completePath };

/** With a sign, it counts from the playhead. */
export const time: ValueType<Flicks> = {
  ...text('TIME', () => ['start', 'end']),
  parse(word, { project, cursor }) {
    const scale = timeScaleOf(project);
    if (!/^[-+]./.test(word)) return parseTime(word, scale);
    const distance = parseTime(word.slice(1), { ...scale, grid: undefined }) * (word.startsWith('-') ? -1 : 1);
    return roundTo(flicks(Math.max(0, cursor.playhead + distance)), scale.grid ?? scale.frameRate);
  },
};

export const range: ValueType<Range> = {
  label: 'A-B',
  parse: (word, { project }) => parseRange(word, timeScaleOf(project), 'the timeline'),
};

/** By name, or by number from the top. Gives its index. */
export const track: ValueType<number> = {
  label: 'TRACK',
  parse(word, { project: { tracks } }) {
    const named = tracks.findIndex(({ name }) => name.toLowerCase() === word.toLowerCase());
    const index = named < 0 && /^\d+$/.test(word) ? Number(word) - 1 : named;
    if (tracks[index]) return index;
    throw new UsageError(`There is no track "${word}"; give its name, or its number from 1 to ${tracks.length}.`);
  },
};
