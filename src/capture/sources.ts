// Parses the names of capture sources, and keeps the user's named channels.

import { chmodSync, existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Word } from '../base/command-line.ts';
import { optionName, quote } from '../base/command-line.ts';
import { UsageError, UserError } from '../base/errors.ts';
import { userFolder } from '../base/folders.ts';
import type { Entry } from '../base/line-file.ts';
import { LineFile } from '../base/line-file.ts';
import { foldName, joinWords, withoutPasswords } from '../base/words.ts';
import type { CaptureSource } from '../engine/types.ts';

const CHANNELS_VERSION = 1;

/** For each kind of device, FFmpeg's input format and the device that is opened by default. */
const DEVICES = new Map<string, readonly [format: string, defaultDevice: () => string]>(
  Object.entries({
    v4l2: ['v4l2', () => '/dev/video0'],
    alsa: ['alsa', () => 'default'],
    pulse: ['pulse', () => 'default'],
    x11: ['x11grab', () => process.env.DISPLAY ?? ':0'],
    x11grab: ['x11grab', () => process.env.DISPLAY ?? ':0'],
    dv: ['iec61883', () => 'auto'],
    dvb: ['mpegts', () => '/dev/dvb/adapter0/dvr0'],
    lavfi: ['lavfi', () => 'testsrc2[out0];sine[out1]'],
  }),
);
const PROTOCOLS = /^(udp|rtp|tcp|srt|rist|rtsps?|rtmps?|https?):\/\//i;

export const SOURCE_FORMS =
  'v4l2[:DEVICE], alsa[:DEVICE], pulse[:SOURCE], x11[:DISPLAY], dv, dvb[:DEVICE], lavfi:GRAPH, a URL, a file, - or a channel';

/** The sources to record from, with their options, as the user gave them. */
export interface SourceOptions {
  readonly from: readonly string[];
  /** Input options as `name=value`. With several sources, `2:name=value` applies to the second. */
  readonly input?: readonly string[] | undefined;
  readonly program?: string | undefined;
}

function locateSource(text: string): Pick<CaptureSource, 'format' | 'url' | 'isPaced'> {
  const [, kind = '', place] = /^(\w+)(?::(.*))?$/s.exec(text) ?? [];
  const [format, defaultDevice] = DEVICES.get(kind.toLowerCase()) ?? [];
  if (format && defaultDevice) {
    const url = format === 'x11grab' && /^\d/.test(place ?? '') ? `:${place}` : place || defaultDevice();
    return { format, url: format === 'mpegts' ? `file:${url}` : url, isPaced: format === 'lavfi' };
  }
  if (text === '-' || PROTOCOLS.test(text)) return { format: '', url: text === '-' ? 'pipe:0' : text, isPaced: false };
  if (!existsSync(text)) throw new UsageError(`There is no source ${text}; name ${SOURCE_FORMS}.`);
  return /^\/dev\/(video|v4l)/.test(text)
    ? { format: 'v4l2', url: text, isPaced: false }
    : { format: '', url: `file:${resolve(text)}`, isPaced: statSync(text).isFile() };
}

/** The user's named sources. Each line of the file has a name, then the options that `cutty record` would take. */
export class Channels {
  private readonly file = new LineFile(join(userFolder('config'), 'channels'), CHANNELS_VERSION);

  all(): { name: string; wish: SourceOptions; entry: Entry }[] {
    return this.file.entries().map((entry) => ({
      entry,
      name: entry.words[0]?.text ?? '',
      wish: this.file.atLine(entry, () => readRecordingWords(entry.words.slice(1), ['from', 'input', 'program'])),
    }));
  }

  /** Adds or replaces a channel, or removes it if no source is given. */
  put(name: string, options: SourceOptions | undefined): void {
    const existing = this.all().find((each) => foldName(each.name) === foldName(name));
    if (!options && !existing) throw new UserError(`There is no channel ${name}.`);
    if (options) sourcesOf(options);
    this.file.replace(existing?.entry, options && `${quote(name)} ${printSourceOptions(options)}`);
    chmodSync(this.file.path, 0o600);
  }
}

export function printSourceOptions({ from, input = [], program }: SourceOptions): string {
  return [
    ...from.map((each) => `--from ${quote(each)}`),
    ...input.map((each) => `--input ${quote(each)}`),
    ...(program ? [`--program ${quote(program)}`] : []),
  ].join(' ');
}

/** Parses `--name value` pairs, of which `from` and `input` may be repeated. */
export function readRecordingWords<Name extends string>(
  words: readonly Word[],
  names: readonly Name[],
): SourceOptions & Partial<Record<Exclude<Name, 'from' | 'input'>, string>> {
  const pairs: [string, string][] = [];
  for (let at = 0; at < words.length; at += 2) {
    const [flag = '', value] = [words[at]?.text, words[at + 1]?.text];
    const name = flag === '-o' ? 'output' : flag.replace(/^--/, '').toLowerCase();
    if (!flag.startsWith('-') || !names.some((each) => each === name))
      throw new UsageError(`"${flag}" is not one of ${joinWords(names.map(optionName))}.`);
    if (value === undefined) throw new UsageError(`${flag} needs a value.`);
    pairs.push([name, value]);
  }
  const all = (name: string): string[] => pairs.filter(([each]) => each === name).map(([, value]) => value);
  if (all('from').length === 0) throw new UsageError('--from is missing.');
  return {
    ...(Object.fromEntries(pairs) as Record<Exclude<Name, 'from' | 'input'>, string>),
    from: all('from'),
    input: all('input'),
  };
}

export function sourcesOf(
  { from, input = [], program = '' }: SourceOptions,
  channels: readonly { name: string; wish: SourceOptions }[] = [],
): CaptureSource[] {
  const options = input.map((text) => {
    const [, number = '1', name, value] = /^(?:(\d):)?(\w+)=(.+)$/s.exec(text) ?? [];
    if (!name || !value || Number(number) < 1 || Number(number) > from.length)
      throw new UsageError(`--input takes NAME=VALUE, or 2:NAME=VALUE for the second source, not "${text}".`);
    return { index: Number(number) - 1, name, value };
  });
  if (!/^\d*$/.test(program)) throw new UsageError(`--program takes a number, not "${program}".`);
  return from.flatMap((text, index) => {
    const channel = channels.find(({ name }) => foldName(name) === foldName(text));
    const [first, ...others] = channel
      ? sourcesOf(channel.wish)
      : [{ ...locateSource(text), name: withoutPasswords(text), options: [], program: '' }];
    const own = options.filter((each) => each.index === index).map(({ name, value }) => ({ name, value }));
    return first
      ? [
          { ...first, options: [...first.options, ...own], program: (index === 0 && program) || first.program },
          ...others,
        ]
      : [];
  });
}
