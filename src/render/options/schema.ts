// Every option of a render, declared once. The flags, the editor's commands and dialog, profiles, batch lists, stored
// jobs, the library's types and the help all come from this table.
import type { OptionType } from '../../base/option-types.ts';
import { BITRATE, FILE_SIZE, listOf, number, oneOf, RANGE, SWITCH, TIME, text } from '../../base/option-types.ts';
import { STREAM, STREAM_LANGUAGE, STREAM_TITLE, TAG } from './label-types.ts';

export interface OptionSpec {
  readonly type: OptionType<unknown>;
  /** The line in `--help`. The comment above the declaration is what the library's users see. */
  readonly help: string;
}

export interface RenderOptionSpec extends OptionSpec {
  /**
   * Names the part of the render request that this option helps to work out. Without this, the option's value itself
   * is a field of the request, and is stored with a job.
   */
  readonly resolvedInto?: 'preset' | 'range' | 'output' | 'treatment' | 'video' | 'audio' | 'metadata' | 'options';
  /** The field's name in the request and in stored jobs, where it differs from the option's. */
  readonly storedAs?: string;
  /** The options of a group exclude each other, so giving one drops a profile's others. */
  readonly group?: string;
  /** Set if the option changes the encoding, and so rules out copying. */
  readonly encodes?: boolean;
  /** Set if a trim takes the option too. */
  readonly inTrim?: boolean;
  /** The option's field in the render dialog. It shows `blank` while it is unset, and a switch shows `on` when set. */
  readonly field?: { readonly label: string; readonly blank: string; readonly on?: string; readonly about?: string };
}

