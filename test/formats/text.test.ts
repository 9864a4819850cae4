// Text as people save it, and as it gets damaged.

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { UserError } from '../../src/base/errors.ts';
import { parseChapters } from '../../src/formats/chapters.ts';
import { writerFor } from '../../src/formats/export.ts';
import { Notes } from '../../src/formats/notes.ts';
import { parseRangeList } from '../../src/formats/range-list.ts';
import { loadProject } from '../../src/formats/resolve-media.ts';
import { cinelerraJobs } from '../../src/jobs/cinelerra-batch.ts';
import { planOf } from '../../src/plan/plan.ts';
import { EMPTY_PROJECT, NO_RESOLVED_MEDIA } from '../../src/project/defaults.ts';
import { timeScaleOf, titleOfClip } from '../../src/project/timeline.ts';
import { fromSeconds } from '../../src/time/flicks.ts';
import { clipsOf, folderWithClips, opened } from '../support/exchange.ts';
import { fresh, freshFolder, infoOf, range, seeded, succeed, withFiles } from '../support/files.ts';
import { ASS, BATCH, CHAPTERS, CINELERRA, EDL, IMAGE_LIST, OTIO, SRT, VTT } from './examples.ts';

const FILES = {
  'cut.xml': CINELERRA,
  'cut.edl': EDL,
  'cut.otio': OTIO,
  'cut.srt': SRT,
  'cut.vtt': VTT,
  'cut.ass': ASS,
  'cut.list': IMAGE_LIST,
};
const encoded = (text, page) => execFileSync('iconv', ['-f', 'UTF-8', '-t', page], { input: text });

const SAVED = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Windows-1252': (text) => encoded(text, 'CP1252'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'blank lines around it': (text) => `\n\n${text}\n\n`,
};

describe.each(Object.entries(FILES))('%s', (name, text) => {
  test('reads alike however it is saved', async () => {
    const path = join(freshFolder(), name);
    const clean = (await opened(path, text)).document;
    for (const [how, save] of Object.entries(SAVED))
      expect((await opened(path, save(text))).document, how).toEqual(clean);
  });

  test('mutated, it gives a project that can be planned and exported, or a clear error', async () => {
    const path = join(freshFolder(), name);
    const random = seeded(name.length + text.length);
    let opens = 0;
    for (let round = 0; round < 300; round++) {
      const mutant = mutated(text, random);
      try {
        writeFileSync(path, mutant);
        const { document } = await loadProject(path);
        opens++;
        for (const kind of ['video', 'audio'])
          planOf(document.project, {
            kind,
            resolvedMedia: NO_RESOLVED_MEDIA,
            range: { start: 0, end: fromSeconds(3) },
          });
        const extension = name.endsWith('.list') ? '.xml' : extname(name);
        writerFor(extension.replace('.', 'a.'))(document, {
          file: path,
          resolvedMedia: NO_RESOLVED_MEDIA,
          notes: new Notes(),
          writeCompanion: () => path,
        });
      } catch (error) {
        if (!(error instanceof UserError)) throw new Error(`${error.stack}\n${mutant}`);
      }
    }
    expect(opens).toBeGreaterThan(10);
  });
});

function mutated(text, random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const tokens = text.split(/([\w.]+)/);
  for (let count = 1 + Math.floor(random() * 3); count > 0; count--) {
    const at = Math.floor(random() * tokens.length);
    const change = pick([
      () =>
        tokens.splice(
          at,
          1,
          pick([
            '-1',
            '0',
            '1e308',
            '99999999999999999999',
            '0.0001',
            'NaN',
            'null',
            '__proto__',
            'constructor',
            '\0',
            '"',
            '<',
            '{',
            '[]',
            '',
            '\x1b[2J',
          ]),
        ),
      () => tokens.splice(at, Math.floor(random() * 12)),
      () => tokens.splice(at, 0, ...tokens.slice(at, at + Math.floor(random() * 40))),
      () => tokens.splice(at, 1, pick(tokens)),
      () =>
        tokens.splice(
          tokens.findIndex((each, index) => index >= at && /^\d/.test(each)),
          1,
          pick(['-7', '0', '61', '1e15', '3.5']),
        ),
    ]);
    change();
  }
  return tokens.join('');
}

test.each([
  ['chapters', CHAPTERS + CHAPTERS, (text) => parseChapters(text, 'marks', timeScaleOf(EMPTY_PROJECT))],
  ['batchrender.rc', BATCH, (text) => cinelerraJobs(text, fresh('batchrender.rc'), new Notes())],
  ['ranges', 'start,end,name\n0:01,0:02,One\n3,4.5,Two\n', (text) => parseRangeList(text, 'ranges')],
])('mutated %s give a list or a clear error', (_, text, parse) => {
  const random = seeded(text.length);
  const outcomes = range(0, 300).map(() => {
    try {
      return Array.isArray(parse(mutated(text, random)));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return false;
    }
  });
  expect(outcomes).toContain(true);
});

test.each([
  ['CP1251', 'Съешь же ещё этих мягких французских булок, да выпей чаю. Это очень хороший фильм.'],
  ['SHIFT_JIS', '今日はとても良い天気ですね。映画を見に行きましょう。これは字幕のテストです。'],
  ['CP1252', 'Größe – “déjà vu” für 5 €'],
])('%s is recognised, and the guess is told', async (page, words) => {
  const project = await opened(fresh('a.srt'), encoded(`1\n00:00:01,000 --> 00:00:02,000\n${words}\n`, page));
  expect(titleOfClip(clipsOf(project)[0][0].clip)).toBe(words);
  expect(project.warnings.join()).toMatch(/line 3: the text is not Unicode, and is read as/);
});

test('--encoding settles what cannot be told, in scripts too', () => {
  const cwd = withFiles(folderWithClips(), { script: encoded('load a.mp4\nlabel Łódź\n', 'CP1250') });
  expect(succeed(['edit', 'a.cutty', '--script', 'script', '--encoding', 'windows-1250'], { cwd }).err).not.toContain(
    'warning',
  );
  expect(infoOf(join(cwd, 'a.cutty')).labels[0].name).toBe('Łódź');
});

test.each([
  ['a.srt', SRT.replace('00:00:03,000', '00:00:3x'), /line 7: .* is not a pair of times/],
  ['a.srt', Buffer.concat([Buffer.from(SRT), Buffer.from([0xc3])]), /line 13: the text is UTF-8, but is damaged/],
  ['a.ass', ASS.replace('0:00:01.20', 'soon'), /line 10: "soon" is not a time/],
  ['a.edl', EDL.replace('01:00:01:05', '01:00:61:05'), /line 7: "01:00:61:05" is not a timecode/],
  ['a.xml', CINELERRA.replace('LENGTH=15>', 'LENGTH=long>'), /line 16: the LENGTH of EDIT must be a number/],
  ['a.xml', CINELERRA.slice(0, 900), /line \d+: the file stops short/],
  ['a.xml', '<xmeml version="4"></xmeml>', /not a Cinelerra project.*export OpenTimelineIO/],
  ['a.otio', OTIO.replace('"Stack.1",', '"Stack.1"'), /not valid JSON at line 5/],
  ['a.otio', OTIO.replace('"rate": 25', '"rate": 0'), /children\[0\]\.source_range\.start_time\.rate must be a number/],
])('a broken %s names the place and the cause', async (name, content, message) => {
  await expect(opened(fresh(name), content)).rejects.toThrow(message);
});
