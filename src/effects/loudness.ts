// What `normalize` reaches when its peak ceiling keeps the sound below the loudness that was asked for.

import { everyEffectOf } from '../project/effects.ts';
import type { Effect, Project } from '../project/types.ts';

/** Loudness meters show tenths of a unit, so a smaller shortfall is not reported. */
const SMALLEST_SHORTFALL = 0.1;

function shortfallOf({ name, on, texts, curves }: Effect, trackName: string): string | undefined {
  if (name !== 'normalize' || !on || texts.by === 'peak') return undefined;
  const [wanted, ceiling, inputLoudness, inputPeak] = ['loudness', 'peak', 'measured-loudness', 'measured-peak'].map(
    (parameter) => curves[parameter]?.value,
  );
  if (wanted === undefined || ceiling === undefined || inputLoudness === undefined || inputPeak === undefined)
    return undefined;
  const reached = inputLoudness + ceiling - inputPeak;
  if (wanted - reached < SMALLEST_SHORTFALL) return undefined;
  return `normalize on ${trackName} reaches ${reached.toFixed(1)} LUFS, not ${wanted}: more gain would take the peaks above ${ceiling} dB. To get louder, put a compressor before normalize and analyse again.`;
}

/** A sentence for each `normalize` effect that cannot reach its loudness. */
export function loudnessWarnings({ tracks }: Project): string[] {
  return everyEffectOf(tracks).flatMap(({ track, effect }) => shortfallOf(effect, tracks[track]?.name ?? '') ?? []);
}
