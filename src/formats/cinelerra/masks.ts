// Reads and writes masks. Cinelerra keyframes all of a track's masks together, and interpolates them linearly.

import { clampToControl } from '../../editing/keyframes.ts';
import { pointsAt, withMask } from '../../editing/masks.ts';
import {
  controlsOf,
  controlValueAt,
  MAX_MASK_POINTS,
  MAX_MASKS,
  POINT_PARTS,
  pointCurveName,
} from '../../project/controls.ts';
import type { Keyframe } from '../../project/curves.ts';
import type { Control } from '../../project/definitions.ts';
import type { Track } from '../../project/types.ts';
import { ZERO } from '../../time/flicks.ts';
import type { Notes } from '../notes.ts';
import { keyframesOf } from './curves.ts';
import { printTag, Tag } from './tags.ts';
import type { Units } from './units.ts';

/** Converts a blur radius. Cinelerra's Gaussian falls to 1/255 at its radius; our radius is two standard deviations. */
export const BLUR_RATIO = 2 / Math.sqrt(2 * Math.log(255));

interface Outline {
  readonly subtracts: boolean;
  readonly value: number;
  readonly feather: number;
  readonly points: readonly (readonly number[])[];
}

function partsOfPoint(point: Tag): number[] {
  const parts = point.text.trim().split(/,\s+|,(?=-)/);
  const numbers = (parts.length === 6 ? parts : point.text.split(',')).map((part) => Number(part.replace(',', '.')));
  if (numbers.length !== 6 || !numbers.every(Number.isFinite))
    throw point.error('a POINT of a mask must be six numbers');
  return numbers;
}

function outlineIn(auto: Tag, number: number): Outline {
  const mask = auto.all('MASK').find((each) => each.number('NUMBER', 0) === number) ?? new Tag('MASK');
  const fader = mask.number('FADER', auto.number('VALUE', 100) * (auto.number('MODE', 1) % 2 === 0 ? -1 : 1));
  const points = mask.all('POINT');
  if (points.length > MAX_MASK_POINTS) throw mask.error(`a mask has at most ${MAX_MASK_POINTS} points`);
  return {
    subtracts: fader >= 0,
    value: Math.abs(fader),
    feather: BLUR_RATIO * Math.abs(mask.number('FEATHER', auto.number('FEATHER', 0))),
    points: points.map(partsOfPoint),
  };
}

export function withMasks(bare: Track, container: Tag, units: Units, notes: Notes): Track {
  const { fallback, keyed } = keyframesOf(container.all('AUTO'), units);
  const autos = keyed.length > 0 ? keyed : fallback ? [{ time: ZERO, tag: fallback }] : [];
  let track = bare;
  for (let number = 1; number <= MAX_MASKS; number++) {
    const drawn = autos
      .map(({ time, tag }) => ({ time, tag, ...outlineIn(tag, number - 1) }))
      .filter(({ points }) => points.length > 0);
    const [first] = drawn;
    if (!first) continue;
    if (first.tag.number('MODE', 1) > 1) notes.add('Masks that only follow their outline are filled on', bare.name);
    if (first.tag.number('APPLY_BEFORE_PLUGINS', 0) && bare.effects.length > 0)
      notes.add('Masks act after the effects, and not before them, on', bare.name);
    const points = Array.from(
      { length: drawn.reduce((most, each) => Math.max(most, each.points.length), 0) },
      (_, index) => index + 1,
    );
    track = withMask(track, number, { subtracts: first.subtracts, points });
    const [controls, curves] = [controlsOf(track), { ...track.curves }];
    const follow = (name: string, levelIn: (outline: Outline) => number): void => {
      const keys = drawn.map(
        (each): Keyframe => ({
          time: each.time,
          value: clampToControl(controls.get(name) as Control, levelIn(each)),
          shape: 'linear',
        }),
      );
      const value = keys[0]?.value ?? 0;
      const moves = keys.some((key) => key.value !== value);
      if (moves || value !== controls.get(name)?.neutral) curves[name] = { value, keys: moves ? keys : [] };
    };
    follow(`mask${number}-value`, ({ value }) => value);
    follow(`mask${number}-feather`, ({ feather }) => feather);
    for (const point of points)
      for (const [index, part] of POINT_PARTS.entries())
        follow(
          pointCurveName(number, point, part),
          (outline) => (outline.points[point - 1] ?? outline.points.at(-1))?.[index] ?? 0,
        );
    track = { ...track, curves };
  }
  return track;
}

export function printMasks(track: Track, units: Units): string {
  const keyed = Object.entries(track.curves).flatMap(([name, { keys }]) =>
    name.startsWith('mask') ? keys.map(({ time }) => time) : [],
  );
  const autos = [ZERO, ...[...new Set(keyed)].sort((a, b) => a - b)].map((time) => {
    const masks = track.masks.map((mask) => ({
      mask,
      FADER: controlValueAt(track, `mask${mask.number}-value`, time) * (mask.subtracts ? 1 : -1),
      FEATHER: controlValueAt(track, `mask${mask.number}-feather`, time) / BLUR_RATIO,
    }));
    const { FADER = 100, FEATHER = 0 } = masks[0] ?? {};
    const outlines = masks.map(({ mask, ...levels }) =>
      printTag(
        'MASK',
        { NUMBER: mask.number - 1, ...levels },
        pointsAt(track, mask, time).map((point) =>
          printTag('POINT', {}, [point.x, point.y, point.in.x, point.in.y, point.out.x, point.out.y].join(', ')),
        ),
      ),
    );
    return printTag(
      'AUTO',
      { POSITION: units.count(time), MODE: FADER >= 0, VALUE: Math.abs(FADER), FEATHER },
      outlines,
    );
  });
  return printTag('MASKAUTOS', {}, autos);
}
