// The project's data model. Every value is immutable, and most field names are also those of the `.cutty` file.
import type { Flicks, Range } from '../time/flicks.ts';
import type { Rate, Ratio } from '../time/rate.ts';
import type { Curves } from './curves.ts';
import type { EffectDefinition } from './definitions.ts';
import type { TransitionName, TransitionSettings } from './transitions.ts';

/** A colour space in FFmpeg's names, such as `bt709`. A part is `unknown` if the source does not state it. */
export interface Colour {
  readonly matrix: string;
  readonly range: 'limited' | 'full';
  readonly primaries: string;
  readonly transfer: string;
}

export const SCANS = ['progressive', 'top-first', 'bottom-first'] as const;
export type Scan = (typeof SCANS)[number];

/** The pixel formats for compositing. `auto` is the output's own format, or float RGB if a blend mode needs RGB. */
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
  /** The size as displayed, after any rotation. */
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
export interface StartTimecode {
  readonly time: Flicks;
  readonly dropFrame: boolean;
}

/** Enough about a file to show and edit its clips without opening it. */
export interface Media {
  /** A `sequence` is numbered images, named as in `shot%04d.png`. A `project` is a nested project. */
  readonly kind: 'file' | 'sequence' | 'project' | 'none';
  /** An absolute path. */
  readonly path: string;
  readonly duration: Flicks;
  readonly streams: readonly MediaStream[];
  readonly timecode?: StartTimecode | undefined;
  readonly reel?: string | undefined;
  /** The folder of the resources that it is in. This counts only in the project's list, not in a clip's media. */
  readonly folder?: string | undefined;
  /** Set for media that is known only from another editor's file. The value says how that file counts source time. */
  readonly assumed?: 'from-start' | 'by-timecode' | undefined;
}

/**
 * Data from an imported file that cutty does not use, by the format's name. An export to that format writes it back.
 */
export type PreservedData = Readonly<Record<string, string>>;

/** Plain text in one style. */
export interface Phrase {
  readonly text: string;
  readonly bold?: true | undefined;
  readonly italic?: true | undefined;
  readonly underline?: true | undefined;
  /** A colour as #rrggbb. */
  readonly colour?: string | undefined;
}

/** A subtitle. */
export interface Caption {
  readonly phrases: readonly Phrase[];
  /** The position on screen, from 1 to 9 as on a numeric keypad. The default is 2, bottom centre. */
  readonly place?: number | undefined;
}

/** A transition runs from the start of the clip that holds it, while the previous clip plays on past its end. */
export interface Transition extends Partial<TransitionSettings> {
  readonly name: TransitionName;
  readonly length: Flicks;
  /** The picture of a shape wipe, whose dark parts change first. */
  readonly shape?: Media | undefined;
}

/**
 * What a clip does to its own picture or sound, before any transition and before its track does anything.
 *
 * Keyframes and effects are placed in the source's time, so they stay with the footage through every edit. The fades are
 * placed in clip time, which clip-time.ts explains.
 */
export interface ClipSettings {
  /** The curves of the controls in clip-controls.ts. */
  readonly curves: Curves;
  /** An effect acts on the whole clip. Its range only tells it where to start and end a scroll, a loop and the like. */
  readonly effects: readonly Effect[];
  /** A split leaves a fade where it was, so a fade may lie partly or wholly outside its clip. */
  readonly fadeIn?: Range | undefined;
  readonly fadeOut?: Range | undefined;
  readonly reverse?: true | undefined;
  /** If set, the frame at this source time is shown all through the clip, and its sound is silent. */
  readonly hold?: Flicks | undefined;
  /** Set if the pitch changes with the speed, as on a tape. */
  readonly changesPitch?: true | undefined;
}

export interface Clip {
  readonly media: Media;
  readonly stream: number;
  /** Where the clip starts, in clip time. That is the source's own time, unless the settings change speed or direction. */
  readonly sourceStart: Flicks;
  readonly length: Flicks;
  /** Clips that share this number are picked and moved together. */
  readonly group?: number | undefined;
  /** Set if the clip no longer moves with the clips of its file's other streams. */
  readonly unlinked?: true | undefined;
  /** If set, the clip uses only this channel of its sound. */
  readonly channel?: number | undefined;
  readonly transition?: Transition | undefined;
  readonly settings?: ClipSettings | undefined;
  readonly name?: string | undefined;
  /** The subtitle, for a clip on a subtitle track. */
  readonly caption?: Caption | undefined;
  readonly kept?: PreservedData | undefined;
}

export interface Gap {
  readonly media?: undefined;
  readonly length: Flicks;
}

/**
 * A clip or a gap. A track's edits lie end to end from time 0 and store no position, so a ripple changes only the edits
 * at the cut.
 */
export type Edit = Clip | Gap;

export type MediaKind = MediaStream['kind'];
export type TrackKind = MediaKind | 'subtitle';

export const TRACK_SWITCHES = ['play', 'arm', 'gang', 'draw', 'mute', 'solo', 'expand'] as const;
export type TrackSwitch = (typeof TRACK_SWITCHES)[number];

