// What a file holds besides its first picture and sound.
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { complaintsAbout, ffmpeg, ffprobe } from '../../support/ffmpeg.ts';
import { fresh, succeed } from '../../support/files.ts';
import { makeClip } from '../../support/numbered.ts';
import { trimmed } from '../../support/trims.ts';

const CUES = `1\n00:00:00,200 --> 00:00:00,800\ngone\n\n2\n00:00:00,900 --> 00:00:01,500\nclipped\n\n3\n00:00:03,200 --> 00:00:03,600\nmoved\n`;
const chapter = (start, end, title) => `[CHAPTER]\nTIMEBASE=1/1000\nSTART=${start}\nEND=${end}\ntitle=${title}\n`;
const TAGS = `;FFMETADATA1\ntitle=A film\nartist=Studio\n${chapter(0, 1400, 'One')}${chapter(1400, 2200, 'Two')}${chapter(2200, 2800, 'Gone')}${chapter(2800, 4000, 'Four')}`;
const KEEP = ['--keep', '1-2', '--keep', '3-end'];

function richFile(extension) {
  const [cues, tags, file] = [fresh('cues.srt'), fresh('tags.txt'), fresh(`rich.${extension}`)];
  writeFileSync(cues, CUES);
  writeFileSync(tags, TAGS);
  const other = makeClip('other.mka', { video: false, audio: '-c:a ac3', channels: 6 });
  ffmpeg([
    ['-i', makeClip('plain.mp4'), '-i', other, '-i', cues, '-i', tags],
    `-map 0 -map 1 -map 2 -map_metadata 3 -map_chapters 3 -c copy -c:s ${extension === 'mp4' ? 'mov_text' : 'srt'} -avoid_negative_ts disabled`,
    '-metadata:s:a:0 language=eng -metadata:s:a:1 language=fra -metadata:s:s:0 language=deu',
    [file],
  ]);
  return file;
}

function chaptersOf(file) {
  return ffprobe(file, '-show_chapters').chapters.map((each) => [
    Number(Number(each.start_time).toFixed(1)),
    each.tags.title,
  ]);
}

test.each([
  ['mkv', 'mkv', 'subrip'],
  ['mp4', 'mp4', 'mov_text'],
  ['mkv', 'mp4', 'mov_text'],
  ['mp4', 'mkv', 'subrip'],
])('from %s to %s: all sound, subtitles, chapters, languages and tags', (from, to, subtitles) => {
  const { output } = trimmed(richFile(from), to, KEEP);
  const { streams, format } = ffprobe(output);
  expect(
    streams
      .filter((stream) => stream.codec_type !== 'data')
      .slice(1)
      .map((stream) => [stream.codec_name, stream.channels, stream.tags.language]),
  ).toEqual([
    ['aac', 2, 'eng'],
    ['ac3', 6, 'fra'],
    [subtitles, undefined, 'deu'],
  ]);
  expect(format.tags.title).toBe('A film');
  expect(chaptersOf(output)).toEqual([
    [0, 'One'],
    [0.4, 'Two'],
    [1, 'Four'],
  ]);
  expect(String(ffmpeg([['-i', output], '-map 0:s -c:s text -f srt -']).stdout).replace(/(,\d)\d\d/g, '$1')).toMatch(
    /^1\n00:00:00,0 --> 00:00:00,[45]\nclipped\n\n2\n00:00:01,[12] --> 00:00:01,[56]\nmoved\n\n$/,
  );
  expect(complaintsAbout(output)).toBe('');
});

test('what cannot be kept is named', () => {
  const source = richFile('mkv');
  expect(trimmed(source, 'ts', KEEP).notices.join('\n')).toMatch(
    /Subtitle stream 3 .* is left out.*artist.*chapters/is,
  );
  expect(trimmed(source, 'wav', KEEP).notices.join('\n')).toMatch(/Only the first of 2 sound streams/);
});

test('--no-metadata drops the tags', () => {
  expect(ffprobe(trimmed(richFile('mp4'), 'mp4', KEEP, '--no-metadata').output).format.tags).not.toHaveProperty(
    'title',
  );
});

test('the first frame keeps its timecode, and telemetry is named as lost', () => {
  const [data, source] = [fresh('telemetry.bin'), fresh('camera.ts')];
  const timed = makeClip('timed.mov', { extra: '-timecode 10:00:00:00' });
  expect(ffprobe(trimmed(timed, 'mov', '--keep', '30f-end').output).streams[0].tags.timecode).toBe('10:00:01:05');
  writeFileSync(data, 'position');
  ffmpeg([['-i', timed], '-f data', ['-i', data], '-map 0:v -map 1 -c copy', [source]]);
  expect(trimmed(source, 'ts', KEEP).notices).toEqual([
    expect.stringMatching(/Stream 1 of .*camera\.ts \(data.*\) is left out/),
  ]);
});

test.each(['mp4', 'mkv'])('named labels become the chapters of an %s', (extension) => {
  const [project, output] = [fresh('a.cutty'), fresh(`out.${extension}`)];
  succeed([
    'edit',
    project,
    '-c',
    `load ${makeClip('clip.mp4')}`,
    'label --at 0.4',
    'label "Act = 1; #" --at 1',
    'label Credits --at 3',
  ]);
  succeed(['render', project, '-o', output]);
  expect(chaptersOf(output).slice(-2)).toEqual([
    [1, 'Act = 1; #'],
    [3, 'Credits'],
  ]);
});
