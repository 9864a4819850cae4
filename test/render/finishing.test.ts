import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { openProject, render, trim } from '../../src/api/index.ts';
import { editorOn } from '../support/engine.ts';
import { complaintsAbout, ffmpeg, ffprobe, framesOf, soundOf, streamOf } from '../support/ffmpeg.ts';
import { fresh, freshFolder, range, succeed } from '../support/files.ts';
import { lagOf, makeClip, numbersOf, signal } from '../support/numbered.ts';
import { generated, rendered } from '../support/renders.ts';

let [clip, cover, notes] = [];
beforeAll(() => {
  clip = makeClip('clip.mp4', { frames: 50, extra: '-map 0 -map 1 -map 1 -metadata title=Old -metadata comment=Old' });
  cover = generated('cover.png', 'testsrc=s=64x48', '-frames:v 1');
  notes = fresh('notes.txt');
  writeFileSync(notes, 'Take two');
});

async function written(call, name, options, source = clip) {
  return (await call(source, { output: fresh(name), inProcess: true, ...options })).outputs[0];
}

/** The tags of the file and of its first stream, which is where Ogg keeps them. */
function tagsOf(file) {
  const { format, streams } = ffprobe(file);
  const tags = Object.entries({ ...streams[0].tags, ...format.tags });
  return Object.fromEntries(tags.map(([name, value]) => [name.toLowerCase(), value]));
}

function coversOf(file) {
  return ffprobe(file)
    .streams.filter(({ disposition }) => disposition.attached_pic)
    .map(({ index }) => ffmpeg([['-i', file], `-map 0:${index} -c copy -f image2pipe -`]).stdout);
}

describe('tags and covers', () => {
  const title = 'Ünï = "a"; $(b) \\ %d\nc';

  test.each(['mp4', 'mkv', 'mp3', 'flac', 'opus'])('are written to %s as they were given', async (type) => {
    const { output, notices } = await written(trim, `out.${type}`, { tag: [`title=${title}`, 'comment='], cover });
    expect(tagsOf(output).title).toBe(title);
    expect(tagsOf(output)).not.toHaveProperty('comment');
    expect(coversOf(output)).toEqual([readFileSync(cover)]);
    expect(notices.join()).not.toMatch(/title|cover/);
  });

  test("a new cover replaces the source's, and --no-metadata drops only the source's tags", async () => {
    const { output: covered } = await written(trim, 'first.mp4', { cover });
    const other = generated('other.jpg', 'testsrc=s=32x32', '-frames:v 1');
    expect(coversOf((await written(trim, 'out.mp4', { cover: other }, covered)).output)).toEqual([readFileSync(other)]);
    const tags = tagsOf((await written(render, 'out.mp4', { noMetadata: true, tag: 'mood=calm' })).output);
    expect([tags.mood, tags.title]).toEqual(['calm', undefined]);
  });

  test.each(['ts', 'gif'])('what %s cannot hold is named', async (type) => {
    const options = { tag: 'mood=calm', cover, attach: notes, timecode: '1:00:00', streamTitle: 'video=Wide' };
    const notices = (await written(render, `out.${type}`, { ...options, range: '0-3f' })).notices.join('\n');
    expect(notices).toMatch(
      /The cover is left out.*\n.*notes.txt is left out.*\n.*mood, timecode, the title of video1/,
    );
  });
});

test.each(['mkv', 'mp4'])('streams of %s get titles, languages and the default flag', async (type) => {
  const options = { streamTitle: 'audio2=Commentary', streamLanguage: ['a=en', 'a2=fra'], defaultStream: 'audio2' };
  const { output, notices } = await written(trim, `out.${type}`, options);
  const [, first, second] = ffprobe(output).streams;
  expect([first.tags.language, first.disposition.default]).toEqual(['eng', 0]);
  expect([second.tags.language, second.disposition.default]).toEqual(['fra', 1]);
  expect(second.tags.title ?? second.tags.handler_name).toBe('Commentary');
  expect(notices).toEqual([]);
});

test('an attachment replaces one of the same name, and keeps its bytes', async () => {
  const { output: first } = await written(trim, 'first.mkv', { attach: notes });
  const { output } = await written(trim, 'out.mkv', { attach: notes }, first);
  expect(ffprobe(output).streams.filter(({ codec_type: type }) => type === 'attachment')).toHaveLength(1);
  const dumped = fresh('dumped.txt');
  ffmpeg([['-dump_attachment:t:0', dumped, '-i', output], '-t 0 -f null -']);
  expect(readFileSync(dumped, 'utf8')).toBe('Take two');
});

test.each([
  ['25', '10:00:00:24', '10:00:00:24'],
  ['25', 3600, '01:00:00:00'],
  ['30000/1001', '01:01:00;02', '01:01:00;02'],
])('at %s frames a second, the timecode %s is written', async (rate, timecode, expected) => {
  const source = makeClip('timed.mov', { rate, frames: 12, extra: '-timecode 05:00:00:00' });
  expect(tagsOf((await written(trim, 'out.mov', { timecode }, source)).output).timecode).toBe(expected);
});

