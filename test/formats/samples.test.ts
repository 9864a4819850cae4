// Other programs' files, against counts that are worked out here with none of our readers.

import { readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { expect, test } from 'vitest';
import { exportDocument } from '../../src/formats/export.ts';
import { titleOfClip } from '../../src/project/timeline.ts';
import { toSeconds } from '../../src/time/flicks.ts';
import { clipsOf, opened, secondsOf } from '../support/exchange.ts';
import { fresh, SHARED, sampleFiles } from '../support/files.ts';

const read = (kind, name) => readFileSync(join(SHARED, kind, name), 'latin1');
const cases = (kind) => sampleFiles(kind).map((name) => [name, join(SHARED, kind, name)]);
const each = (list) => (list.length > 0 ? test.each(list) : test.skip.each([['no samples']]));
const spansOf = (project) =>
  clipsOf(project).map((clips) =>
    clips.map(({ start, end, clip }) => [start, end, clip.media.streams[0]?.still ? 0 : clip.sourceStart]),
  );

async function expectRoundTrip(project, extension) {
  const path = fresh(`again${extension}`);
  exportDocument(project.document, project.resolvedMedia, path, {
    overwrite: false,
    protectedFiles: [],
    dropFrame: false,
  });
  const again = await opened(path);
  expect(spansOf(again)).toEqual(spansOf(project));
  expect(secondsOf(again)).toBeCloseTo(secondsOf(project), 6);
  expect(again.document.project.labels).toEqual(project.document.project.labels);
  return again;
}

each(cases('cinelerra-projects'))('%s has its edits, and keeps them through an export', async (name, path) => {
  const text = read('cinelerra-projects', name).replace(/(<EDL[\s\S]*?)<EDL>[\s\S]*?<\/EDL>/, '$1');
  const rates = {
    VIDEO: Number(/<VIDEO [^>]*FRAMERATE=(\S+)/.exec(text)[1]),
    AUDIO: Number(/SAMPLERATE=(\d+)/.exec(text)[1]),
  };
  const expected = text
    .split('<TRACK ')
    .slice(1)
    .map((track) =>
      // A transition on the gap after a clip makes it play on for that long.
      [
        ...track.matchAll(
          /<EDIT [^>]*LENGTH=(\d+)><FILE[\s\S]*?<\/EDIT>(?:\s*<EDIT [^>]*>\s*<TRANSITION [^>]*LENGTH=(\d+))?/g,
        ),
      ].map(([, length, fade = 0]) =>
        expect.closeTo((Number(length) + Number(fade)) / rates[/TYPE=(\w+)/.exec(track)[1]], 4),
      ),
    );
  const project = await opened(path);
  expect(clipsOf(project).map((clips) => clips.map(({ clip }) => toSeconds(clip.length)))).toEqual(expected);
  const rows = ({ document }) =>
    document.project.tracks.map(({ effects }) =>
      effects.map(({ name, start, end, on, shared, texts }) => [name, start, end, on, shared, texts.text]).sort(),
    );
  expect(rows(await expectRoundTrip(project, '.xml'))).toEqual(rows(project));
});

each(cases('cmx3600'))('%s has its events, or a precise message', async (name, path) => {
  const failure = {
    'dissolve_test_fail.edl': /line 6: the dissolve of event 2 has nothing to start from/,
    'timecode_mismatch.edl': /line 13: the timecodes of event 4 do not match.* 49 frames .* 47/,
  }[name];
  if (failure) return expect(opened(path)).rejects.toThrow(failure);
  const rate = name === '25fps.edl' ? 25 : 24;
  const frames = (code) =>
    code.split(':').reduce((sum, field, index) => sum * (index === 3 ? rate : 60) + Number(field), 0);
  const records = [...read('cmx3600', name).matchAll(/^\d+ .* (\S+) (\S+) *\r?$/gm)]
    .map((line) => line.slice(1).map(frames))
    .filter(([start, end]) => end > start);
  const project = await opened(path);
  expect(project.warnings[0]).toContain(`${rate} is assumed`);
  expect(
    clipsOf(project)[0].map(({ start, end }) =>
      [start, end].map((time) => Math.round(toSeconds(time) * rate) + records[0][0]),
    ),
  ).toEqual(records);
  await expectRoundTrip(project, '.edl');
});

each(cases('otio'))('%s has its clips and its length, and keeps them through an export', async (name, path) => {
  const { tracks } = JSON.parse(read('otio', name).replace(/: -?(Inf|Infinity|NaN)\b/g, ': 0'));
  const count = (item) =>
    item.OTIO_SCHEMA.startsWith('Clip') ? 1 : (item.children ?? []).reduce((sum, child) => sum + count(child), 0);
  const length = (item) => {
    const { duration } = item.source_range ?? item.media_reference?.available_range ?? {};
    const inner = (item.children ?? []).map(length);
    return duration
      ? duration.value / duration.rate
      : item.OTIO_SCHEMA.startsWith('Stack')
        ? Math.max(0, ...inner)
        : inner.reduce((a, b) => a + b, 0);
  };
  const project = await opened(path);
  expect(clipsOf(project).flat()).toHaveLength(count(tracks));
  expect(secondsOf(project)).toBeCloseTo(length(tracks), 4);
  await expectRoundTrip(project, '.otio');
});

each(cases('subtitles'))('%s has its subtitles, and keeps them through an export', async (name, path) => {
  const text = read('subtitles', name).replaceAll('\0', '');
  const seconds = (clock) =>
    Math.max(
      0,
      (clock[0] === '-' ? -1 : 1) *
        clock
          .replace(',', '.')
          .split(':')
          .reduce((sum, field) => sum * 60 + Math.abs(field), 0),
    );
  const times = [...text.matchAll(/(\S+) --> (\S+)/g)]
    .map((line) => line.slice(1).map(seconds))
    .filter(([start, end]) => end > start);
  const project = await opened(path);
  const clips = clipsOf(project)
    .flat()
    .sort((a, b) => a.start - b.start || a.end - b.end);
  expect(clips.map(({ start, end }) => [start, end].map(toSeconds))).toEqual(
    times.sort((a, b) => a[0] - b[0] || a[1] - b[1]).map((pair) => pair.map((time) => expect.closeTo(time, 6))),
  );
  const words = (each) =>
    clipsOf(each)
      .flat()
      .map(({ clip }) => titleOfClip(clip).replace(/\s+/g, ' ').trim());
  expect(words(await expectRoundTrip(project, extname(name)))).toEqual(words(project));
});
