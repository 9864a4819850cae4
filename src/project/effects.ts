// What an effect is declared as, and questions about the effects of a project.
import { memoized } from '../base/memo.ts';
import type { Control } from './controls.ts';
import type { Effect, Lane, MediaKind, Project, Track } from './types.ts';

interface Named {
  readonly name: string;
  readonly help: string;
}

export interface LevelParameter extends Named {
  readonly type: 'level';
  readonly control: Control;
  readonly whole: boolean;
  /** A fixed one has no keys; one that is found is set by analysis. */
  readonly use: 'keyed' | 'fixed' | 'found';
}

export interface TextParameter extends Named {
  readonly type: 'choice' | 'text' | 'colour' | 'points' | 'file';
  readonly initial: string;
  readonly choices: readonly string[];
}

export type EffectParameter = LevelParameter | TextParameter;

export interface EffectKind extends Named {
  readonly kind: MediaKind;
  readonly group: string;
  readonly parameters: readonly EffectParameter[];
  /** How many seconds away from the time asked for it may read. */
  readonly reach: number;
  /** The parameter by which it divides the length of its footage. */
  readonly stretch?: string;
  /** It may leave parts of the picture clear. */
  readonly clears?: boolean;
  /** When it is analysed: as it is attached, or once it has been set up. */
  readonly analysis?: 'at once' | 'on demand';
}

/** The row that runs a track through the effects and the fader of the track named in its text `track`. */
export const SHARED_TRACK = 'shared-track';

/** Its name; a later one of that name on the track is `blur@2`. */
export function labelOf({ effects }: Lane, index: number): string {
  const name = effects[index]?.name ?? '';
  const count = effects.slice(0, index + 1).filter((each) => each.name === name).length;
  return count > 1 ? `${name}@${count}` : name;
}

/** The row of each: just below all earlier ones that it overlaps. */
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

/** Whose settings it has: its own, or those of the nearest original. Nothing where that is gone. */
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

/** The track that a shared track's row names. */
export function bouncedTo({ tracks }: Project, { track, effect }: FoundEffect): Track | undefined {
  return tracks.find(
    (each, index) => index !== track && each.name === effect.texts.track && each.kind === tracks[track]?.kind,
  );
}

export function effectFilesOf({ tracks }: Project): string[] {
  return effectsOf(tracks).flatMap(({ effect }) => Object.values(effect.files));
}

export function withFilesChanged(effect: Effect, change: (path: string) => string): Effect {
  return {
    ...effect,
    files: Object.fromEntries(Object.entries(effect.files).map(([name, path]) => [name, change(path)])),
  };
}
