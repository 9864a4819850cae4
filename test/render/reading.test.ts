// The .opts file beside media.

import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { editorOn, numbersAt } from '../support/engine.ts';
import { soundOf, streamOf } from '../support/ffmpeg.ts';
import { configure, infoOf, range } from '../support/files.ts';
import { largestDifference, makeClip, numbersOf, signal } from '../support/numbered.ts';
import { rendered } from '../support/renders.ts';

function beside(file, text) {
  writeFileSync(file.replace(/\.\w+$/, '.opts'), text);
  return file;
}

test.each([
  ['plain text', (text) => text],
  ['UTF-16 with CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
])('raw video is read as options in %s say', async (_, saved) => {
  const raw = makeClip('raw.yuv', { video: '-pix_fmt yuv422p', audio: false });
  beside(
    raw,
    saved(
      '# headerless\nformat=rawvideo\ncodec rawvideo\nvideo_size = 192x96\npixel_format=yuv422p\nframerate=50\nloglevel=fatal\n',
    ),
  );
  expect(infoOf(raw)).toMatchObject({ duration: 2, warnings: [] });
  expect(await numbersAt(await editorOn(raw), [70, 3, 99])).toEqual([70, 3, 99]);
});

test('raw sound likewise, through a filter', async () => {
  const raw = makeClip('raw.pcm', { video: false, audio: '-f s16le' });
  beside(raw, 'format=s16le\nsample_rate=48000\nch_layout=stereo\naudio_filter=volume=0.5');
  const [heard] = soundOf(await rendered(await editorOn(raw), 'out.wav', '--range 1-2'));
  expect(
    largestDifference(
      heard,
      signal(192_000, 48_000, 0)
        .slice(48_000, 96_000)
        .map((value) => value / 2),
    ),
  ).toBeLessThan(1e-4);
});

test('filters change the picture, its size too, and nothing is copied past them', async () => {
  const clip = beside(makeClip('numbered.mp4'), 'video_filter=yadif,crop=192:48:0:0,scale=w=96:h=24,negate');
  const editor = await editorOn(clip);
  const output = await rendered(editor, 'out.mp4', '--mode smart');
  expect(streamOf(output, 'video')).toMatchObject({ width: 96, height: 24 });
  const negated = (number) => 4095 - (number + 1) - 1;
  expect(numbersOf(output)).toEqual(range(0, 100).map(negated));
  expect(await numbersAt(editor, [99, 30, 29])).toEqual([99, 30, 29].map(negated));
  beside(clip, '');
  expect(infoOf(clip).streams[0].width).toBe(192);
});

test('decode.opts holds for all media, and an option that means nothing is named', () => {
  configure({ 'presets/decode.opts': 'video_filter=transpose=1' });
  const { streams, warnings } = infoOf(beside(makeClip('numbered.mp4'), 'vidoe_size=1x1'));
  expect([streams[0].width, warnings]).toEqual([96, [expect.stringContaining('vidoe_size')]]);
});

test.each([
  ['video_filter=movie=/etc/passwd', 'no filter movie'],
  ['video_filter=drawtext=textfile=/etc/passwd', 'cannot take textfile'],
  ['video_filter=lut3d=/etc/passwd', 'cannot take /etc/passwd'],
  ['video_filter=metadata=mode=print:file=made', 'cannot take file'],
  ['video_filter=fps=10', 'would change the times'],
  ['protocol_whitelist=http', 'could open other files'],
  ['safe=0', 'could open other files'],
  ['format=nothing', 'no format named nothing'],
  ['video_decoder=nothing', 'no decoder named nothing'],
])('%s is refused', async (line, message) => {
  const clip = beside(makeClip('numbered.mp4', { frames: 3 }), `\n${line}`);
  await expect(editorOn(clip)).rejects.toThrow(new RegExp(`\\.opts, line 2: .*${message}`));
});
