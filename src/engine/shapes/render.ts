import type { Plan, PlanClip } from '../../plan/types.ts';
import type { Flicks, Range } from '../../time/flicks.ts';
import type { Destination, Encoding, Option } from './encoding.ts';
import type { Chapter, StreamInfo } from './media.ts';

export type CodingMode =
  /** The preset encodes everything, at a constant rate. */
  | 'convert'
  /** The preset encodes everything, at the sources' own frame times. */
  | 'preset'
  /** Everything is encoded with the codec and settings of its source. */
  | 'match'
  /** Like `smart` if the source's codec is the usual one for the output format, and otherwise like `convert`. */
  | 'alike'
  /** Unaltered footage is copied wherever the output can hold it, and the rest is encoded to match. */
  | 'smart'
  /** Like `smart`, but it is an error if any of the picture needs encoding. */
  | 'copy';

export interface SoundLevel {
  /** EBU R128's integrated loudness in LUFS. Silence has -70. */
  readonly loudness: number;
  /** In dBTP. */
  readonly truePeak: number;
}

export interface StreamJob {
  readonly plan: Plan;
  /** The encoding to use unless the stream keeps its source's codec. */
  readonly encoding: Encoding;
  readonly untouched: readonly PlanClip[];
  /** Set if the plan only converts the timeline, which is its one source, to another size or rate. */
  readonly reformats?: boolean;
  /** The untouched clips start and end at their sources' own frames, which need not lie on the plan's grid. */
  readonly exactCuts?: boolean;
  /** For sound: the loudness to bring it to, and the limit for its peaks. */
  readonly level?: SoundLevel;
  /** Packet files that already hold the stream. The job then only joins them. */
  readonly parts?: readonly string[];
}

export interface SubtitleJob {
  /** The markup of the cues. For MP4, the engine converts SubRip to mov_text. */
  readonly codec: 'subrip' | 'ass' | 'webvtt';
  readonly header: string;
  readonly language: string;
  /** Cue times count from the start of the output. */
  readonly cues: readonly (Range & { readonly text: string })[];
}

export interface StreamLabel {
  readonly kind: 'video' | 'audio' | 'subtitle';
  /** The index among the output's streams of this kind. */
  readonly index: number;
  /** An empty title or language removes the source's. */
  readonly title?: string;
  readonly language?: string;
  /** Makes this the only default stream of its kind. */
  readonly isDefault?: boolean;
}

/** What is put into the output's container. None of it affects the packets. */
export interface Finishing {
  /** These override the sources' tags, and an empty value removes one. */
  readonly tags: readonly Option[];
  readonly streams: readonly StreamLabel[];
  /** The path of a JPEG or PNG image; empty to keep the source's cover. */
  readonly cover: string;
  readonly attachments: readonly string[];
  /** How far players are told to turn the picture clockwise, beyond what the source tells them. */
  readonly quarterTurns: number;
}

export interface RenderJob {
  readonly range: Range;
  readonly destination: Destination;
  readonly treatment: CodingMode;
  readonly video: readonly StreamJob[];
  readonly audio: readonly StreamJob[];
  readonly subtitles?: readonly SubtitleJob[];
  /** Set to leave out the subtitle streams of the source files. */
  readonly dropsSubtitles?: boolean;
  /** Chapter times count from the start of the output. */
  readonly chapters: readonly Chapter[];
  /** Whether the sources' tags are kept. */
  readonly metadata: boolean;
  /** Times at which an I-frame is forced, so that a player can jump there. They count from the start of the output. */
  readonly entries?: readonly Flicks[];
  readonly finishing?: Finishing | undefined;
  /** Set to make every decision and report it without writing anything. */
  readonly dryRun: boolean;
  /** If set, only this range of the job's one stream is encoded, into a packet file that a later job joins. */
  readonly part?: Range;
  /** The path of a small JPEG that the engine keeps updating with a recent frame. */
  readonly glimpse?: string | undefined;
}

export interface StreamReport {
  readonly kind: StreamInfo['kind'];
  readonly codec: string;
  /** The ranges of the timeline that were copied. */
  readonly copied: readonly Range[];
  /** Set if the stream is re-encoded to exactly the same samples. */
  readonly lossless: boolean;
  /** Why nothing was copied, where the engine knows. */
  readonly reencodeReason: string;
  /** Set if the stream can be encoded in separate parts and joined. */
  readonly divisible: boolean;
  /** The bitrate of a sound stream in bit/s; 0 if the encoder does not report one. */
  readonly bitrate: number;
  /** What the written sound measures once it is decoded, if its job has a level. */
  readonly level?: SoundLevel;
}

export interface RenderReport {
  readonly frames: number;
  /** The streams in the job's order, followed by subtitles. */
  readonly streams: readonly StreamReport[];
  readonly notices: readonly string[];
}
