// The transitions, and which settings each has.

export const DIRECTIONS = ['right', 'left', 'down', 'up'] as const;

export interface TransitionSettings {
  readonly direction: (typeof DIRECTIONS)[number];
  /** Whether the new picture moves in, or the old one moves out. */
  readonly motion: 'in' | 'out';
  readonly bands: number;
  readonly magnification: number;
  /** The softness of a shape wipe's edge, in percent of the shape's range of brightness. */
  readonly feather: number;
  readonly law: 'power' | 'linear';
}

export const DEFAULT_TRANSITION: TransitionSettings = {
  direction: 'right',
  motion: 'in',
  bands: 9,
  magnification: 4,
  feather: 5,
  law: 'power',
};
export const TRANSITION_RANGES = { bands: [1, 200], magnification: [0.01, 100], feather: [0, 100] } as const;

export const TRANSITIONS = {
  dissolve: [],
  wipe: ['direction'],
  slide: ['direction', 'motion'],
  'band-slide': ['direction', 'motion', 'bands'],
  'band-wipe': ['direction', 'bands'],
  iris: ['motion'],
  flash: [],
  zoom: ['magnification'],
  'shape-wipe': ['motion', 'feather'],
  crossfade: ['law'],
} as const satisfies Record<string, readonly (keyof TransitionSettings)[]>;

export type TransitionName = keyof typeof TRANSITIONS;
export const TRANSITION_NAMES = Object.keys(TRANSITIONS) as TransitionName[];

export function kindOfTransition(name: TransitionName): 'video' | 'audio' {
  return name === 'crossfade' ? 'audio' : 'video';
}
