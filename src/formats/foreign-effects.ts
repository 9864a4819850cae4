// Loads the lists of FFmpeg filters and LADSPA plugins from the engine. That is slow, so it is done on demand.
import { memoized } from '../base/memo.ts';
import type { ForeignFamily } from '../effects/foreign.ts';
import { declareForeign } from '../effects/foreign.ts';
import { OldRuntime } from '../engine/libraries.ts';
import type { Engine } from '../engine/types.ts';
import { NO_RESOLVED_MEDIA } from '../project/defaults.ts';
import type { EffectDefinition } from '../project/definitions.ts';
import type { ResolvedMedia } from '../project/types.ts';

const loadedBy = memoized((_engine: Engine) => new Map<ForeignFamily, readonly EffectDefinition[]>());

/** The effects of the `wanted` families, and of any family that this engine has loaded before. */
export async function foreignEffects(
  engine: Engine | undefined,
  wanted: readonly (ForeignFamily | undefined)[],
): Promise<ResolvedMedia['foreign']> {
  if (!engine) return NO_RESOLVED_MEDIA.foreign;
  const loaded = loadedBy(engine);
  for (const family of new Set(wanted)) {
    if (!family || loaded.has(family)) continue;
    // If a plugin crashes while it loads, its family is left empty and the others still load.
    const described = await engine.run('foreignEffects', { family }).catch((error: unknown) => {
      if (error instanceof OldRuntime) throw error;
      return [];
    });
    loaded.set(
      family,
      described.map((each) => declareForeign(family, each)),
    );
  }
  return new Map([...loaded.values()].flat().map((each) => [each.name, each]));
}
