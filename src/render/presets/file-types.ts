// Types of output that have no preset of their own.

import { defaultFormatOf } from '../../engine/local.ts';
import type { Preset, PresetEncoding } from './settings.ts';

/** Each type, with the other extensions that its files have. */
const OTHER_EXTENSIONS = {
  mov: ['qt'],
  mkv: ['mk3d'],
  mpg: ['mpeg', 'mpe', 'm2p', 'mod', 'ps'],
  vob: ['vro'],
  ts: ['m2t', 'trp', 'tp', 'tsv'],
  m2ts: ['tod'],
  mp4: ['mpg4', 'lrv'],
  avi: ['divx', 'xvid'],
  wmv: ['asf'],
  m2v: ['mpv'],
  h264: ['avc'],
  dv: ['dif'],
  m4a: ['m4b', 'm4r', 'f4a'],
  ogg: ['oga'],
  aiff: ['aif', 'aifc'],
  wav: ['wave', 'bwf', 'rf64'],
  eac3: ['ec3'],
  au: ['snd'],
} as const;

export function canonicalExtensionOf(type: string): string {
  const found = Object.entries(OTHER_EXTENSIONS).find(([, others]) => others.some((other) => other === type));
  return found?.[0] ?? type;
}

const EXPERIMENTAL = { options: [{ name: 'strict', value: 'experimental' }] };
/** With their default settings, these encoders fail, give poor quality, or write what few players accept. */
const SETTINGS: Readonly<Record<string, Partial<PresetEncoding>>> = {
  libx264: { format: 'yuv420p', quality: 20 },
  libx265: { quality: 22 },
  libvpx: { format: 'yuv420p', quality: 8, options: [{ name: 'b', value: '200M' }] },
  mpeg2video: { format: 'yuv420p', quality: 2 },
  dca: EXPERIMENTAL,
  mlp: EXPERIMENTAL,
  truehd: EXPERIMENTAL,
};

/** A preset of FFmpeg's default muxer and encoders; undefined if FFmpeg writes no picture or sound of that type. */
export function fallbackPreset(type: string): Preset | undefined {
  const defaults = /^\w+$/.test(type) ? defaultFormatOf(type) : undefined;
  if (!defaults) return undefined;
  const codingOf = (codec: string): PresetEncoding | undefined =>
    codec === '' ? undefined : { codec, options: [], ...SETTINGS[codec] };
  return {
    name: `${defaults.muxer}.${type}`,
    muxer: defaults.muxer,
    muxerOptions: [],
    video: codingOf(defaults.videoEncoder),
    audio: codingOf(defaults.audioEncoder),
  };
}
