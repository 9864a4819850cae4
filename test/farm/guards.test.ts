import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { expect, onTestFinished, test, vi } from 'vitest';
import { renderSourceOf } from '../../src/editor/background/renders.ts';
import { HostedEngine } from '../../src/engine/hosted.ts';
import { jobSpecsFor } from '../../src/farm/dispatch.ts';
import { QUEUE } from '../../src/farm/farm-store.ts';
import { PathSandbox } from '../../src/farm/path-sandbox.ts';
import { requestsFor } from '../../src/render/options/requests.ts';
import { editorAfter, editorOn } from '../support/engine.ts';
import { ended, startFarm } from '../support/farm.ts';
import { ffmpeg, framesOf } from '../support/ffmpeg.ts';
import { fresh, freshFolder, ROOT, range, scratch, succeed, withFiles } from '../support/files.ts';
import { makeClip, numbersOf } from '../support/numbered.ts';
import { finish } from '../support/processes.ts';
import { rendered } from '../support/renders.ts';
import { openEditor } from '../support/terminal.ts';

const PASSWORD = 'sw0rd/fish';

test('passwords and TLS work, and no password is ever shown', async () => {
  const [key, certificate] = [fresh('key.pem'), fresh('certificate.pem')];
  execFileSync(
    'openssl',
    [
      ...'req -x509 -newkey rsa:2048 -nodes -subj /CN=farm -addext subjectAltName=IP:127.0.0.1'.split(' '),
      '-keyout',
      key,
      '-out',
      certificate,
    ],
    { stdio: 'ignore' },
  );
  const farm = await startFarm((port) => [
    '--port',
    0,
    '--tls-port',
    port,
    '--tls-cert-file',
    certificate,
    '--tls-key-file',
    key,
    '--tls-auth-clients',
    'no',
    '--requirepass',
    PASSWORD,
  ]);
  const urlWith = (password, query = `?ca=${certificate}`) =>
    `rediss://${password && `:${encodeURIComponent(password)}@`}127.0.0.1:${farm.port}${query}`;
  const clip = makeClip('numbered.mp4');
  farm.url = urlWith(PASSWORD);
  const worker = await farm.worker('one', scratch());
  const output = fresh('out.mp4');
  const said = await finish(['render', clip, '-o', output, '--preset', 'h264', '--farm', urlWith('')], {
    env: { CUTTY_FARM_PASSWORD: PASSWORD },
  });
  expect(numbersOf(output)).toEqual(range(0, 100));

  const refusals = await Promise.all(
    [
      ['jobs', '--farm', urlWith('sw0rd'), '--verbose'],
      ['worker', '--root', scratch(), '--farm', urlWith('')],
      ['jobs', '--farm', urlWith(PASSWORD, '')],
      ['jobs', '--farm', `redis://:${PASSWORD}@127.0.0.1:${farm.port}`],
      ['jobs', `--frm=${farm.url}`],
    ].map((args) => finish(args)),
  );
  expect(refusals.map(({ err }) => err)).toEqual(
    ['refused the password', 'needs a password', 'is not trusted', '%2F', 'unknown option'].map((text) =>
      expect.stringContaining(text),
    ),
  );

  const editor = await openEditor([clip]);
  await editor.press(`:set farm ${farm.url}\r`, 'cannot be stored in the settings');
  await editor.press(`:jobs --farm ${farm.url}\r`, /out\.mp4 +farm +done/);
  const kept = readFileSync(join(process.env.XDG_STATE_HOME, 'cutty/history'), 'utf8');
  expect(
    [
      worker.err,
      said.err,
      ...refusals.map(({ err }) => err),
      editor.text(),
      kept,
      readFileSync(`/proc/${worker.pid}/cmdline`),
    ].join(),
  ).not.toContain('sw0rd');
});

