// Builders that map the settings of a Cinelerra effect to those of ours. Each mapping works in both directions.

import { clamp } from '../../base/numbers.ts';
import type { Size } from '../../project/types.ts';
import type { Attributes } from './tags.ts';
import { printTag, type Tag } from './tags.ts';

export type Values = Readonly<Record<string, number | string | undefined>>;

/** The track's size and sample rate, on which the units of an effect's settings may depend. */
export interface TrackFormat extends Size {
  readonly sampleRate: number;
}

export interface WrittenSettings {
  readonly attributes?: Attributes;
  /** Tags to write after the effect's own tag. */
  readonly tags?: readonly string[];
  readonly text?: string;
  /** Our parameters whose values Cinelerra cannot express. */
  readonly lost?: readonly string[];
}

/** Converts one or more settings between Cinelerra's tags and our parameter values. */
export interface SettingMapping {
  /** `own` is the effect's tag, and `keyframe` holds it with any others. */
  read(own: Tag, format: TrackFormat, keyframe: Tag): Values;
  write(values: Values, format: TrackFormat): WrittenSettings;
}

/** An effect of Cinelerra's, and the effect of ours that it is read as and written from. */
export interface EffectMapping {
  readonly title: string;
  readonly tag: string;
  /** The name of our effect. */
  readonly name: string;
  readonly settings: readonly SettingMapping[];
  /**
   * Attributes that we lack, with the values at which they have no effect. For any other attribute, that value is 0.
   */
  readonly neutral?: Readonly<Record<string, number>>;
  /** Attributes that only tune Cinelerra's algorithm, and so are dropped without a note. */
  readonly ignores?: RegExp;
}

export function effectMapping(
  title: string,
  tag: string,
  name: string,
  settings: readonly SettingMapping[],
  rest: Pick<EffectMapping, 'neutral' | 'ignores'> = {},
): EffectMapping {
  return { title, tag, name, settings, ...rest };
}

type Convert = (value: number, format: TrackFormat) => number;

/** Maps a number through a pair of conversions. If the attribute is absent, our default stays. */
export function mapConverted(ours: string, theirs: string, toOurs: Convert, toTheirs: Convert): SettingMapping {
  return {
    read: (own, format) => (own.word(theirs) === undefined ? {} : { [ours]: toOurs(own.number(theirs, 0), format) }),
    write: (values, format) => ({
      attributes: { [theirs]: Number(toTheirs(Number(values[ours]), format).toFixed(6)) },
    }),
  };
}

export function mapNumber(
  ours: string,
  theirs = ours.toUpperCase().replaceAll('-', '_'),
  factor: number | ((format: TrackFormat) => number) = 1,
  offset = 0,
): SettingMapping {
  const by = (format: TrackFormat): number => (typeof factor === 'number' ? factor : factor(format));
  return mapConverted(
    ours,
    theirs,
    (value, format) => value * by(format) + offset,
    (value, format) => (value - offset) / by(format),
  );
}

/** Maps Cinelerra's numbers to our `choices` by index. A choice that Cinelerra lacks is written as `fallback`. */
export function mapChoice(ours: string, theirs: string, choices: readonly string[], fallback = 0): SettingMapping {
  return {
    read: (own) => ({ [ours]: choices[own.number(theirs, 0)] }),
    write(values) {
      const number = choices.indexOf(String(values[ours]));
      return number < 0 ? { attributes: { [theirs]: fallback }, lost: [ours] } : { attributes: { [theirs]: number } };
    },
  };
}

/** Maps a switch that Cinelerra stores as the presence of a tag. */
export function mapFlag(ours: string): SettingMapping {
  const name = ours.toUpperCase();
  return {
    read: (_own, _format, keyframe) => ({ [ours]: Number(keyframe.has(name)) }),
    write: (values) => ({ tags: values[ours] ? [printTag(name)] : [] }),
  };
}

/** Maps a number that Cinelerra stores as a fraction. Early versions omit the denominator. */
export function mapFraction(ours: string, numerator: string): SettingMapping {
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
export function mapColour(ours: string, theirs: readonly string[], full: number): SettingMapping {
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
export function mapConstants(values: Values): SettingMapping {
  return { read: () => values, write: () => ({}) };
}
