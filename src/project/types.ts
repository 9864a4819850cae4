import type { Flicks, Range } from '../time/flicks.ts';
import type { Rate, Ratio } from '../time/rate.ts';
import type { Curves } from './curves.ts';
import type { EffectKind } from './effects.ts';
import type { TransitionName, TransitionSettings } from './transitions.ts';

/** In FFmpeg's names, such as `bt709`; `unknown` where the source says nothing. */
export interface Colour {
  readonly matrix: string;
  readonly range: 'limited' | 'full';
  readonly primaries: string;
  readonly transfer: string;
}

export const SCANS = ['progressive', 'top-first', 'bottom-first'] as const;
export type Scan = (typeof SCANS)[number];

/** What pictures are blended in: with `auto` the output's own format, or floats where a mode needs RGB. */
export const COLOUR_MODELS = ['auto', 'yuv', 'rgb', 'float'] as const;
export const SCALINGS = ['nearest', 'bilinear', 'bicubic', 'lanczos'] as const;

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Format {
  readonly width: number;
  readonly height: number;
  readonly pixelAspect: Ratio;
  readonly frameRate: Rate;
  readonly scan: Scan;
  readonly colour: Colour;
  readonly model: (typeof COLOUR_MODELS)[number];
  readonly scaling: (typeof SCALINGS)[number];
  readonly sampleRate: number;
  /** Speakers in FFmpeg's names and order, such as `FL`, `FR`. */
  readonly channels: readonly string[];
}

/** `start` and `end` are in media time. */
interface StreamBase extends Range {
  readonly index: number;
  readonly codec: string;
}

export interface VideoStream extends StreamBase {
  readonly kind: 'video';
  /** As shown, after rotation. */
  readonly width: number;
  readonly height: number;
  readonly pixelAspect: Ratio;
  readonly frameRate: Rate;
  readonly scan: Scan;
  readonly colour: Colour;
  readonly still: boolean;
  readonly alpha: boolean;
}

export interface AudioStream extends StreamBase {
  readonly kind: 'audio';
  readonly sampleRate: number;
  readonly channels: readonly string[];
}

export type MediaStream = VideoStream | AudioStream;

/** The timecode of a first frame. */
export interface StartCode {
  readonly time: Flicks;
  readonly dropFrame: boolean;
}

/** Enough about a file to show and edit its clips without opening it. */
export interface Media {
  /** A sequence is numbered images, named as in `shot%04d.png`; a project is nested. */
  readonly kind: 'file' | 'sequence' | 'project' | 'none';
  /** Absolute. */
  readonly path: string;
  readonly duration: Flicks;
  readonly streams: readonly MediaStream[];
  readonly timecode?: StartCode | undefined;
  readonly reel?: string | undefined;
  /** It is known only from another editor's file, which counts its time in this way. */
  readonly assumed?: 'from-start' | 'by-timecode' | undefined;
}

/** By format, what another editor's file says that has no meaning here. An export to that format says it again. */
export type Kept = Readonly<Record<string, string>>;

/** Plain text in one style. */
export interface Phrase {
  readonly text: string;
  readonly bold?: true | undefined;
  readonly italic?: true | undefined;
  readonly underline?: true | undefined;
  /** As #rrggbb. */
  readonly colour?: string | undefined;
}

/** A subtitle. */
export interface Caption {
  readonly phrases: readonly Phrase[];
  /** As on the number pad; absent, it is 2. */
  readonly place?: number | undefined;
}

/** It runs from the start of its clip, while the clip before plays on. */
export interface Transition extends Partial<TransitionSettings> {
  readonly name: TransitionName;
  readonly length: Flicks;
  /** The picture of a shape wipe, whose dark parts change first. */
  readonly shape?: Media | undefined;
}

export interface Clip {
  readonly media: Media;
  readonly stream: number;
  readonly sourceStart: Flicks;
  readonly length: Flicks;
  /** Clips that share this number are picked and moved together. */
  readonly group?: number | undefined;
  /** It no longer goes with the other streams of its file. */
  readonly unlinked?: true | undefined;
  /** Only this channel of its sound is used. */
  readonly channel?: number | undefined;
  readonly transition?: Transition | undefined;
  readonly name?: string | undefined;
  /** On a subtitle track. */
  readonly caption?: Caption | undefined;
  readonly kept?: Kept | undefined;
}

export interface Gap {
  readonly media?: undefined;
  readonly length: Flicks;
}

/** Edits abut from time 0, so a ripple changes only the edits at the cut and shares all others. */
export type Edit = Clip | Gap;