export const RENDER_OPTIONS = {
  /** The name of saved options to start from. Options that are given beside it override them. */
  profile: {
    type: text('name'),
    help: 'start from these saved options',
    resolvedInto: 'options',
    field: { label: 'Profile', blank: 'none', about: 'fills in the fields; ctrl+s saves them as one' },
  },
  /** The codecs and settings to encode with, such as `hevc` or `prores-hq`. `cutty presets` lists them. */
  preset: {
    type: text('name'),
    help: 'encode with these codecs and settings; cutty presets lists them',
    resolvedInto: 'preset',
    inTrim: true,
    field: { label: 'Preset', blank: 'like the source' },
  },
  /** A preset for the sound, in place of the one that `preset` comes with. */
  audioPreset: {
    type: text('name'),
    help: "encode the sound with this preset instead of the main preset's",
    resolvedInto: 'preset',
    encodes: true,
    field: { label: 'Sound', blank: "the preset's" },
  },
  /** The type of file, such as `mkv`. By default, the output's extension decides. */
  format: {
    type: text('name'),
    help: "the type of file, if the output's extension does not say",
    resolvedInto: 'preset',
    inTrim: true,
  },
  /** `smart` copies untouched footage, and is the default where the output suits the source. `encode` copies none. */
  mode: {
    type: oneOf('smart', 'encode'),
    help: 'smart copies unchanged footage, and is the default if the output suits the source',
    resolvedInto: 'treatment',
  },
  /** The part to render: a range, `in-out`, `selection`, or `marked` for whichever is set. By default, everything. */
  range: {
    type: RANGE,
    help: 'A-B, in-out, selection, or marked (whichever of those is set); by default everything',
    resolvedInto: 'range',
    group: 'range',
    field: { label: 'Range', blank: 'whole project', about: 'the part of the timeline that is rendered' },
  },
  /** Renders only the frame at this time. `here` is the project's playhead. */
  frame: {
    type: TIME,
    help: 'render only the frame at this time; "here" is the playhead',
    resolvedInto: 'range',
    group: 'range',
  },
  /** Writes a file from each label to the next. The output's name may hold `{n}` and `{label}`. */
  split: {
    type: SWITCH,
    help: 'write a file from each label to the next; the name may contain {n} and {label}',
    resolvedInto: 'output',
    field: { label: 'Files', blank: 'one', on: 'one for each label' },
  },
  /** Leaves the sound out. */
  noAudio: { type: SWITCH, help: 'leave the sound out', resolvedInto: 'audio', inTrim: true },
  /** Leaves the picture out. */
  noVideo: { type: SWITCH, help: 'leave the picture out', resolvedInto: 'video', inTrim: true },
  /** `mux`, the default, writes subtitles as streams. `burn` draws them into the picture, and `none` drops them. */
  subtitles: {
    type: oneOf('mux', 'burn', 'none'),
    help: 'write subtitles as streams (the default), draw them into the picture, or leave them out',
    field: { label: 'Subtitles', blank: 'as streams', about: 'burn draws them into the picture' },
  },
  /** Leaves out the source's tags, such as its date and place. */
  noMetadata: {
    type: SWITCH,
    help: "leave the source's tags out, such as its date and place",
    resolvedInto: 'metadata',
    inTrim: true,
  },
  /** A constant quality in the encoder's own scale, such as CRF. */
  quality: {
    type: number('number', 0, 1000),
    help: "a constant quality in the encoder's own scale, such as CRF",
    resolvedInto: 'preset',
    group: 'rate',
    encodes: true,
  },
  /** The picture's bit rate, as bits a second or as text such as `4M`. */
  bitrate: {
    type: BITRATE,
    help: "the picture's bit rate in bit/s, such as 4M",
    resolvedInto: 'preset',
    group: 'rate',
    encodes: true,
  },
  /** The sound's bit rate, as bits a second or as text such as `160k`. */
  audioBitrate: { type: BITRATE, help: "the sound's bit rate, such as 160k", resolvedInto: 'preset', encodes: true },
  /** The most that the file may take, as bytes or as text such as `25M`. The picture is encoded twice. */
  targetSize: {
    type: FILE_SIZE,
    help: 'the largest size for the file, such as 25M; encodes twice',
    storedAs: 'targetBytes',
    group: 'rate',
    encodes: true,
  },
  /** Encodes twice, to spend the bit rate better. It needs `bitrate` or `targetSize`. */
  twoPass: {
    type: SWITCH,
    help: 'encode twice, to spend the bit rate better',
    resolvedInto: 'preset',
    encodes: true,
    field: { label: 'Passes', blank: 'one', on: 'two' },
  },
  /**
   * The picture's size. `1280x720` is exact, with bars if need be; `1280x`, `720p` and `50%` keep the shape. With `max-`
   * in front, a smaller picture keeps its size.
   */
  size: {
    type: text('size'),
    help: 'the picture size: 1280x720 (with bars if needed), 1280x, 720p or 50%; max-720p never enlarges',
    resolvedInto: 'preset',
    encodes: true,
    field: { label: 'Size', blank: "the project's" },
  },
  /** The pixel format, by FFmpeg's name, such as `yuv420p10le`. */
  pixels: {
    type: text('format'),
    help: 'a pixel format, such as yuv420p10le',
    resolvedInto: 'preset',
    encodes: true,
    field: { label: 'Pixels', blank: "the preset's", about: 'a pixel format, such as yuv420p10le; ctrl+o lists them' },
  },
  /** Puts an MP4's index first, so that it plays while it downloads. The presets that come with cutty do so anyway. */
  faststart: {
    type: SWITCH,
    help: "put an MP4's index first, as cutty's own presets do",
    resolvedInto: 'preset',
    group: 'faststart',
  },
  /** Leaves an MP4's index at the end. */
  noFaststart: {
    type: SWITCH,
    help: "leave an MP4's index at the end",
    resolvedInto: 'preset',
    group: 'faststart',
    field: {
      label: 'Fast start',
      blank: 'yes',
      on: 'no',
      about: 'puts the index first, so that it plays while it downloads',
    },
  },
  /** FFmpeg's options for the encoder or the muxer, each as `name=value`. `name:a=value` is for the sound. */
  option: {
    type: listOf(text('name=value')),
    help: 'an option for the encoder or muxer; name:a is for the sound. May be repeated',
    resolvedInto: 'preset',
    encodes: true,
    field: {
      label: 'Options',
      blank: 'none',
      about: "name=value for the encoder or muxer; ctrl+o lists them, with FFmpeg's help",
    },
  },
  /** Times of the timeline at which the picture gets an I-frame, separated by commas. `labels` stands for every label. */
  keyframesAt: {
    type: { ...TIME, placeholder: 'times' },
    help: 'put I-frames at these times, separated by commas; "labels" means every label',
    encodes: true,
  },
  /** Brings the sound to this EBU R128 integrated loudness in LUFS, with true peaks limited to -1 dBTP. */
  loudness: {
    type: number('lufs', -60, -5),
    help: 'bring the sound to this EBU R128 loudness, such as -16, with true peaks under -1 dB',
    inTrim: true,
    field: {
      label: 'Loudness',
      blank: 'unchanged',
      about: 'in LUFS: -16 for podcasts, -14 for the web, -23 for broadcast',
    },
  },
  /** The file's tags, each as `name=value`. They override the source's, and an empty value removes one. */
  tag: {
    type: listOf(TAG),
    help: 'set a tag, such as title=Intro; an empty value removes it. May be repeated',
    inTrim: true,
    field: { label: 'Tags', blank: "the source's", about: 'name=value, as in "title=My talk" artist=Me' },
  },
  /** A JPEG or PNG file to use as the cover art. */
  cover: {
    type: text('image'),
    help: 'use this JPEG or PNG file as the cover art',
    inTrim: true,
    field: { label: 'Cover', blank: "the source's" },
  },
  /** Files to attach to a Matroska output, such as fonts. */
  attach: { type: listOf(text('file')), help: 'attach this file to an MKV; may be repeated', inTrim: true },
  /** The timecode of the first frame, such as `10:00:00:00`. A `;` before the frames makes it drop-frame. */
  timecode: { type: TIME, help: 'the timecode of the first frame, such as 10:00:00:00', inTrim: true },
  /** Titles of streams, each as `stream=text`. A stream is `video`, `audio` or `subtitle`, with a number from 1. */
  streamTitle: {
    type: listOf(STREAM_TITLE),
    help: "set a stream's title, such as audio2=Commentary; may be repeated",
    inTrim: true,
  },
  /** Languages of streams, each as `stream=code`, such as `audio=eng`. */
  streamLanguage: {
    type: listOf(STREAM_LANGUAGE),
    help: "set a stream's language, such as audio=eng; may be repeated",
    inTrim: true,
  },
  /** The streams that players choose at first, such as `audio2`: one of each kind. */
  defaultStream: {
    type: listOf(STREAM),
    help: 'make this the default stream of its kind, such as audio2; may be repeated',
    inTrim: true,
  },
  /** The length in seconds of the segments that a render resumes from, or that a farm shares out. */
  segment: {
    type: number('seconds', 0.2, 86_400),
    help: 'the length of the segments that are resumed or farmed out',
    storedAs: 'segmentSeconds',
  },
  /** From 1 to 9, and 5 by default. Among waiting jobs, a higher one goes first. */
  priority: {
    type: number('1-9', 1, 9, true),
    help: 'waiting jobs with a higher priority run first; the default is 5',
  },
  /** Replaces an existing output. An input is never replaced. */
  overwrite: { type: SWITCH, help: 'replace an existing output', inTrim: true },
} as const satisfies Record<string, RenderOptionSpec>;

