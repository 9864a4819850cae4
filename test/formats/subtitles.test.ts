import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fromSeconds } from '../../src/time/flicks.ts';
import { editorAfter, runAll } from '../support/engine.ts';
import { clipsOf, engine, folderWithClips, opened } from '../support/exchange.ts';
import { ffmpeg, ffprobe, framesOf, streamOf } from '../support/ffmpeg.ts';
import { fresh, range, succeed, withFiles } from '../support/files.ts';
import { H264 } from '../support/numbered.ts';
import { generated, rendered } from '../support/renders.ts';
import { openEditor } from '../support/terminal.ts';
import { ASS, CHAPTERS, SRT } from './examples.ts';

/** As ffmpeg reads them. */
function srtOf(file, stream = 0) {
  const text = String(ffmpeg([['-i', file], `-map 0:s:${stream} -f srt -`]).stdout).replaceAll('\r', '');
  return text
    .trim()
    .split('\n\n')
    .map((block) =>
      block
        .split('\n')
        .slice(1)
        .join('|')
        .replace(/<\/?font[^>]*>/g, ''),
    );
}

async function subtitled(files = { 'film.de.srt': SRT }) {
  const folder = withFiles(folderWithClips(), files);
  return [
    await editorAfter(engine, ...['a.mp4', ...Object.keys(files)].map((name) => `load ${join(folder, name)}`)),
    folder,
  ];
}

test.each(['mkv', 'mp4', 'webm'])(
  'subtitles follow a cut into %s, with their language and styles',
  async (extension) => {
    const [editor] = await subtitled();
    await editor.run('cut 20f-40f');
    const output = await rendered(editor, `out.${extension}`);
    // Opus's lead-in delays all streams alike, by 7 ms.
    const cues = srtOf(output).map((cue) => (extension === 'webm' ? cue.replace(/(,\d\d)7/g, '$10') : cue));
    expect(cues[0]).toBe('00:00:00,400 --> 00:00:00,800|Café <i>noir</i>, s’il vous plaît|zwei Zeilen');
    expect(cues.slice(1).join()).toMatch(/^00:00:01,200 --> .*1984,00:00:01,800 --> 00:00:02,800\|Both & more$/);
    expect(streamOf(output, 'subtitle').tags.language).toBe('ger');
  },
);

test('each file is a stream of its own, and ASS keeps its typesetting', async () => {
  const [editor, folder] = await subtitled({ 'a.srt': SRT, 'b.ass': ASS });
  await runAll(editor, 'cut 0-5f', 'switch solo --track Subtitles', 'undo');
  const output = await rendered(editor, 'out.mkv');
  const ass = String(ffmpeg([['-i', output], '-map 0:s:1 -c copy -f ass -']).stdout);
  expect(ass).toContain('Style: Sign,Serif');
  expect(ass).toContain('Dialogue: 1,0:00:00.20,0:00:01.00,Sign,,0,0,0,,{\\pos(10,20)}Café, {\\i0}noir\\Nzwei');
  expect(clipsOf(await opened(join(folder, 'b.ass')))[0][0].clip.caption).toEqual({
    place: 8,
    phrases: [
      { text: 'Café, ', italic: true, colour: '#ffff00' },
      { text: 'noir\nzwei', colour: '#ffff00' },
    ],
  });
});

test('burnt in, they change their own frames and places alone, and the rest is copied', async () => {
  const editor = await editorAfter(
    engine,
    `load ${generated('dark.mp4', 'color=0x202020:320x180:25:4', H264)}`,
    'subtitle Low --range 30f-40f',
    'subtitle High --range 40f-50f --place top',
  );
  const output = await rendered(editor, 'out.mp4', '--subtitles burn');
  expect(editor.state.view.message.text).toMatch(/\d+% copied/);
  const inked = framesOf(output, 320, 180).map((frame) =>
    [frame.subarray(0, 320 * 90), frame.subarray(320 * 90)]
      .map((half) => Number(half.some((level) => level > 200)))
      .join(''),
  );
  expect(inked).toEqual(range(0, 100).map((frame) => (frame < 30 || frame >= 50 ? '00' : frame < 40 ? '01' : '10')));
  expect(streamOf(output, 'subtitle')).toBeUndefined();
});

