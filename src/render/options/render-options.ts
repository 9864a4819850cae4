// The options of a render as the user gives them. The command line, the editor's command, profiles and batch lists all
// use this table.
import type { Word } from '../../base/command-line.ts';
import { optionName, quote } from '../../base/command-line.ts';
import { UsageError } from '../../base/errors.ts';
import { nearestWord } from '../../base/words.ts';

export const RENDER_MODES = ['smart', 'encode'] as const;

interface RenderOptionSpec {
  /** The placeholder for the value in the help; absent for a switch. */
  readonly value?: string;
  readonly repeats?: true;
  readonly help: string;
}

export const RENDER_OPTIONS = {
  profile: { value: 'name', help: 'start from these saved options' },
  preset: { value: 'name', help: 'encode with these codecs and settings; cutty presets lists them' },
  audioPreset: { value: 'name', help: "encode the sound by this one, in place of the preset's own" },
  format: { value: 'name', help: "stands in for the output's extension" },
  mode: {
    value: RENDER_MODES.join('|'),
    help: 'smart copies what is untouched, the default where the output suits the source',
  },
  range: { value: 'range', help: 'A-B, in-out, selection, or marked for either if set; otherwise everything' },
  frame: { value: 'time', help: 'only the frame at this time; "here" is the playhead' },
  split: { help: 'a file from each label to the next; the name may hold {n} and {label}' },
  noAudio: { help: 'leave the sound out' },
  noVideo: { help: 'leave the picture out' },
  subtitles: { value: 'mux|burn|none', help: 'as streams (the default), drawn into the picture, or left out' },
  noMetadata: { help: "leave the source's tags out, such as its date and place" },
  quality: { value: 'number', help: "in the encoder's own scale, such as CRF" },
  bitrate: { value: 'rate', help: 'of the picture in bit/s, such as 4M' },
  audioBitrate: { value: 'rate', help: 'of the sound, such as 160k' },
  targetSize: { value: 'bytes', help: 'the most that the file may take, such as 25M; encodes twice' },
  twoPass: { help: 'encode twice, to spend the bit rate better' },
  size: { value: 'size', help: '1280x720 exactly, with bars if need be; or 1280x, 720p, 50%' },
  pixels: { value: 'format', help: 'a pixel format, such as yuv420p10le' },
  faststart: { help: "put an MP4's index first, as our presets do" },
  noFaststart: { help: 'leave it at the end' },
  option: {
    value: 'name=value',
    repeats: true,
    help: 'for the encoder or muxer; name:a is for the sound. May be repeated',
  },
  segment: { value: 'seconds', help: 'the length of the segments that are resumed or farmed out' },
  priority: { value: '1-9', help: 'higher goes first among waiting jobs; 5 unless told' },
  overwrite: { help: 'replace an existing output' },
} as const satisfies Record<string, RenderOptionSpec>;

export type RenderOptionName = keyof typeof RENDER_OPTIONS;
type ValueOf<O> = O extends { repeats: true } ? readonly string[] : O extends { value: string } ? string : boolean;
export type RenderOptions = {
  readonly [Name in RenderOptionName]?: ValueOf<(typeof RENDER_OPTIONS)[Name]> | undefined;
};

export const RENDER_OPTION_ENTRIES = Object.entries(RENDER_OPTIONS) as [RenderOptionName, RenderOptionSpec][];

function isSet(value: unknown): boolean {
  return value !== undefined && value !== false && String(value) !== '';
}

/** Picks out the render options that are set, and ignores every other key. */
export function pickRenderOptions(values: Readonly<Record<string, unknown>>): RenderOptions {
  return Object.fromEntries(
    RENDER_OPTION_ENTRIES.flatMap(([name]) => (isSet(values[name]) ? [[name, values[name]]] : [])),
  );
}

export function printRenderOptions(options: RenderOptions): string {
  return Object.entries(pickRenderOptions(options))
    .flatMap(([name, value]) =>
      [value]
        .flat()
        .map((each) => (typeof each === 'string' ? `${optionName(name)} ${quote(each)}` : optionName(name))),
    )
    .join(' ');
}

/** Parses render options from words. The other words, including the value of `-o`, are returned in `others`. */
export function parseRenderOptions(words: readonly Word[]): { options: RenderOptions; others: string[] } {
  const options: Record<string, string | true | string[]> = {};
  const others: string[] = [];
  const waiting = [...words];
  for (let word = waiting.shift(); word; word = waiting.shift()) {
    const [, flag, attached] = (!word.literal && /^(--[^=]+)(?:=(.*))?$/s.exec(word.text)) || [];
    if (flag === undefined || flag === '--output') {
      if (attached ?? (!flag && (word.literal || word.text !== '-o'))) others.push(attached ?? word.text);
      continue;
    }
    const [name, option] = RENDER_OPTION_ENTRIES.find(([each]) => optionName(each) === flag.toLowerCase()) ?? [];
    if (!name || !option) {
      const near = nearestWord(
        flag,
        RENDER_OPTION_ENTRIES.map(([each]) => optionName(each)),
      );
      throw new UsageError(`a render has no option ${flag}${near ? `; did you mean ${near}?` : '.'}`);
    }
    const value = option.value === undefined || (attached ?? waiting.shift()?.text);
    if (value === undefined) throw new UsageError(`${flag} needs a value.`);
    options[name] = option.repeats ? [...((options[name] as string[] | undefined) ?? []), String(value)] : value;
  }
  return { options: pickRenderOptions(options), others };
}
