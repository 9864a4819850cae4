// Builders that map the settings of a Cinelerra effect to those of ours. Each mapping works in both directions.

import { clamp } from '../../base/numbers.ts';
import type { Size } from '../../project/types.ts';
import type { Attributes } from './tags.ts';
import { printTag, type Tag } from './tags.ts';

export type Values = Readonly<Record<string, number | string | undefined>>;

/** What an effect's units may depend on. */
export interface Stage extends Size {
  readonly sampleRate: number;
}

export interface Written {
  readonly attributes?: Attributes;
  /** Tags to write after the effect's own tag. */
  readonly tags?: readonly string[];
  readonly text?: string;
  /** Our parameters whose values Cinelerra cannot express. */
  readonly lost?: readonly string[];
}

/** Converts one or more settings between Cinelerra's tags and our parameter values. */
export interface Link {
  /** `own` is the effect's tag, and `keyframe` holds it with any others. */
  read(own: Tag, stage: Stage, keyframe: Tag): Values;
  write(values: Values, stage: Stage): Written;
}

/** An effect of Cinelerra's, and the effect of ours that it is read as and written from. */
export interface Counterpart {
  readonly title: string;
  readonly tag: string;
  /** The name of our effect. */
  readonly name: string;
  readonly links: readonly Link[];
  /**
   * Attributes that we lack, with the values at which they have no effect. For any other attribute, that value is 0.
   */
  readonly idle?: Readonly<Record<string, number>>;
  /** Attributes that only tune Cinelerra's algorithm, and so are dropped without a note. */
  readonly ignores?: RegExp;
}

export function counterpart(
  title: string,
  tag: string,
  name: string,
  links: readonly Link[],
  rest: Pick<Counterpart, 'idle' | 'ignores'> = {},
): Counterpart {
  return { title, tag, name, links, ...rest };
}

type Convert = (value: number, stage: Stage) => number;

/** Maps a number through a pair of conversions. If the attribute is absent, our default stays. */
export function converted(ours: string, theirs: string, toOurs: Convert, toTheirs: Convert): Link {
  return {
    read: (own, stage) => (own.word(theirs) === undefined ? {} : { [ours]: toOurs(own.number(theirs, 0), stage) }),
    write: (values, stage) => ({ attributes: { [theirs]: Number(toTheirs(Number(values[ours]), stage).toFixed(6)) } }),
  };
}

export function scaled(
  ours: string,
  theirs = ours.toUpperCase().replaceAll('-', '_'),
  factor: number | ((stage: Stage) => number) = 1,
  offset = 0,
): Link {
  const by = (stage: Stage): number => (typeof factor === 'number' ? factor : factor(stage));
  return converted(
    ours,
    theirs,
    (value, stage) => value * by(stage) + offset,
    (value, stage) => (value - offset) / by(stage),
  );
}

/** Maps Cinelerra's numbers to our `choices` by index. A choice that Cinelerra lacks is written as `fallback`. */
export function chosen(ours: string, theirs: string, choices: readonly string[], fallback = 0): Link {
  return {
    read: (own) => ({ [ours]: choices[own.number(theirs, 0)] }),
    write(values) {
      const number = choices.indexOf(String(values[ours]));
      return number < 0 ? { attributes: { [theirs]: fallback }, lost: [ours] } : { attributes: { [theirs]: number } };
    },
  };
}

/** Maps a switch that Cinelerra stores as the presence of a tag. */
export function flagged(ours: string): Link {
  const name = ours.toUpperCase();
  return {
    read: (_own, _stage, keyframe) => ({ [ours]: Number(keyframe.has(name)) }),
    write: (values) => ({ tags: values[ours] ? [printTag(name)] : [] }),
  };
}

/** Maps a number that Cinelerra stores as a fraction. Early versions omit the denominator. */
export function divided(ours: string, numerator: string): Link {
  return {
    read: (own) => ({ [ours]: own.number(numerator, 1) / (own.number('DENOM', 1) || 1) }),
    write: (values) => ({ attributes: { [numerator]: values[ours], DENOM: 1 } }),
  };
}

export function hexOf(parts: readonly number[]): string {
  // The alpha digits are left out of an opaque colour.
  return `#${parts
    .filter((part, index) => index < 3 || part < 254.5)
    .map((part) => clamp(Math.round(part), 0, 255).toString(16).padStart(2, '0'))
    .join('')}`;
}

export function partsOfHex(colour: Values[string]): number[] {
  return [1, 3, 5, 7].map((at) => Number.parseInt(`${colour}ff`.slice(at, at + 2), 16));
}

/** Maps a colour that Cinelerra stores as red, green, blue and perhaps alpha, each from 0 to `full`. */
export function coloured(ours: string, theirs: readonly string[], full: number): Link {
  return {
    read: (own) =>
      own.word(theirs[0] ?? '') === undefined
        ? {}
        : { [ours]: hexOf(theirs.map((name) => (own.number(name, full) * 255) / full)) },
    write: (values) => ({
      attributes: Object.fromEntries(
        theirs.map((name, index) => [name, ((partsOfHex(values[ours])[index] ?? 0) * full) / 255]),
      ),
    }),
  };
}

/** Settings of ours that Cinelerra's effect implies. */
export function implied(values: Values): Link {
  return { read: () => values, write: () => ({}) };
}
