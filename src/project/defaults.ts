// The empty project, and default formats and tracks.
import { MAX_TIME, ZERO } from '../time/flicks.ts';
import type { Document, Format, Media, MediaStream, Project, ResolvedMedia, Track, TrackKind } from './types.ts';

export const DEFAULT_FORMAT: Format = {
  width: 1920,
  height: 1080,
  pixelAspect: { num: 1, den: 1 },
  frameRate: { num: 25, den: 1 },
  scan: 'progressive',
  colour: { matrix: 'bt709', range: 'limited', primaries: 'bt709', transfer: 'bt709' },
  model: 'auto',
  scaling: 'bicubic',
  sampleRate: 48_000,
  channels: ['FL', 'FR'],
};

/** The placeholder media of subtitles, and of clips that exist only to carry effects. No project lists it. */
export const NO_MEDIA: Media = { kind: 'none', path: '', duration: MAX_TIME, streams: [] };

export const NO_RESOLVED_MEDIA: ResolvedMedia = { nested: new Map(), offline: new Map(), foreign: new Map() };

export const EMPTY_PROJECT: Project = {
  format: DEFAULT_FORMAT,
  settings: { align: 'frames', labelsFollow: true, keysFollow: true, effectsFollow: true, formatChosen: false },
  media: [],
  excerpts: [],
  tracks: [],
  labels: [],
};

export function documentOf(project: Project): Document {
  return { project, cursor: { playhead: ZERO } };
}

export const MAX_OUTPUTS = 999;

export function emptyTrack(kind: TrackKind, name: string): Track {
  return {
    kind,
    name,
    play: true,
    arm: true,
    gang: false,
    draw: true,
    mute: false,
    solo: false,
    expand: false,

    output: 1,
    nudge: ZERO,
    fit: 'fit',
    masks: [],
    curves: {},
    effects: [],
    edits: [],
  };
}

/** Returns `format` with the picture or sound properties of `stream`. */
export function formatLike(stream: MediaStream | undefined, format: Format): Format {
  if (stream?.kind === 'audio') return { ...format, sampleRate: stream.sampleRate, channels: stream.channels };
  if (!stream) return format;
  const { width, height, pixelAspect, scan, colour } = stream;
  return {
    ...format,
    width,
    height,
    pixelAspect,
    scan,
    colour,
    frameRate: stream.still ? format.frameRate : stream.frameRate,
  };
}
