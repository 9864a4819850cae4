// The types of commands' arguments.
import { UsageError } from '../../../base/errors.ts';
import { expandHome } from '../../../base/folders.ts';
import { foldName } from '../../../base/words.ts';
import { gridOf, timeScaleOf } from '../../../project/timeline.ts';
import type { Project } from '../../../project/types.ts';
import { type Flicks, flicks, later, plus, type Range, ZERO } from '../../../time/flicks.ts';
import type { TimeScale } from '../../../time/parse.ts';
import { parseRange, parseTime } from '../../../time/parse.ts';
import type { Rate } from '../../../time/rate.ts';
import { parseRatioOf, roundTo } from '../../../time/rate.ts';
import { completePath } from '../../core/folder-listing.ts';
import type { EditorState } from '../../core/state.ts';
import { focusedSource } from '../../core/state.ts';
import type { ValueTypeIn } from '../../core/value-types.ts';

export type ValueType<T> = ValueTypeIn<EditorState, T>;

export function text(label: string, suggestions?: (state: EditorState) => readonly string[]): ValueType<string> {
  return {
    label,
    parse: (word) => word,
    complete: (prefix, state) => suggestions?.(state).filter((each) => each.startsWith(prefix)) ?? [],
  };
}

export const path: ValueType<string> = { label: 'FILE', parse: expandHome, complete: completePath };

/** Accepts one of `words`, or else a value of the `other` type. */
export function either<const A extends string, B>(words: readonly A[], other: ValueType<B>): ValueType<A | B> {
  return {
    label: [other.label, ...words].join('|'),
    parse: (word, state) => words.find((each) => each === word.toLowerCase()) ?? other.parse(word, state),
    complete: (prefix, state) => [
      ...words.filter((each) => each.startsWith(prefix)),
      ...(other.complete?.(prefix, state) ?? []),
    ],
  };
}

function scaleOf(state: EditorState): TimeScale {
  return timeScaleOf(focusedSource(state).project, state.view.preferences['frames-per-foot']);
}

/** A length of time with its sign, exactly as typed. */
export const offset: ValueType<Flicks> = {
  label: 'TIME',
  parse: (word, state) =>
    flicks(
      parseTime(word.replace(/^[-+]/, ''), { ...scaleOf(state), grid: undefined }) * (word.startsWith('-') ? -1 : 1),
    ),
};

/** A signed length of time, rounded to whole frames or samples. */
export const distance: ValueType<Flicks> = {
  label: 'TIME',
  parse: (word, state) => roundTo(offset.parse(word, state), gridOf(focusedSource(state).project)),
};

/** A point in time. With a sign it counts from the playhead; after an @ comes a label's name or number. */
export const time: ValueType<Flicks> = {
  ...text('TIME', (state) => [
    'start',
    'end',
    ...focusedSource(state).project.labels.flatMap(({ name }) => (name ? [`@${name}`] : [])),
  ]),
  parse(word, state) {
    const { project, cursor } = focusedSource(state);
    if (word.startsWith('@')) return byNameOrNumber(project.labels, word.slice(1), 'label').item.time;
    if (!/^[-+]./.test(word)) return parseTime(word, scaleOf(state));
    return roundTo(later(plus(cursor.playhead, offset.parse(word, state)), ZERO), gridOf(project));
  },
};

export const range: ValueType<Range> = {
  label: 'A-B',
  parse: (word, state) =>
    parseRange(word, scaleOf(state), state.view.focus === 'viewer' ? "the viewer's footage" : 'the timeline'),
};

/** Finds an item by its name, or by its number counted from 1. */
export function byNameOrNumber<T extends { readonly name: string }>(
  items: readonly T[],
  word: string,
  noun: string,
): { index: number; item: T } {
  const exact = items.findIndex(({ name }) => name === word);
  const named = exact >= 0 ? exact : items.findIndex(({ name }) => foldName(name) === foldName(word));
  const index = named < 0 && /^\d+$/.test(word) ? Number(word) - 1 : named;
  const item = items[index];
  if (item) return { index, item };
  throw new UsageError(
    `There is no ${noun} "${word}"${items.length > 0 ? `; give its name, or its number from 1 to ${items.length}` : ''}.`,
  );
}

/** A track's name or its number from the top, parsed to the track's index. */
export const track: ValueType<number> = {
  ...text('TRACK', ({ document: { project } }) => project.tracks.map(({ name }) => name)),
  parse: (word, { document: { project } }) => byNameOrNumber(project.tracks, word, 'track').index,
};

/** A word that means the track at `index` and no other, whatever the tracks are named. */
export function trackWord({ tracks }: Project, index: number): string {
  let word = String(index + 1);
  while (tracks.some(({ name }) => foldName(name) === word)) word = `0${word}`;
  return word;
}

export const rate: ValueType<Rate> = {
  ...text('RATE', () => ['23.976', '24', '25', '29.97', '30', '50', '59.94', '60']),
  parse: (word) => parseRatioOf(word, 'A frame rate', 0.01, 1000),
};
