import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseRecord, sampleEntryOf, samplesOf, unitsOf } from '../../support/boxes.ts';
import { complaintsAbout, ffprobe } from '../../support/ffmpeg.ts';
import { fresh, succeed } from '../../support/files.ts';
import { concatenated, H264, HEVC, makeClip, numbersOf, OPEN_H264 } from '../../support/numbered.ts';
import { framesIn, keeping, trimmed } from '../../support/trims.ts';

const HEVC_420 = `${HEVC} -pix_fmt yuv420p`;
const HVC1 = `${HEVC_420} -tag:v hvc1`;
const BASELINE = `${H264} -profile:v baseline -level 2`;
const HIGH = `${H264} -level 3.1`;

const clip = (name, video, first = 0, frames = 40) => makeClip(name, { video, first, frames, audio: false });

/** The rules of ISO/IEC 14496-15 for the sample entry and the decoder configuration record. */
function expectConforming(file, expectedTag) {
  const { tag, record } = sampleEntryOf(file);
  expect(tag).toBe(expectedTag);
  const isHevc = tag.startsWith('h');
  const typeOf = (unit) => (isHevc ? (unit[0] >> 1) & 63 : unit[0] & 31);
  const setTypes = isHevc ? [32, 33, 34] : [7, 8];
  const { arrays, rest } = parseRecord(record, isHevc);
  const inBand = samplesOf(file)
    .flatMap(({ bytes }) => unitsOf(bytes))
    .filter((unit) => setTypes.includes(typeOf(unit)));
  const isHeaderOnly = ['avc1', 'hvc1'].includes(tag);
  if (isHeaderOnly) expect(inBand).toEqual([]);
  const sets = arrays.filter(({ type }) => setTypes.includes(type));
  expect(sets.map(({ type, units }) => [type, units.length > 0])).toEqual(setTypes.map((type) => [type, true]));
  if (isHevc) expect(sets.map(({ isComplete }) => isComplete)).toEqual(setTypes.map(() => isHeaderOnly));

  const sequences = [...arrays.flatMap(({ units }) => units), ...inBand].filter(
    (unit) => typeOf(unit) === (isHevc ? 33 : 7),
  );
  for (const escaped of sequences) {
    const set = Buffer.from(escaped.toString('latin1').replaceAll('\0\0\x03', '\0\0'), 'latin1');
    const [profile, flags, level] = isHevc ? [set[3] & 31, set[4], set[14]] : [set[1], set[2], set[3]];
    expect(isHevc ? record[1] & 31 : record[1]).toBeGreaterThanOrEqual(profile);
    expect(record[2] & ~flags).toBe(0);
    expect(record[isHevc ? 12 : 3]).toBeGreaterThanOrEqual(level);
  }
  if (!isHevc) expect(rest).toHaveLength(record[1] >= 100 ? 4 : 0);
  expect(complaintsAbout(file)).toBe('');
}

const changing = (name) => concatenated(name, clip('a.ts', BASELINE), clip('b.ts', `${HIGH} -bf 0`, 40));

test.each([
  ['High', 'mp4', 'avc1', () => clip('a.mp4', HIGH)],
  ['Baseline', 'mov', 'avc1', () => clip('a.mov', BASELINE)],
  ['open groups', 'mp4', 'avc1', () => clip('a.mp4', OPEN_H264)],
  ['H.264 from a transport stream', 'mp4', 'avc1', () => clip('a.ts', HIGH)],
  ['H.264 that repeats its sets', 'mp4', 'avc1', () => clip('a.mkv', `${HIGH} -x264-params repeat-headers=1`)],
  ['two alike', 'mp4', 'avc1', () => [clip('a.mp4', HIGH), clip('b.mp4', HIGH, 40)]],
  ['Baseline and High', 'mp4', 'avc3', () => [clip('a.mp4', BASELINE), clip('b.mp4', HIGH, 40)]],
  ['Baseline and High', '3gp', 'avc1', () => [clip('a.mp4', BASELINE), clip('b.mp4', HIGH, 40)]],
  ['H.264 whose sets change', 'mov', 'avc3', () => changing('a.ts')],
  ['hvc1', 'mp4', 'hvc1', () => clip('a.mp4', HVC1)],
  ['hev1', 'mp4', 'hev1', () => clip('a.mp4', HEVC_420)],
  ['HEVC from a transport stream', 'mp4', 'hvc1', () => clip('a.ts', HEVC_420)],
  [
    'two kinds of HEVC',
    'mp4',
    'hev1',
    () => [clip('a.mp4', HVC1), clip('b.mp4', HVC1.replace('bframes=3', 'bframes=0:level-idc=41'), 40)],
  ],
])('%s, spliced into %s, is a true %s', (name, extension, tag, make) => {
  const sources = make();
  const ranges = [[5, /two|and|change/.test(name) ? 70 : 38]];
  const report = trimmed(sources, extension, keeping(ranges));
  // A 3GP file has no avc3, so there the picture is encoded.
  expect(report.streams[0].copiedSeconds > 0).toBe(extension !== '3gp');
  expect(report.notices.join().includes('avc3')).toBe(tag === 'avc3');
  expectConforming(report.output, tag);
  expect(numbersOf(report.output)).toEqual(framesIn(ranges));
});

test('10-bit 4:2:2 at the size of AVC-Intra keeps its header in QuickTime', () => {
  const source = clip('a.mp4', `${H264} -preset ultrafast -g 3 -bf 0 -s 1280x720 -r 50 -pix_fmt yuv422p10le`, 0, 6);
  expectConforming(trimmed(source, 'mov', keeping([[1, 10]])).output, 'avc1');
});

test('damage that looks like a parameter set is copied, and changes no header', () => {
  const source = clip('a.mp4', HIGH);
  const bytes = readFileSync(source);
  bytes.set([0x7f, 0xff, 0xff, 0xff, 0x68, 0xff], bytes.indexOf(samplesOf(source)[16].bytes));
  writeFileSync(source, bytes);
  const { output, streams } = trimmed(source, 'mp4', keeping([[5, 38]]));
  expect([sampleEntryOf(output).tag, streams[0].copiedSeconds > 0.5]).toEqual(['avc1', true]);
});

test('the chapter before the first label has a title', () => {
  const output = fresh('out.mp4');
  const list = fresh('list.txt');
  writeFileSync(list, '0-0.6\n0.6-1.2 Second\n');
  succeed(['trim', clip('a.mp4', H264), '--keep-from', list, '-o', output]);
  expect(ffprobe(output, '-show_chapters').chapters.map(({ tags }) => tags.title)).toEqual(['Start', 'Second']);
});
