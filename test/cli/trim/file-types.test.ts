import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { needEncoders } from '../../support/engine.ts';
import { complaintsAbout, ffmpeg, ffprobe, soundOf } from '../../support/ffmpeg.ts';
import { cutty, fresh, succeed } from '../../support/files.ts';
import { H264, lagOf, MPEG2, makeClip, numbersOf } from '../../support/numbered.ts';
import { framesIn, keeping, trimmed } from '../../support/trims.ts';

function kindOf(file) {
  const { format, streams } = ffprobe(file);
  return [format.format_name, ...streams.map(({ codec_name }) => codec_name)];
}

const SILENT = { audio: false };

test.for([
  ['a.m2v', { ...SILENT, video: MPEG2 }],
  ['a.h264', SILENT],
  ['a.mpeg', { video: '-c:v mpeg1video -q:v 3', audio: '-c:a mp2' }],
  ['a.m2t', { video: MPEG2, audio: '-c:a mp2' }],
  ['a.dv', { video: '-c:v dvvideo -s 720x576 -pix_fmt yuv420p', audio: '-c:a pcm_s16le' }],
  ['a.qt', { extra: '-f mov' }],
  ['a.f4v', {}],
  ['a.3gp', { video: '-c:v h263 -s 176x144 -q:v 3' }],
  ['a.wmv', { video: '-c:v wmv2 -q:v 3', audio: '-c:a wmav2' }],
  ['a.ogv', { video: '-c:v libtheora -q:v 7 -pix_fmt yuv420p', audio: '-c:a libvorbis' }],
  ['vp8.webm', { video: '-c:v libvpx -cpu-used 8 -pix_fmt yuv420p', audio: '-c:a libopus' }],
  ['huffyuv.avi', { video: '-c:v huffyuv -pix_fmt yuv422p', audio: '-c:a adpcm_ms' }],
])('%s trims to a file of its own kind and codecs', ([name, options], context) => {
  needEncoders(context, options.video?.split(' ')[1]);
  const source = makeClip(name, { frames: 40, ...options });
  const { output } = trimmed(source, name.split('.')[1], keeping([[7, 33]]));
  expect(kindOf(output)).toEqual(kindOf(source));
  expect(numbersOf(output)).toEqual(framesIn([[7, 33]]));
  expect(complaintsAbout(output)).toBe('');
});

// The last column is how many samples the sound may be off. A format with no times cannot hide part of a packet.
test.each([
  ['oga', '-c:a flac', 0],
  ['wma', '-c:a wmav2', 0],
  ['m4b', '-c:a aac', 0],
  ['aif', '-c:a pcm_s24be', 0],
  ['caf', '-c:a pcm_f32le', 0],
  ['w64', '-c:a pcm_s16le', 0],
  ['wv', '-c:a wavpack', 0],
  ['wav', '-c:a adpcm_ima_wav', 0],
  ['mp2', '-c:a mp2', 576],
  ['eac3', '-c:a eac3', 768],
])('sound in .%s with %s trims to the same', (extension, audio, slack) => {
  const source = makeClip(`a.${extension}`, { frames: 40, video: false, audio });
  const { output } = trimmed(source, extension, '--keep', '0.3-1.4');
  expect(kindOf(output)).toEqual(kindOf(source));
  const [[heard], [whole]] = [soundOf(output), soundOf(source)];
  expect(Math.abs(heard.length - 1.1 * 48_000)).toBeLessThanOrEqual(2048);
  expect(Math.abs(lagOf(heard, whole.subarray(0.3 * 48_000), 20_000, 5000))).toBeLessThanOrEqual(slack);
});

test('other footage converts to those kinds too, and a name that says nothing is refused', () => {
  const source = makeClip('a.mp4', { frames: 10, channels: 6 });
  const converted = (extension, ...flags) => kindOf(trimmed(source, extension, flags).output);
  expect(converted('wmv')).toEqual(['asf', 'wmv2', 'wmav2']);
  expect(converted('m2v')).toEqual(['mpegvideo', 'mpeg2video']);
  expect(converted('w64')).toEqual(['w64', 'pcm_s16le']);
  expect(converted('nut', '--preset', 'lossless')).toEqual(['nut', 'ffv1', 'flac']);
  expect(cutty(['trim', source, '-o', 'out.dv']).err).toContain('DV has only fixed sizes');
  for (const name of ['out.xyz', 'out.srt', 'out.m3u8'])
    expect(cutty(['trim', source, '-o', name])).toMatchObject({
      status: 2,
      err: expect.stringContaining('does not say which format'),
    });
});

test('other footage converts to Theora and Vorbis in an .ogv', (context) => {
  needEncoders(context, 'libtheora', 'libvorbis');
  const { output } = trimmed(makeClip('a.mp4', { frames: 10, channels: 6 }), 'ogv');
  expect(kindOf(output)).toEqual(['ogg', 'theora', 'vorbis']);
});

test('a codec that cannot be spliced is encoded as itself, with the reason', (context) => {
  needEncoders(context, 'libtheora');
  const source = makeClip('theora.mkv', { frames: 20, video: '-c:v libtheora -q:v 7 -pix_fmt yuv420p' });
  expect(succeed(['trim', source, '--keep', '5f-15f', '-o', fresh('out.mkv')]).err).toContain(
    'Picture (theora): re-encoded, since theora cannot be spliced',
  );
});

test.each(['mkv', 'mp4'])('streams keep their order and their defaults in %s', (extension) => {
  const [cues, source] = [fresh('cues.srt'), fresh(`streams.${extension}`)];
  writeFileSync(cues, '1\n00:00:00,500 --> 00:00:01,000\nHello\n');
  const languages = ['eng', 'fra', 'ita', 'deu'].map((code, index) => `-metadata:s:${index} language=${code}`);
  ffmpeg([
    ['-i', makeClip('a.mp4', { frames: 40, video: H264 }), '-i', cues],
    `-map 0:a -map 1 -map 0:v -map 0:a -c copy -c:s ${extension === 'mp4' ? 'mov_text' : 'srt'}`,
    `${languages.join(' ')} -disposition:a:0 0 -disposition:a:1 default`,
    [source],
  ]);
  const listed = (file) =>
    ffprobe(file).streams.map(({ codec_type, tags, disposition }) => [codec_type, tags.language, disposition.default]);
  const { output } = trimmed(source, extension, keeping([[7, 33]]));
  expect(listed(output)).toEqual(listed(source));
  expect(numbersOf(output)).toEqual(framesIn([[7, 33]]));
});
