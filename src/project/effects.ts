// Queries about the effects of a project.
import { memoized } from '../base/memo.ts';
import type { ClipSettings, Edit, Effect, Project, Track, TrackContent } from './types.ts';

/** The pseudo-effect that sends a track through the effects and the fader of another, named in `texts.track`. */
export const SHARED_TRACK = 'shared-track';

/** The name by which commands refer to an effect: `blur` for a track's first blur, `blur@2` for its second. */
export function effectLabel({ effects }: Pick<TrackContent, 'effects'>, index: number): string {
  const name = effects[index]?.name ?? '';
  const count = effects.slice(0, index + 1).filter((each) => each.name === name).length;
  return count > 1 ? `${name}@${count}` : name;
}

/** The row in which each effect is drawn: just below all the earlier effects that it overlaps. */
export const rowsOfEffects = memoized((effects: readonly Effect[]): readonly number[] => {
  const rows: number[] = [];
  for (const { start, end } of effects) {
    rows.push(
      rows.reduce(
        (lowest, row, index) =>
          (effects[index] as Effect).start < end && (effects[index] as Effect).end > start
            ? Math.max(lowest, row + 1)
            : lowest,
        0,
      ),
    );
  }
  return rows;
});

export interface FoundEffect {
  readonly track: number;
  readonly index: number;
  readonly effect: Effect;
}

export const effectsOf = memoized((tracks: readonly Track[]): readonly FoundEffect[] =>
  tracks.flatMap(({ effects }, track) => effects.map((effect, index) => ({ track, index, effect }))),
);

/**
 * The effect that holds the settings of `found`: itself, or for a shared copy the nearest original. Returns undefined
 * if the original has been removed.
 */
export function originalOf({ tracks }: Project, found: FoundEffect): FoundEffect | undefined {
  const { id, name, start, end, shared } = found.effect;
  if (!shared) return found;
  const gap = ({ effect }: FoundEffect): number => Math.max(effect.start - end, start - effect.end);
  return effectsOf(tracks)
    .filter(
      ({ effect, track }) =>
        effect.id === id && effect.name === name && !effect.shared && tracks[track]?.kind === tracks[found.track]?.kind,
    )
    .sort((a, b) => gap(a) - gap(b))[0];
}

/** The track that a `SHARED_TRACK` effect refers to. */
export function sharedTrackOf({ tracks }: Project, { track, effect }: FoundEffect): Track | undefined {
  return tracks.find(
    (each, index) => index !== track && each.name === effect.texts.track && each.kind === tracks[track]?.kind,
  );
}

const effectsOfClips = memoized((edits: readonly Edit[]): readonly Effect[] => {
  const effects: Effect[] = [];
  for (const edit of edits) if (edit.media && edit.settings) effects.push(...edit.settings.effects);
  return effects;
});

/** The effects of the clips, each with the index of its track. */
export const clipEffectsOf = memoized((tracks: readonly Track[]): readonly Omit<FoundEffect, 'index'>[] =>
  tracks.flatMap(({ edits }, track) => effectsOfClips(edits).map((effect) => ({ track, effect }))),
);

/** The effects of the tracks, and then those of the clips. */
export function everyEffectOf(tracks: readonly Track[]): readonly Omit<FoundEffect, 'index'>[] {
  return [...effectsOf(tracks), ...clipEffectsOf(tracks)];
}

export function effectFilesOf({ tracks }: Project): string[] {
  return everyEffectOf(tracks).flatMap(({ effect }) => Object.values(effect.files));
}

export function withFilesChanged(effect: Effect, change: (path: string) => string): Effect {
  return {
    ...effect,
    files: Object.fromEntries(Object.entries(effect.files).map(([name, path]) => [name, change(path)])),
  };
}

export function withClipFilesChanged(settings: ClipSettings, change: (path: string) => string): ClipSettings {
  return { ...settings, effects: settings.effects.map((effect) => withFilesChanged(effect, change)) };
}
