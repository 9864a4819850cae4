// Compares what src/engine/types.ts declares with what the addon really reads and writes.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ERROR_CODES } from '../../src/base/errors.ts';
import { defaultFormatOf, loadAddon } from '../../src/engine/local.ts';
import { planOf } from '../../src/plan/plan.ts';
import { clipControlsOf } from '../../src/project/clip-controls.ts';
import { controlsOf } from '../../src/project/controls.ts';
import { SECOND } from '../../src/time/flicks.ts';
import { DEFAULT_FORMAT, departures, JOBS, SETTINGS } from '../support/declared-shapes.ts';
import { editorOn, runAll } from '../support/engine.ts';
import { makeClip } from '../support/numbered.ts';
import { SampleRequest, samplesOf } from '../support/sample-requests.ts';

/** A plan also carries these fields, which only TypeScript uses, to decide what can be copied and what to report. */
const PLANNER_FIELDS = [
  'Plan.missing',
  'Plan.reach',
  'PlanSource.alpha',
  'PlanSource.misfit',
  'PlanTrack.hidden',
  'PlanTrack.touches',
];

const addon = loadAddon();
const native = new addon.Engine({ cacheFolder: '', cacheBytes: 0, terminal: 1, optionFiles: [] });
const MESSAGES = [
  ['settings', SETTINGS, (settings) => new addon.Engine(settings)],
  ...Object.entries(JOBS).map(([job, { request }]) => [job, request, (request) => native.read({ job, request })]),
];

function refusalOf(send) {
  try {
    send();
  } catch (error) {
    return error;
  }
}

/** Sends the sample, and returns the outermost of its fields that were not read. */
function unreadFields(sample, send) {
  send(sample.value);
  const unread = sample.places.filter(({ field, path }) => field && !sample.read.has(path));
  return unread.filter(
    (inner) => !unread.some(({ path }) => [`${path}.`, `${path}[`].some((start) => inner.path.startsWith(start))),
  );
}

test('both sides have the same jobs', () => {
  const { choices } = refusalOf(() => native.read({ job: 'unheard-of', request: null }));
  expect(choices.toSorted()).toEqual(Object.keys(JOBS).toSorted());
});

test('every error code of the addon is declared', () => {
  expect(addon.errorCodes).toContain('failed');
  expect(ERROR_CODES).toEqual(expect.arrayContaining(addon.errorCodes));
});

test("the addon reads none of the planner's fields", () => {
  const sample = new SampleRequest(JOBS.levels.request, 'levels');
  const unread = unreadFields(sample, (request) => native.read({ job: 'levels', request }));
  expect([...new Set(unread.map(({ title }) => title))].toSorted()).toEqual(PLANNER_FIELDS);
});

describe.each(MESSAGES)('%s', (name, shape, send) => {
  test('the addon reads the declared fields, and no others', () => {
    for (const sample of samplesOf(shape, name)) {
      const unread = unreadFields(sample, send).filter(({ title }) => !PLANNER_FIELDS.includes(title));
      const declared = new Set(sample.places.map(({ path }) => path));
      const undeclared = [...sample.read].filter((path) => !declared.has(path));
      expect({ unread: unread.map(({ path }) => path), undeclared }).toEqual({ unread: [], undeclared: [] });
    }
  });

  test('a field that is missing, mistyped or not among its choices is refused by name', () => {
    const tried = new Set();
    for (const sample of samplesOf(shape, name)) {
      const unread = unreadFields(sample, send);
      for (const { holder, key, path, shape, field, isOptional, choices } of sample.places) {
        // A plan's parts recur many times, so each declaration is tried once.
        const identity = field ?? path.replaceAll(/\d/g, '').split('.').slice(-2).join();
        if (tried.has(identity) || unread.some((each) => path.startsWith(each.path))) continue;
        tried.add(identity);
        const original = holder[key];
        const refusalWith = (value) => {
          holder[key] = value;
          const refusal = refusalOf(() => send(sample.value));
          holder[key] = original;
          return refusal;
        };
        const isText = typeof original === 'string';
        expect(refusalWith(isText ? 0 : 'text')?.subject, `a mistyped ${path}`).toBe(path);
        if (field) expect(refusalWith(undefined)?.subject, `a missing ${path}`).toBe(isOptional ? undefined : path);
        if (choices)
          expect(refusalWith(isText ? 'unheard-of' : 99)?.choices?.toSorted(), path).toEqual(choices.toSorted());
        else if (shape.kind === 'string') expect(refusalWith(`${original}2`), `any text in ${path}`).toBeUndefined();
      }
    }
  });
});

