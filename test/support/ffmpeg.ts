// The independent reader.

import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';

function run(program, args, input) {
  const result = spawnSync(program, ['-v', 'error', ...args], { input, maxBuffer: 1 << 30 });
  if (result.status !== 0) throw new Error(`${program} ${args.join(' ')}: ${result.stderr ?? result.error}`);
  return result;
}

/** Arguments come as lists, or as strings of words. */
export function ffmpeg(parts, input = undefined) {
  return run(
    'ffmpeg',
    ['-y', ...parts.flatMap((part) => (Array.isArray(part) ? part : part.split(' ').filter(Boolean)))],
    input,
  );
}

const probed = new Map();

/** Starting ffprobe takes longer than most of its work, so it is asked only once about one state of a file. */
export function ffprobe(file, ...extra) {
  const status = statSync(file, { throwIfNoEntry: false });
  const key = [file, status?.ino, status?.size, status?.ctimeMs ?? Math.random(), ...extra].join();
  if (!probed.has(key))
    probed.set(key, run('ffprobe', ['-of', 'json', '-show_format', '-show_streams', ...extra, file], undefined).stdout);
  return JSON.parse(probed.get(key));
}

export function streamOf(file, type) {
  return ffprobe(file).streams.find((stream) => stream.codec_type === type);
}

/** What the decoders complain of; a sound file gives nothing. */
export function complaintsAbout(file) {
  return String(ffmpeg([['-i', file], '-map 0:v? -map 0:a? -vsync passthrough -enc_time_base -1 -f null -']).stderr);
}

/** Every frame once, upright, as raw pixels. */
export function framesOf(file, width, height, pixels = 'gray', filter = '') {
  const scale = `${filter}scale=${width}:${height}:flags=area+accurate_rnd+full_chroma_int`;
  const { stdout } = ffmpeg([
    ['-i', file],
    `-map 0:v:0 -vsync passthrough -enc_time_base -1 -vf ${scale} -pix_fmt ${pixels} -f rawvideo -`,
  ]);
  const size = width * height * (pixels === 'gray' ? 1 : 3);
  return Array.from({ length: stdout.length / size }, (_, index) => stdout.subarray(index * size, (index + 1) * size));
}

/** One array a channel. */
export function soundOf(file, stream = 0) {
  const { channels } = ffprobe(file).streams.filter((each) => each.codec_type === 'audio')[stream];
  const { stdout } = ffmpeg([['-i', file], `-map 0:a:${stream} -f f32le -`]);
  const all = new Float32Array(Uint8Array.from(stdout).buffer);
  return Array.from({ length: channels }, (_, channel) =>
    Float32Array.from({ length: all.length / channels }, (_, index) => all[index * channels + channel]),
  );
}

export function psnr(a, b, peak = 255) {
  if (a.length !== b.length) throw new Error(`Lengths differ: ${a.length} and ${b.length}`);
  let error = 0;
  for (let index = 0; index < a.length; index++) error += (a[index] - b[index]) ** 2;
  return 10 * Math.log10((peak * peak * a.length) / error);
}

/** The integrated loudness in LUFS and the true peak in dBTP, by FFmpeg's meter. */
export function loudnessOf(file, stream = 0) {
  const { stderr } = ffmpeg([['-i', file], `-v info -nostats -map 0:a:${stream} -af ebur128=peak=true -f null -`]);
  const [, loudness, truePeak] = /Summary:.*?I: +(\S+) LUFS.*Peak: +(\S+)/s.exec(String(stderr));
  return { loudness: Number(loudness), truePeak: Number(truePeak) };
}
