// The parts of a project's format, as they are typed and shown.

import { UsageError } from '../../../base/errors.ts';
import { CHANNEL_LAYOUTS, COLOUR_SPACES, FORMAT_PRESETS } from '../../../editing/format.ts';
import { describeChannels } from '../../../formats/describe.ts';
import { MAX_PICTURE_SIDE } from '../../../project/limits.ts';
import type { Format, Size } from '../../../project/types.ts';
import { COLOUR_MODELS, SCALINGS, SCANS } from '../../../project/types.ts';
import { pixelAspectFor } from '../../../render/presets/geometry.ts';
import type { Ratio } from '../../../time/rate.ts';
import { parseRatioOf, printRate, reduceRatio } from '../../../time/rate.ts';
import { choice, number } from '../../core/value-types.ts';
import { option, optional } from '../command.ts';
import type { ValueType } from './values.ts';
import { either, rate } from './values.ts';

function keysOf<T extends object>(table: T): (keyof T & string)[] {
  return Object.keys(table) as (keyof T & string)[];
}

export const formatPreset = choice(...keysOf(FORMAT_PRESETS));

export const size: ValueType<Size> = {
  label: 'WxH',
  parse(word, state) {
    const [width = '', height = '', ...extra] = word.split(/[x×*]/i);
    if (height === '' || extra.length > 0) throw new UsageError(`"${word}" is not a size; write it as 1920x1080.`);
    return {
      width: number('The width', 2, MAX_PICTURE_SIDE, true).parse(width, state),
      height: number('The height', 2, MAX_PICTURE_SIDE, true).parse(height, state),
    };
  },
};

const aspect: ValueType<Ratio | 'auto'> = either(['auto'], {
  label: 'W:H',
  parse: (word) => parseRatioOf(word, 'An aspect ratio', 0.1, 10),
});

export const FORMAT_PARAMETERS = {
  preset: optional({ ...formatPreset, label: 'PRESET' }),
  size: option(size),
  aspect: option(aspect),
  rate: option(rate),
  scan: option(choice(...SCANS)),
  colour: option(choice(...keysOf(COLOUR_SPACES))),
  model: option(choice(...COLOUR_MODELS)),
  scaling: option(choice(...SCALINGS)),
  sampleRate: option(number('HZ', 4000, 768_000, true)),
  channels: option(choice(...keysOf(CHANNEL_LAYOUTS))),
};

type FormatOptions = {
  readonly [Name in keyof typeof FORMAT_PARAMETERS]: ReturnType<(typeof FORMAT_PARAMETERS)[Name]['read']>;
};

export function formatFor(options: FormatOptions, current: Format): Format {
  const base = { ...(options.preset ? FORMAT_PRESETS[options.preset] : current), ...options.size };
  return {
    ...base,
    pixelAspect: options.aspect ? pixelAspectFor(options.aspect, base) : base.pixelAspect,
    frameRate: options.rate ?? base.frameRate,
    scan: options.scan ?? base.scan,
    colour: options.colour ? COLOUR_SPACES[options.colour] : base.colour,
    model: options.model ?? base.model,
    scaling: options.scaling ?? base.scaling,
    sampleRate: options.sampleRate ?? base.sampleRate,
    channels: options.channels ? CHANNEL_LAYOUTS[options.channels] : base.channels,
  };
}

/** Each part of the format as it would be typed. A colour space or a channel layout that has no name is empty. */
export function formatWords({
  width,
  height,
  pixelAspect,
  frameRate,
  scan,
  colour,
  model,
  scaling,
  sampleRate,
  channels,
}: Format): Record<Exclude<keyof FormatOptions, 'preset'>, string> {
  const shape = reduceRatio(width * pixelAspect.num, height * pixelAspect.den);
  return {
    size: `${width}x${height}`,
    aspect: pixelAspect.num === pixelAspect.den ? 'auto' : `${shape.num}:${shape.den}`,
    rate: printRate(frameRate),
    scan,
    colour:
      keysOf(COLOUR_SPACES).find(
        (name) =>
          COLOUR_SPACES[name].matrix === colour.matrix &&
          (colour.matrix !== 'bt2020nc' || COLOUR_SPACES[name].transfer === colour.transfer),
      ) ?? '',
    model,
    scaling,
    sampleRate: String(sampleRate),
    channels: keysOf(CHANNEL_LAYOUTS).find((name) => CHANNEL_LAYOUTS[name].join() === channels.join()) ?? '',
  };
}

export function describeFormat({ width, height, frameRate, sampleRate, channels }: Format): string {
  return `${width}×${height} at ${printRate(frameRate)} fps, ${sampleRate} Hz ${describeChannels(channels)}`;
}
