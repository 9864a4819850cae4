// What a file says about its picture outside the frames. Each version of FFmpeg carries more of this along by itself.
import { describe, expect, test } from 'vitest';
import { box, entryBoxOf, whole, withEntryBox } from '../../support/boxes.ts';
import { FFMPEG_VERSION } from '../../support/engine.ts';
import { streamOf } from '../../support/ffmpeg.ts';
import { range } from '../../support/files.ts';
import { HEVC, makeClip, numbersOf } from '../../support/numbered.ts';
import { trimmed } from '../../support/trims.ts';

const WITH_EDGES = ['--keep', '5f-60f'];

function sideDataOf(file) {
  return (streamOf(file, 'video').side_data_list ?? []).map((each) => each.side_data_type);
}

describe.each(['mp4', 'mkv'])('a Dolby Vision record, in an %s', (extension) => {
  // Version 1.0, profile 8, level 4, with an RPU and a base layer that is HLG.
  const record = Buffer.concat([Buffer.from([1, 0, 8 << 1, (4 << 3) | 0b101, 4 << 4]), Buffer.alloc(19)]);
  const source = () => withEntryBox(makeClip('vision.mp4', { video: HEVC, audio: false }), box('dvvC', record));

  test('is kept once if every frame is copied', () => {
    const { output, notices } = trimmed(source(), extension, '--keep', '0-end');
    expect([sideDataOf(output), notices]).toEqual([['DOVI configuration record'], []]);
  });

  test('is left out, as the notice says, if some frames are encoded', () => {
    const { output, notices, streams } = trimmed(source(), extension, WITH_EDGES);
    expect(streams[0].copied).toHaveLength(1);
    expect([sideDataOf(output), notices]).toEqual([[], [expect.stringContaining('Dolby Vision is left out')]]);
  });
});

describe.each(['smart', 'encode'])('with --mode %s', (mode) => {
  const fields = (sizes) => sizes.map(([value, size]) => whole(value, size));

  test('the light levels of HDR are kept once', () => {
    const levels = box(
      'clli',
      ...fields([
        [1000, 2],
        [400, 2],
      ]),
    );
    const source = withEntryBox(makeClip('bright.mp4', { audio: false }), levels);
    const { output } = trimmed(source, 'mkv', WITH_EDGES, '--mode', mode);
    expect(streamOf(output, 'video').side_data_list).toMatchObject([{ max_content: 1000, max_average: 400 }]);
  });

  test.skipIf(FFMPEG_VERSION < 7)('the light that the picture was graded in is kept', () => {
    const light = box(
      'amve',
      ...fields([
        [3_140_000, 4],
        [15_635, 2],
        [16_450, 2],
      ]),
    );
    const source = withEntryBox(makeClip('phone.mp4', { audio: false }), light);
    expect(entryBoxOf(trimmed(source, 'mp4', WITH_EDGES, '--mode', mode).output, 'amve')).toEqual(light.subarray(8));
  });
});

describe.skipIf(FFMPEG_VERSION < 7.1)('a crop that the container asks for', () => {
  // A width of 160 and a height of 80 about the centre, each number with its denominator.
  const aperture = box('clap', ...[160, 1, 80, 1, 0, 1, 0, 1].map((value) => whole(value, 4)));
  const source = () => withEntryBox(makeClip('cropped.mp4', { audio: false }), aperture);

  test.each(['smart', 'encode'])('is kept with --mode %s, and not applied as well', (mode) => {
    const { output, notices } = trimmed(source(), 'mp4', WITH_EDGES, '--mode', mode);
    const kept = entryBoxOf(output, 'clap');
    const ratios = range(0, 4).map((index) => kept.readInt32BE(8 * index) / kept.readInt32BE(8 * index + 4));
    expect([ratios, notices]).toEqual([[160, 80, 0, 0], []]);
    expect(numbersOf(output)).toEqual(range(5, 60));
  });

  test.each([
    ['ts', 'no place for them: cropping'],
    ['gif', 'asks players to crop its picture'],
  ])('is named as lost in a .%s', (extension, notice) => {
    expect(trimmed(source(), extension, WITH_EDGES).notices).toContainEqual(expect.stringContaining(notice));
  });
});
