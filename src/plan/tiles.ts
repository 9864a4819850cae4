// Builds a project that shows several pictures side by side.

import { sumOf } from '../base/numbers.ts';
import { findEffectDefinition } from '../effects/catalogue.ts';
import { newEffect } from '../effects/settings.ts';
import { constantCurve } from '../project/curves.ts';
import { EMPTY_PROJECT, emptyTrack, NO_RESOLVED_MEDIA } from '../project/defaults.ts';
import type { EffectDefinition } from '../project/definitions.ts';
import type { Edit, Effect, Format, Project } from '../project/types.ts';
import { flicks, MAX_TIME, ZERO } from '../time/flicks.ts';

const GUTTER = 0.03;

export function gridFor(count: number, columns = Math.ceil(Math.sqrt(count))): { columns: number; rows: number } {
  return { columns, rows: Math.ceil(count / columns) };
}

/** A built-in video effect that covers the whole timeline, with the given settings. */
export function endlessEffect(
  name: string,
  id: number,
  settings: Readonly<Record<string, string | number>> = {},
): Effect {
  const effect = newEffect(findEffectDefinition(NO_RESOLVED_MEDIA, 'video', name) as EffectDefinition, id, {
    start: ZERO,
    end: MAX_TIME,
  });
  const entries = Object.entries(settings);
  return {
    ...effect,
    curves: {
      ...effect.curves,
      ...Object.fromEntries(
        entries.flatMap(([key, value]) => (typeof value === 'number' ? [[key, constantCurve(value)]] : [])),
      ),
    },
    texts: {
      ...effect.texts,
      ...Object.fromEntries(entries.filter((entry): entry is [string, string] => typeof entry[1] === 'string')),
    },
  };
}

/** Each tile is the clips of a track, in the shape of `format`, with its caption in a corner. */
export function tiledProject(
  tiles: readonly { readonly edits: readonly Edit[]; readonly caption: string }[],
  format: Format,
  { columns, rows } = gridFor(tiles.length),
): Project {
  const size = {
    width: Math.max(2, 2 * Math.round(format.width / columns / 2)),
    height: Math.max(2, 2 * Math.round(format.height / columns / 2)),
  };
  const end = flicks(Math.max(0, ...tiles.map(({ edits }) => sumOf(edits, ({ length }) => length))));
  const tracks = tiles.map(({ edits, caption }, index) => ({
    ...emptyTrack('video', caption),
    edits,
    size,
    curves: {
      'projector-x': constantCurve(((index % columns) - (columns - 1) / 2) * size.width),
      'projector-y': constantCurve((Math.floor(index / columns) - (rows - 1) / 2) * size.height),
      'projector-zoom': constantCurve(1 - GUTTER),
    },
    effects: [
      {
        ...endlessEffect('title', index + 1, {
          text: caption,
          justify: 'bottom-left',
          size: 13,
          margin: 4,
          bold: 1,
          outline: size.height / 120,
        }),
        end,
      },
    ],
  }));
  return {
    ...EMPTY_PROJECT,
    format: { ...format, scan: 'progressive', width: size.width * columns, height: size.height * rows },
    tracks,
  };
}
