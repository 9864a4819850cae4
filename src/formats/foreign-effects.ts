// Asking an engine for the effects that come from elsewhere, which takes too long to do unasked.
import { memoized } from '../base/memo.ts';
import type { ForeignFamily } from '../effects/foreign.ts';
import { declareForeign } from '../effects/foreign.ts';
import type { Engine } from '../engine/types.ts';
import { EMPTY_SHELF } from '../project/defaults.ts';
import type { EffectKind } from '../project/effects.ts';
import type { Shelf } from '../project/types.ts';

const loadedBy = memoized((_engine: Engine) => new Map<ForeignFamily, readonly EffectKind[]>());

/** Those of the families wanted, and of any that this engine was asked for before. */
export async function foreignEffects(
  engine: Engine | undefined,
  wanted: readonly (ForeignFamily | undefined)[],
): Promise<Shelf['foreign']> {
  if (!engine) return EMPTY_SHELF.foreign;
  const loaded = loadedBy(engine);
  for (const family of new Set(wanted)) {
    if (!family || loaded.has(family)) continue;
    // Where a plugin crashes as it is loaded, its family is missing and the rest goes on.
    const described = await engine.run('foreignEffects', family).catch(() => []);
    loaded.set(
      family,
      described.map((each) => declareForeign(family, each)),
    );
  }
  return new Map([...loaded.values()].flat().map((each) => [each.name, each]));
}