test.each([
  ['h264.mp4', {}, [0, 7, 20, 33]],
  ['h264.mp4', { segment: 0.6 }, [0, 7, 15, 20, 30, 33]],
  ['hevc.mp4', {}, [0, 7, 20, 33]],
  ['vp9.webm', {}, [0, 7, 20, 33]],
])('%s %o has I-frames at the times and the labels of the timeline', async (preset, more, expected) => {
  const project = await openProject(fresh('labelled.cutty'), { inProcess: true });
  await project.run(`load ${generated('still.mkv', 'color=s=64x64:d=2', '-c:v ffv1')}`, 'seek 25f', 'label');
  const options = { preset, range: '5f-end', keyframesAt: '38f, labels, 12f, 1f', ...more };
  const { output, notices } = await written(render, preset, options, project);
  const { packets } = ffprobe(output, '-show_packets');
  const keys = packets.filter(({ flags }) => flags.startsWith('K'));
  expect(keys.map((packet) => Math.round(packet.pts_time * 25))).toEqual(expected);
  expect(notices).toEqual([expect.stringContaining('No I-frame is put at 0:00.040')]);
});

describe('a trim', () => {
  test('adds to the rotation that the source has, and copies the picture', async () => {
    const once = await written(trim, 'once.mp4', { rotate: 90 });
    expect(once.streams[0].copiedSeconds).toBe(2);
    expect(framesOf(once.output, 32, 32)[9]).toEqual(framesOf(clip, 32, 32, 'gray', 'transpose=clock,')[9]);
    const twice = await written(trim, 'twice.mov', { rotate: 90 }, once.output);
    expect(framesOf(twice.output, 32, 32)[9]).toEqual(framesOf(clip, 32, 32, 'gray', 'hflip,vflip,')[9]);
    expect(numbersOf((await written(trim, 'back.mp4', { rotate: -90 }, once.output)).output)).toEqual(range(0, 50));
  });

  test.each([
    [0.1, '0-end', 4800],
    ['-3f', '0-end', -5760],
    [0.013, '12f-end', 624 - 23_040],
  ])('moves the sound by %s, keeping %s', async (audioOffset, keep, samples) => {
    const { output, streams } = await written(trim, 'out.mp4', { audioOffset, keep });
    expect(streams[0].copiedSeconds).toBe(Number(streamOf(output, 'video').duration));
    const original = signal(150_000, 48_000, 0);
    const expected = Float32Array.from({ length: 96_000 }, (_, index) => original[index - samples] ?? 0);
    expect(Math.abs(lagOf(soundOf(output)[0], expected, 40_000))).toBeLessThanOrEqual(1);
    expect(complaintsAbout(output)).toBe('');
  });
});

test.each([
  [trim, 'mkv', { rotate: 90 }, 'matroska has no place for a rotation'],
  [trim, 'mp4', { rotate: 45 }, '--rotate must be 90, 180, 270 or -90'],
  [trim, 'mp3', { rotate: 90 }, '--rotate is for the picture'],
  [trim, 'mp4', { audioOffset: -5 }, 'would leave no sound'],
  [trim, 'mp4', { loudness: 16 }, '--loudness must be a number from -60 to -5'],
  [trim, 'mp4', { tag: 'title' }, '--tag takes NAME=VALUE'],
  [trim, 'mp4', { cover: 'nowhere.png' }, /Cannot open .*nowhere.png/],
  [trim, 'mp4', { cover: import.meta.filename }, 'is not a JPEG or PNG image'],
  [trim, 'mp4', { timecode: '00:00:00:25' }, 'frames run from 0 to 24'],
  [trim, 'mp4', { timecode: '24:00:00:00' }, 'must be before 24:00:00:00'],
  [trim, 'mp4', { defaultStream: 'audio3' }, /no stream audio3 in .*, which has 2 of that kind/],
  [trim, 'mp4', { streamTitle: 'sound=Mix' }, '--stream-title needs a stream such as'],
  [trim, 'mp4', { streamLanguage: 'audio=English' }, 'needs an ISO 639 code'],
  [render, 'mp4', { keyframesAt: '1', mode: 'smart' }, 'takes no --keyframes-at'],
  [render, 'mp4', { keyframesAt: '1,soon' }, '"soon" is not a time'],
])('bad options are refused by name (%#)', async (call, type, options, message) => {
  await expect(written(call, `out.${type}`, options)).rejects.toThrow(message);
});

test('a cover is an input, and so is never replaced', async () => {
  await expect(render(clip, { output: cover, cover, frame: 0, overwrite: true, inProcess: true })).rejects.toThrow(
    'is also an input',
  );
});

test("the editor's render takes a negative number and quoted text", async () => {
  const output = await rendered(await editorOn(clip), 'out.flac', '--loudness -30 --tag "title=Two words"');
  expect(tagsOf(output).title).toBe('Two words');
});

test("a batch list's cover is relative to the list", () => {
  const folder = freshFolder();
  mkdirSync(join(folder, 'art'));
  copyFileSync(cover, join(folder, 'art/front.png'));
  const list = join(folder, 'list');
  succeed(['batch', list, '--add', `${clip} -o ../out.mp3 --cover front.png`], { cwd: join(folder, 'art') });
  expect(readFileSync(list, 'utf8')).toContain('-o out.mp3 --cover art/front.png');
  succeed(['batch', list]);
  expect(coversOf(join(folder, 'out.mp3'))).toEqual([readFileSync(cover)]);
});
