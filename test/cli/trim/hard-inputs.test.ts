// Inputs that are known to break cutters.
import { readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { complaintsAbout, ffmpeg, ffprobe, framesOf, psnr, soundOf, streamOf } from '../../support/ffmpeg.ts';
import { cutty, fresh, range } from '../../support/files.ts';
import { H264, HEVC, lagOf, MPEG2, makeClip, numbersOf, OPEN_H264 } from '../../support/numbered.ts';
import {
  expectConstantRate,
  expectInSync,
  expectSamePictures,
  framesIn,
  keeping,
  timingOf,
  trimmed,
} from '../../support/trims.ts';

const RANGES = [
  [5, 43],
  [58, 90],
];

function expectCleanTrim(source, extension, ranges = RANGES) {
  const report = trimmed(source, extension, keeping(ranges));
  expect(report.streams[0].copiedSeconds, report.streams[0].reason).toBeGreaterThan(0);
  return { ...report, ...expectSamePictures(report, source, framesIn(ranges)) };
}

function remuxed(source, name, before, after = '') {
  const file = fresh(name);
  ffmpeg([before, ['-i', source], `-map 0 -c copy ${after}`, [file]]);
  return file;
}

function concatenated(name, parts) {
  const file = fresh(name);
  writeFileSync(file, Buffer.concat(parts.map((part) => readFileSync(part))));
  return file;
}

test.each([
  ['closed', H264],
  ['open', OPEN_H264],
])('cuts on and beside the keyframes of %s groups', (_, video) => {
  const ranges = [-2, -1, 0, 1, 2].flatMap((from) => [-2, -1, 0, 1, 2].map((to) => [24 + from, 48 + to]));
  expectConstantRate(expectCleanTrim(makeClip('b-frames.mp4', { video }), 'mp4', ranges), 25);
});

test('a range of whole groups is copied whole', () => {
  const { streams } = expectCleanTrim(makeClip('clip.mp4'), 'mp4', [
    [24, 48],
    [72, 100],
  ]);
  expect(streams[0].copiedSeconds).toBeCloseTo(52 / 25, 6);
});

test('key flags that lie are not believed', () => {
  // Without its table of sync samples, an MP4 claims that every frame is a keyframe.
  const source = makeClip('all-flagged.mp4');
  const bytes = readFileSync(source);
  bytes.write('free', bytes.lastIndexOf('stss'));
  writeFileSync(source, bytes);
  expectConstantRate(expectCleanTrim(source, 'mp4'), 25);
});

test('a stream with no whole keyframe after its first is encoded', () => {
  const source = makeClip('refresh.mp4', { video: `${H264} -bf 0 -x264-params intra-refresh=1` });
  expectSamePictures(trimmed(source, 'mp4', keeping(RANGES)), source, framesIn(RANGES));
});

describe('transport streams', () => {
  test.each([
    ['start late', 4000],
    ['wrap', 95_440.5],
  ])('that %s', (_, offset) => {
    const made = expectCleanTrim(makeClip('late.ts', { extra: `-output_ts_offset ${offset}` }), 'ts');
    expectConstantRate(made, 25);
    expectInSync(made.output, RANGES, 25);
  });

  test('whose clock jumps', () => {
    const parts = [0, 0, 900].map((offset, index) =>
      makeClip('part.ts', { first: 50 * index, frames: 50, extra: `-output_ts_offset ${offset}` }),
    );
    const { output, streams } = trimmed(concatenated('jumps.ts', parts), 'mp4', '--keep', '30f-130f');
    expect([numbersOf(output), complaintsAbout(output)]).toEqual([range(30, 130), '']);
    expect(streams[0].copiedSeconds).toBeGreaterThan(3);
    expectConstantRate(timingOf(output), 25);
  });

  test('whose sound overlaps itself', () => {
    // Every fiftieth packet is stamped a tick after the one before it.
    const stamps = '-bsf:a setts=ts=PTS-floor(N/50)*1920+not(mod(N\\,50)) -pes_payload_size 0';
    const source = remuxed(makeClip('whole.ts', { frames: 250 }), 'overlaps.ts', '', stamps);
    const { output } = trimmed(source, 'mkv', '--remove', '200f-210f');
    expect([numbersOf(output), complaintsAbout(output)]).toEqual([[...range(0, 200), ...range(210, 250)], '']);
    const [[heard], [played]] = [soundOf(output), soundOf(trimmed(source, 'wav').output)];
    expect(Math.abs(lagOf(heard, played, 7 * 48_000))).toBeLessThanOrEqual(512);
  });

  test('whose size and channels change', () => {
    const parts = [
      makeClip('a.ts', { frames: 50 }),
      makeClip('b.ts', { first: 50, frames: 50, video: `${H264} -s 384x192`, channels: 6 }),
    ];
    const { output, duration } = trimmed(concatenated('changes.ts', parts), 'mp4', '--keep', '5f-95f');
    expect([numbersOf(output), complaintsAbout(output)]).toEqual([range(5, 95), '']);
    expect(soundOf(output)[0].length / 48_000).toBeCloseTo(duration, 1);
  });
});

describe('sync holds', () => {
  test('after an edit list', () => {
    const source = remuxed(makeClip('whole.mp4', { frames: 130 }), 'edit-list.mp4', '-ss 1.2');
    const { output } = expectCleanTrim(source, 'mp4', [[0, 40], ...RANGES]);
    expectInSync(
      output,
      [[0, 40], ...RANGES].map((pair) => pair.map((frame) => frame + 30)),
      25,
    );
  });

  test('with sound as stream 0', () => {
    expectInSync(expectCleanTrim(makeClip('swapped.mp4', { extra: '-map 1 -map 0' }), 'mp4').output, RANGES, 25);
  });

  test('with sound that starts late', () => {
    const source = makeClip('late-sound.mkv', { audioInput: '-itsoffset 0.5' });
    expectInSync(expectCleanTrim(source, 'mp4').output, RANGES, 25, 1024, 24_000);
  });

  test('over many clips whose sound is a little short', () => {
    const clip = makeClip('short-sound.mp4', { frames: 25, audio: '-c:a aac -af atrim=end=0.985' });
    const { output } = trimmed(Array(30).fill(clip), 'mp4');
    const ranges = Array(30).fill([0, 25]);
    expect([numbersOf(output), complaintsAbout(output)]).toEqual([framesIn(ranges), '']);
    expectInSync(output, ranges, 25);
  });
});

test.each(['mp4', 'mkv'])('a variable frame rate is kept in %s', (extension) => {
  const video = `${H264} -vf settb=1/1000,setpts=N*40+floor(N/10)*33+mod(N\\,3)*4 -vsync vfr -enc_time_base 1/1000`;
  const source = makeClip(`variable.${extension}`, { video, audioInput: '-stream_loop 1', extra: '-t 4.3' });
  const { times } = timingOf(source);
  const report = trimmed(source, extension, '--keep', '0.6-3.6');
  const numbers = numbersOf(report.output);
  expect(numbers).toEqual(range(numbers[0], numbers[0] + numbers.length));
  expect(Math.abs(times[numbers[0]] - times[0] - 0.6)).toBeLessThan(0.04);
  expect(report.streams[0].copiedSeconds).toBeGreaterThan(2);
  const made = expectSamePictures(report, source, numbers);
  const drifts = numbers
    .slice(1)
    .map((number, place) => made.times[place + 1] - made.times[0] + 0.6 - (times[number] - times[0]));
  expect(Math.max(...drifts.map(Math.abs))).toBeLessThan(0.0015);
  expectInSync(report.output, [[15, 90]], 25);
});

describe('joined clips', () => {
  test.each([
    ['another time scale', { extra: '-video_track_timescale 600' }, true],
    ['other settings', { video: `${H264} -profile:v main -refs 5 -bf 0 -coder 0` }, true],
    ['another codec', { video: MPEG2, audio: '-c:a ac3' }, false],
    ['another size and sample rate', { video: `${H264} -s 384x192`, sampleRate: 44_100 }, false],
    [
      'another matrix and range',
      { video: `${H264} -vf scale=out_range=pc:out_color_matrix=bt709 -color_range pc -colorspace bt709` },
      false,
    ],
  ])('with %s', (_, options, copied) => {
    const inputs = [makeClip('a.mp4'), makeClip('b.mp4', { first: 100, frames: 60, ...options })];
    const report = trimmed(inputs, 'mp4', '--keep', '10f-150f');
    expect([numbersOf(report.output), complaintsAbout(report.output)]).toEqual([range(10, 150), '']);
    expectConstantRate(timingOf(report.output), 25);
    expect(report.streams[0].copiedSeconds > 4).toBe(copied);
    expect(psnr(framesOf(report.output, 96, 48)[120], framesOf(inputs[1], 96, 48)[30])).toBeGreaterThan(36);
  });
});

describe('what describes the picture is kept', () => {
  const describing = ({
    sample_aspect_ratio,
    color_range,
    color_space,
    color_primaries,
    color_transfer,
    field_order,
    side_data_list,
  }) => ({
    sample_aspect_ratio,
    color_range,
    color_space,
    color_primaries,
    color_transfer,
    field_order,
    rotation: side_data_list?.find((data) => data.rotation)?.rotation,
  });
  const HDR = 'master-display=G(13250,34500)B(7500,3000)R(34000,16000)WP(15635,16450)L(10000000,1):max-cll=1000,400';
  const WIDE = '-pix_fmt yuv420p10le -colorspace bt2020nc -color_primaries bt2020 -tag:v hvc1';

  test.each([
    ['rotation', () => remuxed(makeClip('a.mp4'), 'turned.mp4', '', '-metadata:s:v rotate=90')],
    ['non-square pixels', () => makeClip('wide.mp4', { video: `${H264} -vf setsar=32/27` })],
    [
      'an odd size',
      () => makeClip('odd.mp4', { video: '-c:v libvpx-vp9 -g 12 -cpu-used 8 -pix_fmt yuv420p -s 191x95' }),
    ],
    ['full range', () => makeClip('full.mp4', { video: `${H264} -pix_fmt yuvj420p -colorspace smpte170m` })],
    ['PQ', () => makeClip('pq.mp4', { video: `${HEVC}:${HDR} ${WIDE} -color_trc smpte2084` })],
    ['HLG', () => makeClip('hlg.mp4', { video: `${HEVC} ${WIDE} -color_trc arib-std-b67` })],
  ])('%s', (what, make) => {
    const source = make();
    const { video, output } = expectCleanTrim(source, 'mp4');
    expect(describing(video)).toEqual(describing(streamOf(source, 'video')));
    expect(video.codec_tag_string).toBe(streamOf(source, 'video').codec_tag_string);
    if (what !== 'PQ') return;
    const [first] = ffprobe(output, '-select_streams', 'v', '-show_frames').frames;
    expect(first.side_data_list).toContainEqual(expect.objectContaining({ max_content: 1000, max_average: 400 }));
    expect(first.side_data_list).toContainEqual(expect.objectContaining({ max_luminance: '10000000/10000' }));
  });
});

test.each([
  ['no-cues.mkv', '-live 1'],
  ['cut-off.mp4', '-movflags faststart'],
  ['cut-off.ts', ''],
])('%s, cut off while it was written', (name, extra) => {
  const source = makeClip(name, { extra });
  truncateSync(source, Math.floor(statSync(source).size * 0.7));
  const { output } = trimmed(source, 'mp4', '--keep', '5f-end');
  expect(complaintsAbout(output)).toBe('');
  expect(numbersOf(output).slice(0, 50)).toEqual(range(5, 55));
});

test('a codec that the output cannot hold is encoded, or with --mode copy refused, with advice', () => {
  const source = makeClip('clip.mp4');
  const report = trimmed(source, 'webm', keeping(RANGES));
  expect(report.streams.map(({ reason }) => reason)).toEqual(['webm cannot hold h264', 'webm cannot hold aac']);
  expect(numbersOf(report.output)).toEqual(framesIn(RANGES));
  const { status, err } = cutty(['trim', source, '-o', fresh('out.webm'), '--mode', 'copy']);
  expect([status, err]).toEqual([1, expect.stringMatching(/webm cannot hold h264; use --mode smart/)]);
});