test('they are picked, moved, trimmed and rewritten like clips, and are saved', async () => {
  const [editor, folder] = await subtitled();
  await runAll(
    editor,
    'track 1',
    'seek 15f',
    'subtitle One | two --style bold',
    'shift +5f',
    'seek 20f',
    'length 10f',
    `save ${join(folder, 'cut.cutty')}`,
  );
  succeed(['convert', 'cut.cutty', 'out.vtt'], { cwd: folder });
  expect(srtOf(join(folder, 'out.vtt'))[0]).toBe('00:00:00,600 --> 00:00:01,000|<b>One|two</b>');
  await expect(editor.run('fader 50')).rejects.toThrow('holds subtitles');
});

test.each(['srt', 'vtt', 'ass'])('what is typed stays text in %s', async (extension) => {
  const typed = '<i>a</i> {\\an8} \\N &amp; 00:00:01,000 --> 00:00:02,000';
  const editor = await editorAfter(engine, `subtitle '${typed}'`);
  const path = fresh(`out.${extension}`);
  await editor.run(`export ${path}`);
  expect(
    clipsOf(await opened(path))
      .flat()
      .map(({ clip }) => clip.caption),
  ).toEqual([{ phrases: [{ text: typed }] }]);
  const events = String(ffmpeg([['-i', path], '-f ass -']).stdout).match(/^Dialogue.*/gm);
  expect(events).toHaveLength(1);
  expect(events[0]).not.toMatch(/(?<!\\)\{\\(i1|an8)|[^\\]\\N/);
});

test('the editor draws them on a track and over the picture', async () => {
  const cwd = withFiles(folderWithClips(), { 'a.srt': SRT });
  const editor = await openEditor(['a.mp4', 'a.srt'], { cwd });
  await editor.sees(/Subtitles .*Café noir/);
  await editor.press('g55f\r\x1bi', ':subtitle 1984');
  await editor.press(' again\r', 'Changed the subtitle');
  await editor.sees(/▏198. again/);
});

describe('labels', () => {
  test.each([
    ['a list', CHAPTERS],
    ['a list with a title, numbers and the times last', 'Chapters\n1. Intro - 0:00\n2. Café, noir (0:01,2)'],
    ['CSV with semicolons and decimal commas', 'Marks of the film\nName;Start\nIntro;0\nCafé, noir;1,2\n'],
    ['CSV with a line break in a cell', 'time,name\n0,Intro\n1.2,"Café,\nnoir"\n'],
    ["Audacity's labels", '0.000000\t0.000000\tIntro\n1.200000\t2.000000\tCafé, noir\n'],
    ['timecodes', '00:00:00:00 Intro\n00:00:01:05 - Café, noir'],
  ])('come from %s', async (_, text) => {
    const [editor, folder] = await subtitled({});
    await editor.run(`load-labels ${join(withFiles(folder, { 'marks.txt': text }), 'marks.txt')}`);
    expect(editor.state.document.project.labels).toEqual([
      { time: 0, name: 'Intro' },
      { time: fromSeconds(1.2), name: 'Café, noir' },
    ]);
  });

  test.each(['csv', 'chapters', 'ffmeta'])('go to .%s and back', async (extension) => {
    const [editor, folder] = await subtitled({});
    const path = join(folder, `marks.${extension}`);
    await runAll(editor, `label '=1+2; "a" #b' --at 7f`, 'label End --at 75f', `export ${path}`);
    const { labels } = editor.state.document.project;
    await runAll(editor, 'clear-labels', `load-labels ${path}`);
    expect(editor.state.document.project.labels).toEqual(labels);
    if (extension === 'ffmeta')
      expect(
        ffprobe(path, '-show_chapters').chapters.map(({ start_time, tags }) => [Number(start_time), tags.title]),
      ).toEqual([
        [0.28, '=1+2; "a" #b'],
        [3, 'End'],
      ]);
  });
});