/** How footage of another size is scaled to a track: to fit inside it, to fill it, stretched, or not at all. */
export const FITS = ['fit', 'fill', 'stretch', 'none'] as const;

/** A mask's outline. Its value, feather and point positions are stored as curves of its track. */
export interface Mask {
  readonly number: number;
  readonly subtracts: boolean;
  /** The ids of the points, in order round the outline. A point's id never changes. */
  readonly points: readonly number[];
}

/**
 * An effect on a range of a track. It stores only the settings that were made, and an unknown effect is kept intact.
 */
export interface Effect extends Range {
  /** Also the id of the effect's other parts after a cut, and of its shared copies. */
  readonly id: number;
  readonly name: string;
  readonly on: boolean;
  /** Set on a shared copy, which uses the settings of the original with the same id. */
  readonly shared?: true | undefined;
  readonly curves: Curves;
  readonly texts: Readonly<Record<string, string>>;
  /** The file parameters, as absolute paths. */
  readonly files: Readonly<Record<string, string>>;
  /** The keyframes of colours and choices, sorted by time. Only the effects of clips have them. */
  readonly textKeys?: Readonly<Record<string, readonly TextKeyframe[]>> | undefined;
}

export interface TextKeyframe {
  readonly time: Flicks;
  readonly text: string;
}

/** Everything on a track that has a place in time: its clips and gaps, keyframes and effects. */
export interface TrackContent {
  readonly edits: readonly Edit[];
  readonly curves: Curves;
  /** The effects, in the order in which they are applied. */
  readonly effects: readonly Effect[];
}

export interface Track extends TrackContent, Readonly<Record<TrackSwitch, boolean>> {
  readonly kind: TrackKind;
  readonly name: string;
  /** The tracks of one kind that share this number are mixed into one stream of a render. The monitor shows 1. */
  readonly output: number;
  /** How much earlier the track plays than it is drawn. */
  readonly nudge: Flicks;
  /** The track's own picture size. The default is the size of the output. */
  readonly size?: Size | undefined;
  readonly fit: (typeof FITS)[number];
  readonly masks: readonly Mask[];
  /** Gains as `[output][input]`, for clips with that many channels. By default each channel goes to its own speaker. */
  readonly route?: readonly (readonly number[])[] | undefined;
  /** The language of a subtitle track, such as `eng`. */
  readonly language?: string | undefined;
  /** In a multi-camera project, the number of the track's camera, or 0 for the program. */
  readonly angle?: number | undefined;
  readonly kept?: PreservedData | undefined;
}

export interface Label {
  readonly time: Flicks;
  readonly name: string;
}

/** A range of some tracks, copied out of a project and starting at time 0. The clipboard holds one. */
export interface TimelineSlice {
  readonly length: Flicks;
  readonly tracks: readonly (TrackContent & Pick<Track, 'kind' | 'output'>)[];
  readonly labels: readonly Label[];
}

/** A named timeline slice that is kept among the resources. The interface calls it a clip, as Cinelerra does. */
export interface Excerpt extends TimelineSlice {
  readonly name: string;
  readonly note: string;
  readonly folder?: string | undefined;
}

export interface Settings {
  /** What the playhead, marks and edits snap to in a project that has a picture. */
  readonly align: 'frames' | 'samples';
  readonly labelsFollow: boolean;
  readonly keysFollow: boolean;
  readonly effectsFollow: boolean;
  /** Whether the format has been set. Until it is, the first footage sets it. */
  readonly formatChosen: boolean;
}

export interface Project {
  readonly format: Format;
  readonly settings: Settings;
  readonly media: readonly Media[];
  readonly excerpts: readonly Excerpt[];
  /** The folders of the resources, which may be empty. resource-folders.ts explains their names. */
  readonly folders?: readonly string[] | undefined;
  /** The tracks, from the top down. */
  readonly tracks: readonly Track[];
  /** The labels, sorted by time. */
  readonly labels: readonly Label[];
  readonly inPoint?: Flicks | undefined;
  readonly outPoint?: Flicks | undefined;
  /** The timecode of the timeline's start, as imported from an EDL or the like. */
  readonly timecode?: StartTimecode | undefined;
}

/** Identifies a clip on the timeline by its track's index and its start time. */
export interface ClipPosition {
  readonly track: number;
  readonly start: Flicks;
}

export interface Cursor {
  readonly playhead: Flicks;
  readonly selection?: Range | undefined;
  readonly picked?: readonly ClipPosition[] | undefined;
}

/** What a project file holds. Moving the cursor is not a change to the project. */
export interface Document {
  readonly project: Project;
  readonly cursor: Cursor;
}

/** What was found on disk for a project's media, by path. It is never stored. */
export interface ResolvedMedia {
  readonly nested: ReadonlyMap<string, Project>;
  /** For each file that cannot be used, the reason. */
  readonly offline: ReadonlyMap<string, string>;
  /** FFmpeg's filters and the LADSPA plugins by name, once they have been loaded. */
  readonly foreign: ReadonlyMap<string, EffectDefinition>;
}