test("both sides have the same names for a clip's curves", () => {
  const { value: request } = new SampleRequest(JOBS.levels.request, 'levels');
  const read = new Set();
  request.plan.video[0].clips[0].settings.curves = new Proxy({}, { get: (_, name) => void read.add(name) });
  native.read({ job: 'levels', request });
  // The speed comes as time points instead.
  expect(read.add('speed')).toEqual(new Set(Object.keys(clipControlsOf('video'))));
});

test("both sides have the same names for a track's curves", async () => {
  const { project } = (await editorOn(makeClip('boundary.mp4'))).state.document;
  const { value: request } = new SampleRequest(JOBS.levels.request, 'levels');
  const read = new Set();
  request.plan.video[0].curves = new Proxy({}, { get: (_, name) => void read.add(name) });
  native.read({ job: 'levels', request });
  expect(read).toEqual(new Set(project.tracks.flatMap((track) => [...controlsOf(track).keys()])));
});

test('every result has its declared shape', async () => {
  const path = makeClip('boundary.mp4');
  const editor = await editorOn(path);
  await runAll(editor, 'attach normalize');
  const { project, resolvedMedia } = editor.state.document;
  const range = { start: 0, end: SECOND };
  const [plan, sound] = ['video', 'audio'].map((kind) => planOf(project, { kind, range, resolvedMedia }));
  const [video, audio] = ['mpeg4', 'aac'].map((codec) => ({ codec, options: [] }));
  const output = join(process.env.CUTTY_TEST_SCRATCH, 'result.mp4');
  const destination = { path: output, name: 'result.mp4', muxer: 'mp4', options: [] };
  const still = { from: 0, until: 0, speed: 0 };
  const recording = { plan: sound, length: SECOND };
  const requests = {
    probe: { path, withSound: true },
    picture: { plan, time: 0, span: 1, direction: 0, width: 16, height: 16, quality: 'best', form: { kind: 'rgb' } },
    steer: { take: 0, seen: still, heard: still, sound, gains: [] },
    playSound: { run: still, device: 'default' },
    decodeWith: { decoder: 'software' },
    levels: { plan: sound, range },
    analyse: { plan: sound, tap: { track: 0, effects: 0 } },
    foreignEffects: { family: 'ff' },
    codecOptions: { kind: 'encoder', name: 'mpeg4' },
    fonts: { names: ['sans'] },
    damage: null,
    peaks: { path, stream: 1 },
    keyframes: { path, stream: 0 },
    frameTimes: { path, stream: 0, range, onlyVariable: false },
    copyableAround: { path, stream: 0, ranges: [range] },
    showsTransparency: { plan, range },
    render: {
      range,
      destination,
      treatment: 'convert',
      video: [{ plan, encoding: video, untouched: [] }],
      audio: [],
      chapters: [],
      metadata: false,
      dryRun: true,
    },
    demoClip: { scene: 0, length: SECOND / 10, destination, video, audio },
    capture: {
      sources: [{ name: 'clip', format: '', url: `file:${path}`, options: [], program: '', isPaced: false }],
      destination,
      video,
      audio,
      isMonitored: false,
      limit: SECOND / 5,
    },
    steerCapture: { action: 'watch' },
    measure: { kind: 'video', plan, range },
    matchSound: { reference: recording, other: recording },
    optionalLibraries: null,
    inventory: null,
    terminalPixels: null,
  };
  // These need a display or run until they are stopped, and return a string or nothing.
  const leftOut = ['broadcast', 'holdDisplay', 'openDisplay'];
  expect([...Object.keys(requests), ...leftOut].toSorted()).toEqual(Object.keys(JOBS).toSorted());
  for (const [job, request] of Object.entries(requests))
    expect(departures(await editor.engine.run(job, request), JOBS[job].result, job)).toEqual([]);
  expect(departures(defaultFormatOf('mp4'), DEFAULT_FORMAT, 'defaultFormatOf')).toEqual([]);
});