test('a worker keeps under its root, whatever a job says', async () => {
  const [root, outside] = [freshFolder(), freshFolder()];
  const within = (name) => join(root, name);
  const secret = join(outside, 'secret.mp4');
  renameSync(makeClip('numbered.mp4', { frames: 10 }), secret);
  for (const name of ['own.mp4', 'other.mp4']) copyFileSync(secret, within(name));
  withFiles(outside, { 'table.cube': 'LUT_1D_SIZE 2\n0 0 0\n1 1 1\n', 'a.opts': 'video_filter=negate' });
  withFiles(root, { 'list.ffconcat': 'ffconcat version 1.0\nfile link.mp4\n' });
  ffmpeg([['-i', secret], '-frames:v 2', [within('%d.png')], '-frames:v 1', [join(outside, '3.png')]]);
  for (const [target, name] of [
    [secret, 'link.mp4'],
    [outside, 'door'],
    [join(outside, '3.png'), '3.png'],
    [join(outside, 'a.opts'), 'other.opts'],
  ])
    symlinkSync(target, within(name));
  succeed(['edit', 'lut.cutty', '-c', 'load own.mp4', `attach ff-lut1d file=${join(outside, 'table.cube')}`], {
    cwd: root,
  });
  const before = readdirSync(outside);

  const farm = await startFarm();
  const board = await farm.board();
  const { engine, state } = await editorOn(within('own.mp4'));
  const [order] = await jobSpecsFor(
    { engine, queue: board, isFarm: true, watch: {} },
    requestsFor(renderSourceOf(state), within('forged.mp4'), { preset: 'h264' }),
  );
  const forged = async (change) => {
    const copy = structuredClone(order);
    change(copy.request, copy.request.preset.video, copy);
    return (await board.submit([copy]))[0];
  };
  const sent = (source, output = 'out.mp4') =>
    farm.submit(resolve(root, source), '-o', resolve(root, output), '--preset', 'h264');
  const OUTSIDE = "outside this worker's --root";
  const cases = [
    [await sent(secret), OUTSIDE],
    [await sent('link.mp4'), OUTSIDE],
    [await sent('%d.png'), OUTSIDE],
    [await sent('other.mp4'), OUTSIDE],
    [await sent('lut.cutty'), OUTSIDE],
    [await sent('own.mp4', 'door/out.mp4'), OUTSIDE],
    [await sent('list.ffconcat'), 'names other files'],
    [await forged((request) => Object.assign(request, { output: `${root}/../escaped.mp4` })), OUTSIDE],
    [await forged((request) => Object.assign(request, { output: within('link.mp4'), overwrite: true })), OUTSIDE],
    [
      await forged((_, video) => video.options.push({ name: 'x264-params', value: `dump-yuv=${outside}/dump` })),
      'may name a file',
    ],
    [
      await forged((_, video) => video.options.push({ name: 'x264opts', value: `dump_yuv=../../../../dump` })),
      'may name a file',
    ],
    [await forged((request) => Object.assign(request.preset, { muxer: 'hls' })), 'cannot write single files'],
    [await forged((_, video) => Object.assign(video, { codec: 'libx266' })), 'no video encoder named libx266'],
    [await forged((request) => Object.assign(request.range, { start: -5 })), 'damaged (request.range.start'],
    [await forged((_request, _video, all) => Object.assign(all, { project: '{"cutty": 1}' })), 'damaged project'],
    [await forged((_request, _video, all) => Object.assign(all, { version: 2 })), 'newer cutty'],
  ];
  const redis = new Redis(farm.url);
  const queue = new Queue(QUEUE, { connection: redis });
  await queue.add('stray', { job: '../..' });
  await queue.close();
  redis.disconnect();

  const worker = await farm.worker('one', root);
  for (const [id, message] of cases)
    expect(await ended(board, id)).toMatchObject({
      state: 'failed',
      errors: ['No node can do this job.', expect.stringContaining(message)],
    });
  expect((await ended(board, await sent('own.mp4'))).state).toBe('done');
  expect(worker.err).toContain('not one of ours');
  expect(readdirSync(outside)).toEqual(before);
});

const hasLandlock =
  spawnSync('python3', ['-c', 'import ctypes; exit(ctypes.CDLL(None).syscall(444, 0, 0, 1) < 1)']).status === 0;

test.skipIf(!hasLandlock)('the kernel keeps a confined engine in, where no check has', async () => {
  const root = freshFolder();
  const [own, other] = [join(root, 'own.mp4'), makeClip('numbered.mp4', { frames: 3 })];
  copyFileSync(other, own);
  const editor = await editorOn(own, { confinement: new PathSandbox([root], []).confinement, cacheFolder: root });
  await expect(editor.run(`load ${other}`)).rejects.toThrow('Permission denied');
  await expect(rendered(editor, 'out.mp4')).rejects.toThrow('Permission denied');
  await editor.run(`render ${root}/out.mp4 --preset h264`);
  expect(numbersOf(join(root, 'out.mp4'))).toEqual([0, 1, 2]);
});

test.skipIf(!hasLandlock)('a confined engine loads its filters and fonts, wherever FFmpeg is installed', async () => {
  const root = freshFolder();
  const [own, output] = [join(root, 'own.mp4'), join(root, 'out.mp4')];
  copyFileSync(makeClip('numbered.mp4', { frames: 3 }), own);
  const engine = new HostedEngine({
    settings: { confinement: new PathSandbox([root], []).confinement, cacheFolder: root },
  });
  onTestFinished(() => engine.close());
  await editorAfter(
    engine,
    `load ${own}`,
    'attach ff-lutyuv c0=16',
    'attach title text=MMM',
    `render ${output} --preset h264`,
  );
  const [frame] = framesOf(output, 192, 96);
  expect([frame[0] < 10, Math.max(...frame) > 200]).toEqual([true, true]);
});

test('a confined engine may read its package, unless that would open the home folder', () => {
  const readable = () => new PathSandbox([freshFolder()], []).confinement.readable;
  expect(readable()).toContain(resolve(ROOT));
  vi.stubEnv('HOME', join(ROOT, 'test'));
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(readable()).not.toContain(resolve(ROOT));
});