export type MediaKind = MediaStream['kind'];
export type TrackKind = MediaKind | 'subtitle';

export const TRACK_SWITCHES = ['play', 'arm', 'gang', 'draw', 'mute', 'solo', 'expand'] as const;
export type TrackSwitch = (typeof TRACK_SWITCHES)[number];

/** How footage of another size lies on a track: all of it seen, all of the track covered, both, or pixel for pixel. */
export const FITS = ['fit', 'fill', 'stretch', 'none'] as const;

/** Its value, feather and points are curves of its track. */
export interface Mask {
  readonly number: number;
  readonly subtracts: boolean;
  /** In order round the outline. A point keeps its number for life. */
  readonly points: readonly number[];
}

/** It keeps only what has been set; one that this cutty does not know is kept whole. */
export interface Effect extends Range {
  /** Its parts after a cut, and its shared copies, have the same. */
  readonly id: number;
  readonly name: string;
  readonly on: boolean;
  /** It has no settings of its own, but those of the original with its id. */
  readonly shared?: true | undefined;
  readonly curves: Curves;
  readonly texts: Readonly<Record<string, string>>;
  /** Absolute paths. */
  readonly files: Readonly<Record<string, string>>;
}

/** What lies along a track. */
export interface Lane {
  readonly edits: readonly Edit[];
  readonly curves: Curves;
  /** In the order in which they act. */
  readonly effects: readonly Effect[];
}

export interface Track extends Lane, Readonly<Record<TrackSwitch, boolean>> {
  readonly kind: TrackKind;
  readonly name: string;
  /** The tracks of one kind that share this number are mixed into one stream of a render. The monitor shows 1. */
  readonly output: number;
  /** It plays this much sooner than it is drawn. */
  readonly nudge: Flicks;
  /** Absent, it is that of the output. */
  readonly size?: Size | undefined;
  readonly fit: (typeof FITS)[number];
  readonly masks: readonly Mask[];
  /** Gains as `[output][input]`, for clips with that many channels. Absent, each goes to its own speaker. */
  readonly route?: readonly (readonly number[])[] | undefined;
  /** Of subtitles, such as `eng`. */
  readonly language?: string | undefined;
  /** Of a multi-camera cut: the camera's number, or 0 for the program. */
  readonly angle?: number | undefined;
  readonly kept?: Kept | undefined;
}

export interface Label {
  readonly time: Flicks;
  readonly name: string;
}

/** A stretch of some tracks, apart from any project: what the clipboard holds. */
export interface Passage {
  readonly length: Flicks;
  readonly tracks: readonly (Lane & Pick<Track, 'kind' | 'output'>)[];
  readonly labels: readonly Label[];
}

/** A passage kept among the resources, where it is called a clip. */
export interface Excerpt extends Passage {
  readonly name: string;
  readonly note: string;
}

export interface Settings {
  /** What the playhead, marks and edits fall on, where there is a picture. */
  readonly align: 'frames' | 'samples';
  readonly labelsFollow: boolean;
  readonly keysFollow: boolean;
  readonly effectsFollow: boolean;
  /** Until then, the first footage sets the format. */
  readonly formatChosen: boolean;
}

export interface Project {
  readonly format: Format;
  readonly settings: Settings;
  readonly media: readonly Media[];
  readonly excerpts: readonly Excerpt[];
  /** Top first. */
  readonly tracks: readonly Track[];
  /** In order of time. */
  readonly labels: readonly Label[];
  readonly inPoint?: Flicks | undefined;
  readonly outPoint?: Flicks | undefined;
  /** Where an EDL or the like has it start. */
  readonly timecode?: StartCode | undefined;
}

/** Names a clip on the timeline. */
export interface ClipPlace {
  readonly track: number;
  readonly start: Flicks;
}

export interface Cursor {
  readonly playhead: Flicks;
  readonly selection?: Range | undefined;
  readonly picked?: readonly ClipPlace[] | undefined;
}

/** What a project file holds. Moving the cursor is not a change to the project. */
export interface Document {
  readonly project: Project;
  readonly cursor: Cursor;
}

/** What was found on the disk of a project's media, by path. It is never stored. */
export interface Shelf {
  readonly nested: ReadonlyMap<string, Project>;
  /** Why each cannot be used. */
  readonly offline: ReadonlyMap<string, string>;
  /** FFmpeg's filters and the LADSPA plugins, once they have been asked for. */
  readonly foreign: ReadonlyMap<string, EffectKind>;
}
