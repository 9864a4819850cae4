// What the options of a render change in its preset.
import { parseBitrate } from '../base/bitrate.ts';
import { optionName } from '../base/command-line.ts';
import { UsageError } from '../base/errors.ts';
import { parseNumber } from '../base/typed-number.ts';
import { listed } from '../base/words.ts';
import type { Encoding, Option } from '../engine/types.ts';
import type { MediaKind } from '../project/types.ts';
import { splitSetting } from './preset-file.ts';
import type { Coding, Preset } from './preset-settings.ts';
import { withOption, withSetting } from './preset-settings.ts';
import type { RenderWish, WishName } from './wish.ts';

const OF_QUALITY = ['crf', 'cq', 'qp', 'global_quality'];

function without(coding: Coding, names: readonly string[]): Coding {
  return { ...coding, quality: undefined, options: coding.options.filter(({ name }) => !names.includes(name)) };
}

/** In place of whatever the preset says of quality or of limits. */
export function atBitrate(coding: Coding, bitrate: number): Coding {
  const bare = without(coding, [...OF_QUALITY, 'minrate']);
  return { ...bare, options: withOption(bare.options, { name: 'b', value: String(Math.round(bitrate)) }) };
}

/** They mean that nothing can be copied. */
export function encodingOptionsIn(wish: RenderWish): string[] {
  const names = [
    'quality',
    'bitrate',
    'audioBitrate',
    'targetSize',
    'twoPass',
    'size',
    'pixels',
    'option',
    'audioPreset',
  ] as const;
  return names.filter((name) => wish[name] !== undefined).map(optionName);
}

export function withIndexFirst(preset: Preset, isFirst: boolean): Preset {
  const options = preset.muxerOptions.flatMap((each) => {
    const value = each.name === 'movflags' ? each.value.replace(/\+?faststart/g, '') : each.value;
    return value === '' ? [] : [{ ...each, value }];
  });
  return {
    ...preset,
    muxerOptions: isFirst ? withOption(options, { name: 'movflags', value: '+faststart' }) : options,
  };
}

function isMp4({ muxer }: Preset): boolean {
  return ['mp4', 'mov', 'ipod', 'f4v', '3gp', '3g2'].includes(muxer);
}

/** A pipe cannot be gone back in, nor hold several files. */
export function forPipe(preset: Preset): Preset {
  if (preset.muxer === 'image2') return { ...preset, muxer: 'image2pipe' };
  const fragmented = { name: 'movflags', value: '+frag_keyframe+delay_moov+default_base_moof' };
  return isMp4(preset) ? withSetting(withIndexFirst(preset, false), 'format', fragmented) : preset;
}

export function tunedPreset(chosen: Preset, wish: RenderWish): Preset {
  const rates = (['quality', 'bitrate', 'targetSize'] as const).filter((name) => wish[name] !== undefined);
  if (rates.length > 1) throw new UsageError(`Give only one of ${listed(rates.map(optionName), 'and')}.`);
  let preset: Preset = {
    ...chosen,
    video: wish.noVideo ? undefined : chosen.video,
    audio: wish.noAudio ? undefined : chosen.audio,
  };
  const codingFor = (kind: MediaKind, name: WishName): Coding => {
    const coding = preset[kind];
    if (coding) return coding;
    throw new UsageError(
      `${optionName(name)} is for the ${kind === 'video' ? 'picture' : 'sound'}, and this render has none.`,
    );
  };
  const lead = preset.video ? 'video' : 'audio';
  for (const name of ['size', 'pixels', 'twoPass'] as const) if (wish[name]) codingFor('video', name);
  if (wish.quality !== undefined) {
    const quality = parseNumber(wish.quality, '--quality', 0, 1000);
    preset = {
      ...preset,
      [lead]: { ...without(codingFor(lead, 'quality'), [...OF_QUALITY, 'b', 'minrate']), quality },
    };
  }
  if (wish.bitrate !== undefined)
    preset = { ...preset, [lead]: atBitrate(codingFor(lead, 'bitrate'), parseBitrate(wish.bitrate)) };
  if (wish.audioBitrate !== undefined)
    preset = { ...preset, audio: atBitrate(codingFor('audio', 'audioBitrate'), parseBitrate(wish.audioBitrate)) };
  if (wish.pixels !== undefined) preset = withSetting(preset, 'video', { name: 'cin_pix_fmt', value: wish.pixels });
  if (wish.size !== undefined) preset = withSetting(preset, 'video', { name: 's', value: wish.size, origin: '--size' });
  if (wish.faststart || wish.noFaststart) {
    if (!isMp4(preset))
      throw new UsageError(`Only MP4 and MOV files have a fast start, and ${preset.name} makes ${preset.muxer}.`);
    preset = withIndexFirst(preset, !wish.noFaststart);
  }
  for (const text of wish.option ?? []) {
    if (!/=./.test(text)) throw new UsageError(`--option takes NAME=VALUE, not "${text}".`);
    preset = withSetting(preset, lead, { ...splitSetting(text), origin: '--option' });
  }
  const hasBitrate = preset.video?.options.some(({ name, value }) => name === 'b' && value !== '0');
  if (wish.twoPass && !hasBitrate && wish.targetSize === undefined)
    throw new UsageError('--two-pass needs --bitrate or --target-size; at a constant quality one pass is as good.');
  return { ...preset, twoPass: Boolean(wish.twoPass || preset.twoPass) && hasBitrate };
}

export function scaledBitrate(encoding: Encoding, factor: number): Encoding {
  const scaled = (each: Option): Option =>
    each.name === 'b' ? { ...each, value: String(Math.round(Number(each.value) * factor)) } : each;
  return factor === 1 ? encoding : { ...encoding, options: encoding.options.map(scaled) };
}
