// Estimates an output's size before it is written. The estimate is close for copied footage, a bit rate and the codecs
// that have a fixed rate. At a constant quality the size depends on the picture, so it can be several times off.
import { parseBitrate } from '../base/bitrate.ts';
import { UserError } from '../base/errors.ts';
import { sumOf } from '../base/numbers.ts';
import type { Encoding, StreamJob, StreamReport } from '../engine/types.ts';
import { lengthOf, toSeconds } from '../time/flicks.ts';
import { valueOfRatio } from '../time/rate.ts';
import type { PreparedJob } from './job.ts';
import type { RenderRequest } from './render-request.ts';
import type { SourceWatch } from './source-watch.ts';

/** The usual bits for each pixel, by encoder and profile. The first match counts. */
const BITS_PER_PIXEL: readonly (readonly [RegExp, number])[] = [
  [/^prores.* (proxy|0)$/, 0.7],
  [/^prores.* (lt|1)$/, 1.6],
  [/^prores.* (hq|3)$/, 3.5],
  [/^prores.* (4444.*|4|5)$/, 5.3],
  [/^prores/, 2.4],
  [/^dnxhd dnxhr_lb/, 0.73],
  [/^dnxhd dnxhr_sq/, 2.3],
  [/^dnxhd dnxhr_444/, 7],
  [/^dnxhd/, 3.5],
  [/^(rawvideo|wrapped_avframe)/, 12],
  [/^(dpx|exr|tiff|bmp|v210|r210)/, 30],
  [/^(a?png|qtrle)/, 10],
  [/^(ffv1|ffvhuff|huffyuv|utvideo|magicyuv)/, 5],
  [/^(gif|dvvideo)/, 2.5],
  [/^(mjpeg|jpeg)/, 1.2],
  [/^(mpeg|msmpeg|wmv|libtheora)/, 0.35],
];
/** For each encoder, the CRF that usually takes 0.1 bits for a pixel, and the rise in CRF that halves the size. */
const CRF_SCALES: readonly (readonly [RegExp, crf: number, halving: number])[] = [
  [/^libx264/, 23, 6],
  [/^libx265/, 22, 6],
  [/^(libvpx|libaom|libsvtav1)/, 28, 11],
];
const USUAL_BITS_PER_PIXEL = 0.1;
const LOSSLESS_BITS_PER_PIXEL = 4;

function optionOf({ options }: Encoding, name: string): string | undefined {
  return options.findLast((each) => each.name === name)?.value;
}

/** A rate that the options give, in bit/s. */
function rateOption(encoding: Encoding, name: string): number | undefined {
  try {
    return parseBitrate(optionOf(encoding, name) ?? '');
  } catch (error) {
    // The option is absent, is 0, or is one of FFmpeg's expressions.
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

function bitsPerPixelOf(encoding: Encoding): number {
  const { codec, quality } = encoding;
  const listed = BITS_PER_PIXEL.find(([pattern]) => pattern.test(`${codec} ${optionOf(encoding, 'profile') ?? ''}`));
  if (listed) return listed[1];
  const [, usual, halving] = CRF_SCALES.find(([pattern]) => pattern.test(codec)) ?? [];
  const crf = quality ?? Number(optionOf(encoding, 'crf') ?? optionOf(encoding, 'qp'));
  if (usual === undefined || halving === undefined || Number.isNaN(crf)) return USUAL_BITS_PER_PIXEL;
  return crf === 0 ? LOSSLESS_BITS_PER_PIXEL : USUAL_BITS_PER_PIXEL * 2 ** ((usual - crf) / halving);
}

function encodedPictureRate({ encoding, plan: { format } }: StreamJob): number {
  const pixelRate = format.width * format.height * valueOfRatio(format.frameRate);
  const wanted = rateOption(encoding, 'b') ?? pixelRate * bitsPerPixelOf(encoding);
  return Math.min(wanted, rateOption(encoding, 'maxrate') ?? Infinity);
}

function soundRate({ encoding, plan: { format } }: StreamJob, report: StreamReport | undefined): number {
  const codec = report?.codec ?? encoding.codec;
  const samples = format.channels.length * format.sampleRate;
  if (/^(flac|alac|wavpack|tta)/.test(codec)) return 10 * samples;
  const [, bits] = /^pcm_[suf](\d+)/.exec(codec) ?? [];
  return (
    report?.bitrate || (bits ? Number(bits) * samples : (rateOption(encoding, 'b') ?? 64_000 * format.channels.length))
  );
}

/** The mean bit rate of the files that the stream plays unaltered, with all their streams; 0 if there are none. */
function sourceRate({ plan, untouched }: StreamJob, sources: SourceWatch): number {
  const bits = sumOf(untouched, (clip) => lengthOf(clip) * sources.bitrateOf(plan.sources[clip.source]?.path ?? ''));
  return bits / Math.max(1, sumOf(untouched, lengthOf));
}

/** `streams` come from a dry run. Without them, the larger size is taken wherever copying is possible but not certain. */
export function estimateBytes(
  { range, targetBytes }: RenderRequest,
  { video, audio, treatment }: PreparedJob['job'],
  sources: SourceWatch,
  streams?: readonly StreamReport[],
): number {
  if (targetBytes !== undefined) return targetBytes;
  const sound = sumOf([...audio.entries()], ([index, job]) => soundRate(job, streams?.[video.length + index]));
  const picture = sumOf([...video.entries()], ([index, job]) => {
    const encoded = encodedPictureRate(job);
    const source = ['convert', 'preset'].includes(treatment) ? 0 : sourceRate(job, sources);
    // A file's rate includes its sound, but a guess at the sound must not take all of it.
    const copied = Math.max(source - sound, source / 2);
    const report = streams?.[index];
    if (!report) return Math.max(encoded, copied);
    return source > 0 && (report.copied.length > 0 || report.reencodeReason === '') ? copied : encoded;
  });
  return Math.round(((picture + sound) * toSeconds(lengthOf(range))) / 8);
}
