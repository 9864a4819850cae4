import { execFileSync, spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { Cancelled, UserError } from '../../src/base/errors.ts';
import { HostedEngine } from '../../src/engine/hosted.ts';
import { LocalEngine } from '../../src/engine/local.ts';
import { planOf } from '../../src/plan/plan.ts';
import { EMPTY_PROJECT, NO_RESOLVED_MEDIA } from '../../src/project/defaults.ts';
import { SECOND } from '../../src/time/flicks.ts';

const scratch = process.env.CUTTY_TEST_SCRATCH;
const junk = join(scratch, 'junk.mkv');
writeFileSync(junk, Buffer.alloc(4096, 1));
const range = { start: 0, end: SECOND };
const hour = { start: 0, end: 3600 * SECOND };
const plan = planOf(EMPTY_PROJECT, { kind: 'video', range, resolvedMedia: NO_RESOLVED_MEDIA });

function renderWith(stream, path = join(scratch, 'out.mkv')) {
  return {
    range,
    destination: { path, name: 'out.mkv', muxer: 'matroska', options: [] },
    treatment: 'convert',
    video: [{ plan, encoding: { codec: 'mpeg4', options: [] }, untouched: [], ...stream }],
    audio: [],
    chapters: [],
    metadata: false,
    dryRun: false,
  };
}

describe.each([
  ['in this process', LocalEngine],
  ['in a child process', HostedEngine],
])('the engine %s', (_, Engine) => {
  const engine = new Engine();
  afterAll(() => engine.close());
  const failureOf = (...call) => engine.run(...call).catch((error) => error);

  test.each([
    ['not-found', '', 'render', renderWith({}, join(scratch, 'absent/out.mkv'))],
    ['unreadable-media', '', 'probe', { path: junk, withSound: false }],
    ['damaged-part', junk, 'render', renderWith({ parts: [junk] })],
    [
      'rejected-option',
      'g',
      'render',
      renderWith({ encoding: { codec: 'mpeg4', options: [{ name: 'g', value: 'x' }] } }),
    ],
    ['no-sound-device', '', 'playSound', { run: { from: 0, until: 0, speed: 0 }, device: 'absent' }],
    ['failed', '', 'render', renderWith({ encoding: { codec: 'absent', options: [] } })],
  ])('fails with the code %s', async (code, subject, job, request) => {
    const still = { from: 0, until: 0, speed: 0 };
    await engine.run('steer', { take: 0, seen: still, heard: still, sound: plan, gains: [] });
    const error = await failureOf(job, request);
    expect(error).toBeInstanceOf(UserError);
    expect(error).toMatchObject({ code, subject });
  });

  test('reports a reader that goes away as a broken pipe', async () => {
    const pipe = join(scratch, `${Engine.name}.pipe`);
    execFileSync('mkfifo', [pipe]);
    spawn('head', ['-c', '1', pipe], { stdio: 'ignore' });
    expect(await failureOf('render', { ...renderWith({}, pipe), range: hour })).toMatchObject({ code: 'broken-pipe' });
  });

  test('reports a job that is stopped as cancelled', async () => {
    const controller = new AbortController();
    const failure = failureOf('render', { ...renderWith({}), range: hour }, controller);
    controller.abort();
    expect(await failure).toBeInstanceOf(Cancelled);
  });

  test('names the field of a bad request, and goes on working', async () => {
    expect(await failureOf('render', renderWith({ encoding: { options: [] } }))).toMatchObject({
      code: 'bad-request',
      subject: 'render.video[0].encoding.codec',
      message: 'The engine needs render.video[0].encoding.codec to be a string, but it is missing.',
    });
    expect(await engine.run('damage', null)).toEqual([]);
  });
});
