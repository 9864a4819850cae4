// Applies the render options that override a preset's settings.
import { optionName } from '../../base/command-line.ts';
import { UsageError } from '../../base/errors.ts';
import { joinWords } from '../../base/words.ts';
import type { Encoding, Option } from '../../engine/types.ts';
import type { MediaKind } from '../../project/types.ts';
import { parseOption } from '../presets/file.ts';
import type { Preset, PresetEncoding } from '../presets/settings.ts';
import { applyOption, withOption } from '../presets/settings.ts';
import type { RenderOptionName, RenderOptions, UncheckedRenderOptions } from './schema.ts';
import { renderOptionsWhere } from './schema.ts';

const QUALITY_OPTIONS = ['crf', 'cq', 'qp', 'global_quality'];

function without(coding: PresetEncoding, names: readonly string[]): PresetEncoding {
  return { ...coding, quality: undefined, options: coding.options.filter(({ name }) => !names.includes(name)) };
}

/** Sets the bitrate, and removes the preset's quality and minimum rate. */
export function atBitrate(coding: PresetEncoding, bitrate: number): PresetEncoding {
  const bare = without(coding, [...QUALITY_OPTIONS, 'minrate']);
  return { ...bare, options: withOption(bare.options, { name: 'b', value: String(Math.round(bitrate)) }) };
}

/** The flags among these options that change the encoding, and so rule out copying. */
export function encodingOptionsIn(options: UncheckedRenderOptions): string[] {
  return renderOptionsWhere(({ encodes }) => encodes)
    .filter((name) => options[name] !== undefined)
    .map(optionName);
}

export function withFaststart(preset: Preset, isFaststart: boolean): Preset {
  const options = preset.muxerOptions.flatMap((each) => {
    const value = each.name === 'movflags' ? each.value.replace(/\+?faststart/g, '') : each.value;
    return value === '' ? [] : [{ ...each, value }];
  });
  return {
    ...preset,
    muxerOptions: isFaststart ? withOption(options, { name: 'movflags', value: '+faststart' }) : options,
  };
}

function isMp4({ muxer }: Preset): boolean {
  return ['mp4', 'mov', 'ipod', 'f4v', '3gp', '3g2'].includes(muxer);
}

/** Adapts a preset to a pipe, which cannot seek or hold several files. */
export function forPipe(preset: Preset): Preset {
  if (preset.muxer === 'image2') return { ...preset, muxer: 'image2pipe' };
  const fragmented = { name: 'movflags', value: '+frag_keyframe+delay_moov+default_base_moof' };
  return isMp4(preset) ? applyOption(withFaststart(preset, false), 'format', fragmented) : preset;
}

export function applyOverrides(chosen: Preset, options: RenderOptions): Preset {
  const rates = renderOptionsWhere(({ group }) => group === 'rate').filter((name) => options[name] !== undefined);
  if (rates.length > 1) throw new UsageError(`Give only one of ${joinWords(rates.map(optionName), 'and')}.`);
  let preset: Preset = {
    ...chosen,
    video: options.noVideo ? undefined : chosen.video,
    audio: options.noAudio ? undefined : chosen.audio,
  };
  const codingFor = (kind: MediaKind, name: RenderOptionName): PresetEncoding => {
    const coding = preset[kind];
    if (coding) return coding;
    throw new UsageError(
      `${optionName(name)} is for the ${kind === 'video' ? 'picture' : 'sound'}, and this render has none.`,
    );
  };
  const mainKind = preset.video ? 'video' : 'audio';
  for (const name of ['size', 'pixels', 'twoPass'] as const) if (options[name]) codingFor('video', name);
  const { quality } = options;
  if (quality !== undefined) {
    preset = {
      ...preset,
      [mainKind]: { ...without(codingFor(mainKind, 'quality'), [...QUALITY_OPTIONS, 'b', 'minrate']), quality },
    };
  }
  if (options.bitrate !== undefined)
    preset = { ...preset, [mainKind]: atBitrate(codingFor(mainKind, 'bitrate'), options.bitrate) };
  if (options.audioBitrate !== undefined)
    preset = { ...preset, audio: atBitrate(codingFor('audio', 'audioBitrate'), options.audioBitrate) };
  if (options.pixels !== undefined)
    preset = applyOption(preset, 'video', { name: 'cin_pix_fmt', value: options.pixels });
  if (options.size !== undefined)
    preset = applyOption(preset, 'video', { name: 's', value: options.size, origin: '--size' });
  if (options.faststart || options.noFaststart) {
    if (!isMp4(preset))
      throw new UsageError(`Only MP4 and MOV files have a fast start, and ${preset.name} makes ${preset.muxer}.`);
    preset = withFaststart(preset, !options.noFaststart);
  }
  for (const text of options.option ?? []) {
    if (!/=./.test(text)) throw new UsageError(`--option takes NAME=VALUE, not "${text}".`);
    preset = applyOption(preset, mainKind, { ...parseOption(text), origin: '--option' });
  }
  const hasBitrate = preset.video?.options.some(({ name, value }) => name === 'b' && value !== '0');
  if (options.twoPass && !hasBitrate && options.targetSize === undefined)
    throw new UsageError('--two-pass needs --bitrate or --target-size; at a constant quality one pass is as good.');
  return { ...preset, twoPass: Boolean(options.twoPass || preset.twoPass) && hasBitrate };
}

export function scaledBitrate(encoding: Encoding, factor: number): Encoding {
  const scaled = (each: Option): Option =>
    each.name === 'b' ? { ...each, value: String(Math.round(Number(each.value) * factor)) } : each;
  return factor === 1 ? encoding : { ...encoding, options: encoding.options.map(scaled) };
}
