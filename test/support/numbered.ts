// Clips whose every frame shows its own number as bars, and whose sound tells its place.
import { readFileSync, writeFileSync } from 'node:fs';
import { ffmpeg, framesOf } from './ffmpeg.ts';
import { fresh, seeded } from './files.ts';

const BITS = 12;
const [WIDTH, HEIGHT] = [192, 96];
/** What a black frame reads as. */
export const BLACK = -1;

/** Bars above; below, a pattern that moves, so that codecs have something to predict. */
function paint(number, frame) {
  for (let y = 0; y < HEIGHT; y++) {
    for (let x = 0; x < WIDTH; x++) {
      const bar = ((number + 1) >> Math.floor((x * BITS) / WIDTH)) & 1 ? 255 : 0;
      frame[y * WIDTH + x] = y < HEIGHT / 2 ? bar : 128 + 60 * Math.sin((x + 2 * number) / 9) * Math.cos(y / 7);
    }
  }
}

/** `brightness(x, y)` takes fractions of the picture. */
export function readBars(brightness) {
  let value = 0;
  for (let bit = 0; bit < BITS; bit++) if (brightness((bit + 0.5) / BITS, 0.25) > 128) value |= 1 << bit;
  return value - 1;
}

export function numberIn(pixels, width, height, step = 1) {
  return readBars((x, y) => pixels[(Math.floor(y * height) * width + Math.floor(x * width)) * step]);
}

export function numbersOf(file) {
  return framesOf(file, 48, 8).map((frame) => numberIn(frame, 48, 8));
}

/** Smooth enough to survive any codec, and never the same twice. */
export function signal(count, rate, channel) {
  const random = seeded(channel + 1);
  const tones = [220, 347, 563, 911].map((pitch) => ({
    pitch: pitch * (1 + random() / 5),
    wobble: 0.3 + random(),
    phase: random() * 6,
  }));
  return Float32Array.from({ length: count }, (_, index) => {
    const time = index / rate;
    const sum = tones.reduce(
      (total, { pitch, wobble, phase }) =>
        total + Math.sin(2 * Math.PI * pitch * time + 25 * Math.sin(wobble * time + phase)),
      0,
    );
    return Math.round(sum * 0.15 * 32_768) / 32_768;
  });
}

function writeSound(count, rate, channels) {
  const tracks = Array.from({ length: channels }, (_, channel) => signal(count, rate, channel));
  const path = fresh('sound.raw');
  writeFileSync(
    path,
    Int16Array.from(
      { length: count * channels },
      (_, index) => tracks[index % channels][Math.floor(index / channels)] * 32_768,
    ),
  );
  return path;
}

export const H264 = '-c:v libx264 -preset veryfast -g 12 -bf 2 -sc_threshold 0 -pix_fmt yuv420p';
export const OPEN_H264 = `${H264} -x264-params open-gop=1:b-adapt=0`;
export const HEVC = '-c:v libx265 -preset ultrafast -x265-params keyint=12:bframes=3:log-level=none';
export const MPEG2 = '-c:v mpeg2video -g 12 -bf 2 -q:v 3';

/** `video` and `audio` are ffmpeg's output options; `false` leaves the stream out. */
export function makeClip(name, options = {}) {
  const {
    frames = 100,
    first = 0,
    rate = '25',
    video = H264,
    audio = '-c:a aac',
    sampleRate = 48_000,
    channels = 2,
  } = options;
  const { extra = '', videoInput = '', audioInput = '' } = options;
  const [num, den = 1] = rate.split('/').map(Number);
  const pixels = Buffer.alloc(video ? frames * WIDTH * HEIGHT : 0);
  for (let index = 0; video && index < frames; index++) paint(first + index, pixels.subarray(index * WIDTH * HEIGHT));
  const samples = Math.round((frames * sampleRate * den) / num);
  const path = fresh(name);
  ffmpeg(
    [
      ...(video ? [`${videoInput} -f rawvideo -pix_fmt gray -s ${WIDTH}x${HEIGHT} -framerate ${rate} -i -`] : []),
      ...(audio
        ? [
            `${audioInput} -f s16le -ar ${sampleRate} -ac ${channels}`,
            ['-i', writeSound(samples, sampleRate, channels)],
          ]
        : []),
      `${video || ''} ${audio || ''}`,
      extra,
      [path],
    ],
    pixels,
  );
  return path;
}

/** Transport streams that are joined byte by byte, and then copied to a file of that name. */
export function concatenated(name, ...parts) {
  const joined = fresh('joined.ts');
  writeFileSync(joined, Buffer.concat(parts.map((part) => readFileSync(part))));
  const path = fresh(name);
  ffmpeg([['-i', joined], '-c copy', [path]]);
  return path;
}

/** How many samples `heard` lags `expected` by, judged around `at`. */
export function lagOf(heard, expected, at, reach = 1500, length = 1500) {
  let best = { lag: Number.NaN, error: Infinity };
  for (let lag = -reach; lag <= reach; lag++) {
    let error = 0;
    for (let index = at; index < at + length && error < best.error; index++)
      error += (heard[index + lag] - expected[index]) ** 2;
    if (error < best.error) best = { lag, error };
  }
  return best.lag + 0;
}

export function joinSamples(...parts) {
  return Float32Array.from(parts.flatMap((part) => [...part]));
}

export function largestDifference(a, b) {
  if (a.length !== b.length) throw new Error(`Lengths differ: ${a.length} and ${b.length}`);
  return a.reduce((largest, value, index) => Math.max(largest, Math.abs(value - b[index])), 0);
}
