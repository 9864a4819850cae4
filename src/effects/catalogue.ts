// Every built-in effect, and looking up an effect's declaration by name.
import type { EffectDefinition } from '../project/definitions.ts';
import type { ResolvedMedia, TrackKind } from '../project/types.ts';
import { COLOUR_EFFECTS } from './colour.ts';
import { DETAIL_EFFECTS } from './detail.ts';
import { GENERATOR_EFFECTS } from './generators.ts';
import { GEOMETRY_EFFECTS } from './geometry.ts';
import { KEYING_EFFECTS } from './keying.ts';
import { MOTION_EFFECTS } from './motion.ts';
import { SOUND_EFFECTS } from './sound.ts';
import { TIME_EFFECTS } from './time.ts';

export const BUILT_IN_EFFECTS: readonly EffectDefinition[] = [
  ...COLOUR_EFFECTS,
  ...KEYING_EFFECTS,
  ...GEOMETRY_EFFECTS,
  ...DETAIL_EFFECTS,
  ...TIME_EFFECTS,
  ...MOTION_EFFECTS,
  ...GENERATOR_EFFECTS,
  ...SOUND_EFFECTS,
];

const BY_NAME = new Map(BUILT_IN_EFFECTS.map((each) => [`${each.kind} ${each.name}`, each]));

export function findEffectDefinition(
  { foreign }: Pick<ResolvedMedia, 'foreign'>,
  kind: TrackKind,
  name: string,
): EffectDefinition | undefined {
  return BY_NAME.get(`${kind} ${name}`) ?? (foreign.get(name)?.kind === kind ? foreign.get(name) : undefined);
}

export function allEffects({ foreign }: ResolvedMedia): EffectDefinition[] {
  return [...BUILT_IN_EFFECTS, ...foreign.values()];
}