type Schema = typeof RENDER_OPTIONS;
type ValueOf<Name extends RenderOptionName> = ReturnType<Schema[Name]['type']['read']>;
type RequestFieldOf<Name extends RenderOptionName> = Schema[Name] extends { resolvedInto: string }
  ? never
  : Schema[Name] extends { storedAs: infer Field extends string }
    ? Field
    : Name;

export type RenderOptionName = keyof Schema;

/** The options as a program passes them. */
export type RenderOptionInputs = { readonly [Name in keyof Schema]?: Schema[Name]['type']['input'] };

/** The options that a trim shares with a render. */
export type TrimOptionName = {
  [Name in keyof Schema]: Schema[Name] extends { inTrim: true } ? Name : never;
}[keyof Schema];

/** The options before they are checked, such as the text in a dialog's fields. */
export type UncheckedRenderOptions = { readonly [Name in keyof Schema]?: unknown };

/** The options once they are checked. */
export type RenderOptions = { readonly [Name in keyof Schema]?: ValueOf<Name> | undefined };

/** The options that go into a render request, and into a stored job, as they are. */
export type CarriedOptions = { readonly [Name in keyof Schema as RequestFieldOf<Name>]?: ValueOf<Name> | undefined };

export const RENDER_OPTION_ENTRIES = Object.entries(RENDER_OPTIONS) as [RenderOptionName, RenderOptionSpec][];

/** The names of the options whose declaration passes the test. */
export function renderOptionsWhere(test: (spec: RenderOptionSpec) => unknown): RenderOptionName[] {
  return RENDER_OPTION_ENTRIES.filter(([, spec]) => test(spec)).map(([name]) => name);
}

/** Each option that a request carries, with the name of its field there. */
export const CARRIED_OPTIONS = RENDER_OPTION_ENTRIES.filter(([, spec]) => !spec.resolvedInto).map(
  ([name, { type, storedAs }]) => ({ name, type, field: storedAs ?? name }),
);
