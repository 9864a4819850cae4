import { existsSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { CuttyError, detect, openProject, probe, render, trim } from '../../src/api/index.ts';
import { fresh, freshFolder, infoOf, range } from '../support/files.ts';
import { makeClip, numbersOf } from '../support/numbered.ts';

let clip;
beforeAll(() => {
  clip = makeClip('numbered.mp4');
});

const SLOW = { size: '1280x', option: 'preset=veryslow' };

test('a signal stops a render that is under way, and leaves no file', async () => {
  const folder = freshFolder();
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage === 'rendering' && controller.abort();
  const rendering = render(clip, { ...SLOW, output: join(folder, 'a.mp4'), signal: controller.signal, onProgress });
  await expect(rendering).rejects.toMatchObject({ code: 'cancelled' });
  expect(readdirSync(folder)).toEqual([]);
});

test('even the shortest trim reports its progress, which ends at 1', async () => {
  const reports = [];
  await trim(clip, { keep: '0-1f', output: fresh('a.mp4'), onProgress: (progress) => reports.push(progress) });
  expect(reports.at(-1)).toMatchObject({ stage: 'rendering', fraction: 1 });
});

test('a callback that throws stops the work, and fails the call', async () => {
  const folder = freshFolder();
  const cause = new Error('No.');
  const onProgress = () => {
    throw cause;
  };
  await expect(render(clip, { ...SLOW, output: join(folder, 'a.mp4'), onProgress })).rejects.toMatchObject({ cause });
  expect(readdirSync(folder)).toEqual([]);
});

test.each([
  ['not-found', 'no such file', () => probe('absent.mp4')],
  ['disk-full', 'No space left', () => trim(clip, { output: '/dev/full', format: 'mkv' })],
  ['cancelled', 'Cancelled', () => probe(clip, { signal: AbortSignal.abort() })],
  ['usage', 'did you mean keep?', () => trim(clip, { output: fresh('a.mp4'), kep: '1-2' })],
  ['usage', 'ranges to keep is empty', () => trim(clip, { output: fresh('a.mp4'), keep: [] })],
  ['usage', 'a time from 0', () => trim(clip, { output: fresh('a.mp4'), keep: { start: -1, end: 2 } })],
  ['usage', 'Name the output', () => trim(clip, {})],
  ['usage', 'must be an object', () => render(clip)],
  ['usage', 'must be a number, not NaN', () => render(clip, { output: fresh('a.mp4'), quality: Number.NaN })],
  ['usage', 'come from openProject', () => render({}, { output: fresh('a.mp4') })],
  ['usage', 'scenes, silence, black or ads', () => detect('faces', clip)],
  ['usage', 'is not a project', () => openProject(clip)],
])('a failure is a CuttyError with the code %s: %s', async (code, words, call) => {
  const error = await call().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(CuttyError);
  expect([error.code, error.message]).toEqual([code, expect.stringContaining(words)]);
});

test('with each, an input that fails is listed and the others are trimmed', async () => {
  const { outputs, failures } = await trim(['absent.mp4', clip], { each: true, remove: '0-3', output: freshFolder() });
  expect(failures).toMatchObject([{ input: 'absent.mp4', error: { code: 'not-found' } }]);
  expect(outputs.map(({ output }) => numbersOf(output))).toEqual([range(75, 100)]);
});

test('calls on a project run in their order, even after one has failed, and only save writes', async () => {
  const [file, output] = [fresh('film.cutty'), fresh('film.mp4')];
  const project = await openProject(file);
  const calls = [
    project.run(`load ${clip}`),
    project.run('cut 9-10'),
    project.run('cut 0-1'),
    render(project, { output }),
  ];
  expect((await Promise.allSettled(calls)).map(({ status }) => status === 'fulfilled')).toEqual([
    true,
    false,
    true,
    true,
  ]);
  expect(numbersOf(output)).toEqual(range(25, 100));
  expect([existsSync(file), project.isUnsaved, project.describe().duration]).toEqual([false, true, 3]);
  await project.save();
  expect([infoOf(file).duration, project.isUnsaved]).toEqual([3, false]);
});

test('calls that overlap each have their own encoding and warnings', async () => {
  const keepFrom = fresh('ranges.csv');
  writeFileSync(keepFrom, '0,1,na\xe8\n', 'latin1');
  const read = async (encoding) => {
    const warnings = [];
    const onWarning = (warning) => warnings.push(warning);
    const { outputs } = await trim(clip, { keepFrom, encoding, onWarning, dryRun: true, output: fresh('a.mp4') });
    return [outputs[0].kept[0].name, warnings];
  };
  expect(await Promise.all([read('windows-1250'), read(undefined)])).toEqual([
    ['nač', []],
    ['naè', [expect.stringContaining('read as windows-1252')]],
  ]);
});

test('calls leave no listener on the process, and each removes the drafts of killed processes', async () => {
  const listeners = () => process.eventNames().map((name) => [name, process.listenerCount(name)]);
  const [before, folder] = [listeners(), freshFolder()];
  await openProject(join(folder, 'a.cutty'));
  for (const name of ['a.mp4', 'b.mp4']) {
    const stale = join(folder, `.${name}.0123abcd.part`);
    writeFileSync(stale, '');
    utimesSync(stale, 0, 0);
    await trim(clip, { keep: '0-1', output: join(folder, name) });
  }
  expect(readdirSync(folder)).toEqual(['a.mp4', 'b.mp4']);
  expect(listeners()).toEqual(before);
});
