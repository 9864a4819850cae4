// What other programs' readers need of our exports, and what their writers put in the files that we read.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { titleOfClip } from '../../src/project/timeline.ts';
import { editorAfter } from '../support/engine.ts';
import { clipsOf, engine, folderWithClips, numbersRendered, opened } from '../support/exchange.ts';
import { ffmpeg } from '../support/ffmpeg.ts';
import { fresh, succeed } from '../support/files.ts';
import { numbersOf } from '../support/numbered.ts';
import { rendered } from '../support/renders.ts';
import { readStrictly } from '../support/strict-edl.ts';

/** Runs the lines in a folder with a.mp4 and b.mp4, for which `@` stands, and exports the result there. */
async function exported(name, lines, options = '') {
  const folder = folderWithClips();
  const path = join(folder, name);
  const editor = await editorAfter(
    engine,
    ...lines.map((line) => line.replaceAll('@', folder)),
    `export ${path} ${options}`,
  );
  return { editor, folder, path, text: readFileSync(path, 'utf8') };
}

describe("an EDL, read by OpenTimelineIO's rules,", () => {
  test('has its cuts, dissolves, speeds and markers, and each clip has its own file', async () => {
    const lines = [
      'load @/a.mp4 @/b.mp4',
      'cut 50f-110f',
      'transition dissolve 6f --at 50f',
      'retime 2 --at 60f',
      'label Here --at 20f',
    ];
    const { tracks, markers } = readStrictly((await exported('cut.edl', lines)).text, 25);
    expect(tracks.V).toEqual([
      { start: 0, end: 50, from: 0, speed: 1, file: 'a.mp4' },
      { start: 50, end: 95, from: 10, speed: 2, file: 'b.mp4', transition: expect.any(Number) },
    ]);
    expect([Object.keys(tracks), markers]).toEqual([['V', 'A1', 'A2'], ['Here']]);
  });

  test.each([
    ['retime 0.5 --at 0', 0.5],
    ['retime 1.04 --at 0', 1.04],
    ['attach reverse', -1],
  ])('keeps the speed of %s, and cutty reads the same frames back', async (line, speed) => {
    const { editor, path, text } = await exported('cut.edl', ['load @/a.mp4', 'cut 10f-end', line]);
    expect(readStrictly(text, 25).tracks.V.map((clip) => clip.speed)).toEqual([speed]);
    expect(await numbersRendered(path)).toEqual(numbersOf(await rendered(editor, 'own.mkv', '--preset lossless')));
  });

  test('may start with a dissolve, and has four tracks of sound', async () => {
    const lines = [
      'load @/a.mp4',
      'load @/a.mp4 @/b.mp4 @/b.mp4 --as tracks',
      'transition dissolve 6f --at 0 --track 1',
    ];
    const { text, path } = await exported('cut.edl', lines);
    const { tracks } = readStrictly(text, 25);
    expect(Object.keys(tracks).sort()).toEqual(['A1', 'A2', 'A3', 'A4', 'V']);
    expect(tracks.V.at(-1)).toMatchObject({ start: 0, end: 100, transition: 6 });
    expect(clipsOf(await opened(path)).map((clips) => clips.length)).toEqual([1, 1, 1, 1, 1]);
  });

  test('keeps speeds and markers with drop-frame timecode, and still tells cutty its rate', async () => {
    const lines = [
      'load @/a.mp4',
      'format --rate 29.97',
      'retime 2 --at 0',
      'seek 0',
      `load ${'@/b.mp4 '.repeat(18)}`,
      'label Late --at 2110f',
    ];
    const { text, path, editor } = await exported('cut.edl', lines, '--drop-frame');
    const { tracks, markers } = readStrictly(text, 29.97);
    expect([tracks.V[0].speed, markers]).toEqual([2, ['Late']]);
    const { document, warnings } = await opened(path);
    expect(warnings.join()).toContain('29.97 is assumed, as a comment in it says');
    expect(document.project.labels).toEqual(editor.state.document.project.labels);
  });
});

describe('Cinelerra', () => {
  test('is given the whole path of a nested project, and the type of a list of images', async () => {
    const folder = folderWithClips();
    ffmpeg([['-i', join(folder, 'a.mp4')], '-frames:v 3', [join(folder, 'f%d.jpg')]]);
    succeed(['edit', 'inner.cutty', '-c', 'load a.mp4'], { cwd: folder });
    succeed(
      ['edit', 'outer.cutty', '-c', 'load inner.cutty --as nested', 'load f1.jpg --sequence', 'export outer.xml'],
      { cwd: folder },
    );
    const text = readFileSync(join(folder, 'outer.xml'), 'utf8');
    expect(text).toMatch(new RegExp(`<NESTED_EDL SRC="${folder}/outer-\\d\\.xml">`));
    expect(text).toMatch(/<ASSET SRC="outer-\d\.list">\s*<FORMAT TYPE="JPEG Sequence"/);
  });

  test.each([
    ['&#xA9; &#169; &#x1F3AC;', '© © 🎬'],
    ['one&#xAtwo&#xA;face&#xAface', 'one\ntwo\nface\nface'],
    ['&amp;lt; &apos;R&D&apos; &copy;', "&lt; 'R&D' &copy;"],
  ])('writes %s for %j', async (written, text) => {
    const { document } = await opened(
      fresh('a.xml'),
      `<EDL><LABELS><LABEL TIME=0 TEXTSTR="${written}"></LABELS></EDL>`,
    );
    expect(document.project.labels[0].name).toBe(text);
  });
});

test("subtitles may use all of HTML's named characters", async () => {
  const project = await opened(
    fresh('a.vtt'),
    'WEBVTT\n\n00:01.000 --> 00:02.000\n&copy; caf&eacute; &#x1F3AC; R&D &notes\n',
  );
  expect(titleOfClip(clipsOf(project)[0][0].clip)).toBe('© café 🎬 R&D &notes');
});
