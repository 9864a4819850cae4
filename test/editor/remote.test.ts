import { spawn } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { createConnection } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { startFarm } from '../support/farm.ts';
import { freshFolder, infoOf, PROGRAM } from '../support/files.ts';
import { event, placeOf } from '../support/mouse.ts';
import { makeClip } from '../support/numbered.ts';
import { openEditor } from '../support/terminal.ts';

let clip;
beforeAll(() => {
  clip = makeClip('numbered.mp4');
});

const socketFolder = () => join(process.env.XDG_STATE_HOME, 'cutty/editors');

async function listeningEditor(cwd = freshFolder()) {
  const editor = await openEditor([clip], { cwd });
  await editor.until(() => existsSync(socketFolder()) && readdirSync(socketFolder()).length === 1);
  return editor;
}

/** It must not block, or nobody would read the editor's terminal. */
function remote(...args) {
  const child = spawn(process.execPath, [PROGRAM, 'remote', ...args]);
  const run = { out: '', err: '', child };
  child.stdout.on('data', (text) => (run.out += text));
  child.stderr.on('data', (text) => (run.err += text));
  onTestFinished(() => void child.kill('SIGKILL'));
  return Object.assign(new Promise((resolve) => child.on('close', (status) => resolve({ ...run, status }))), { run });
}

/** A client that shares no code with cutty's own. */
function plainClient() {
  const socket = createConnection(join(socketFolder(), readdirSync(socketFolder())[0]));
  const received = [];
  createInterface({ input: socket }).on('line', (line) => received.push(JSON.parse(line)));
  onTestFinished(() => void socket.destroy());
  return { socket, received, replies: () => received.filter((each) => 'ok' in each) };
}

test('commands run in the editor, are undone like keys, and can save and quit', async () => {
  const cwd = freshFolder();
  const editor = await listeningEditor(cwd);
  expect(await remote('cut 0-1', 'label "one two" --at 10f')).toMatchObject({
    status: 0,
    err: expect.stringContaining('Cut 00:00:01:00'),
  });
  await editor.sees('▼one two');
  await editor.press('88', 'Undone: Cut');
  await editor.press('Z', 'Redone: Cut');
  expect((await remote('seek', '5f')).status).toBe(0);
  await editor.sees('frame 5 ');
  expect((await remote('save cut.cutty', 'quit')).status).toBe(0);
  expect(await editor.exited()).toBe(0);
  expect(infoOf(join(cwd, 'cut.cutty')).duration).toBeCloseTo(infoOf(clip).duration - 1);
});

test('queries give the playhead, the marks, the tracks and the jobs, and a command its printed lines', async () => {
  await listeningEditor();
  const { out } = await remote(
    '--json',
    'split 1',
    'in 10f',
    'label intro --at 2',
    'seek 50f',
    '--query',
    'playhead',
    'marks',
    'tracks',
    'project',
    'jobs',
  );
  const [playhead, marks, tracks, project, jobs] = out
    .trim()
    .split('\n')
    .slice(-5)
    .map((line) => JSON.parse(line).result);
  expect(playhead).toEqual({ seconds: 2, frame: 50, timecode: '00:00:02:00', speed: 0 });
  expect(marks).toEqual({ in: 0.4, out: null, selection: null, labels: [{ time: 2, name: 'intro' }] });
  expect(tracks[0]).toMatchObject({
    number: 1,
    kind: 'video',
    clips: [
      { start: 0, end: 1, source: clip },
      { start: 1, sourceStart: 1 },
    ],
  });
  expect(project).toMatchObject({ file: null, unsaved: true, fps: 25 });
  expect(jobs).toEqual([]);
  expect((await remote('key fade 50', 'keys list')).out).toMatch(/fade.*50/);
});

test('a command that fails, or would have to ask, is an error and stops those after it', async () => {
  const editor = await listeningEditor();
  expect(await remote('cut 0-1', 'frobnicate now')).toMatchObject({
    status: 2,
    err: expect.stringContaining('There is no command'),
  });
  expect(await remote('label kept --at 1', 'cut', 'label never --at 2')).toMatchObject({
    status: 1,
    err: expect.stringContaining('Nothing is marked'),
  });
  for (const command of ['quit', 'save'])
    expect(await remote(command)).toMatchObject({ status: 1, err: expect.stringContaining('would have to ask') });
  await editor.press('88', 'There is nothing to undo');
  expect(editor.text()).not.toContain('never');
});

test('--follow prints the present value and then each change, and ends with the editor', async () => {
  const editor = await listeningEditor();
  const following = remote('--follow', 'playhead', 'message');
  await editor.until(() => following.run.out.includes('"frame":0'));
  await editor.press('11.', 'Label at');
  await editor.until(() => following.run.out.includes('Label at'));
  editor.type('qn');
  const { status, out } = await following;
  const events = out
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(events.filter(({ event }) => event === 'playhead').map(({ data }) => data.frame)).toEqual([0, 1, 2]);
  expect(status).toBe(0);
});

test("--follow jobs reports the jobs of the editor's farm as they change", async () => {
  const [farm, cwd] = [await startFarm(), freshFolder()];
  const editor = await listeningEditor(cwd);
  const following = remote('--follow', 'jobs');
  const reports = () =>
    following.run.out
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line).data);
  await editor.until(() => reports().length > 0);
  expect(reports()).toEqual([[]]);

  // The farm has no worker, so the job waits until it is cancelled.
  expect((await remote(`render out.mp4 --farm ${farm.url}`)).status).toBe(0);
  await editor.until(() => reports().at(-1).length > 0);
  const [job] = reports().at(-1);
  expect(job).toMatchObject({ place: 'farm', state: 'waiting', output: join(cwd, 'out.mp4') });
  await (await farm.board()).cancel(job.id);
  await editor.until(() => reports().at(-1)[0].state === 'cancelled');
});

test('malformed and oversized lines get errors, and the connection and the editor go on', async () => {
  const editor = await listeningEditor();
  const { socket, received, replies } = plainClient();
  const bad = [
    'not json',
    '[1]',
    '{}',
    '{"command": 5}',
    '{"query": "__proto__"}',
    '{"subscribe": ["all"]}',
    '{"command": "cut 0-1", "query": "marks"}',
    '\xff\x00',
    `{"command": "label ${'x'.repeat(3 << 20)}"}`,
  ];
  socket.end(`${bad.join('\n')}\n\n{"id": "last", "command": "seek 3f"}`);
  await editor.until(() => socket.readableEnded);
  expect(received[0]).toEqual({ event: 'hello', version: 2, data: { pid: editor.pid } });
  expect(replies().map(({ ok, error }) => error?.code ?? ok)).toEqual([...bad.map(() => 'usage'), true]);
  expect(replies().at(-1).id).toBe('last');
  await editor.sees('frame 3 ');
  await editor.press('8', 'There is nothing to undo');
});

test('a client that never reads does not hold up the keys', async () => {
  const editor = await listeningEditor();
  const socket = createConnection(join(socketFolder(), readdirSync(socketFolder())[0])).pause();
  onTestFinished(() => void socket.destroy());
  socket.write('{"query": "tracks"}\n'.repeat(200_000));
  await editor.press('111', 'frame 3 ');
  expect(socket.writableLength).toBeGreaterThan(0);
});

test('an edit from a client in the middle of a drag is not wiped out by the drag', async () => {
  const editor = await listeningEditor();
  const { y } = placeOf(editor, 'Video 1');
  await editor.press(event(0, { x: 40, y }) + event(32, { x: 45, y }), 'Move 2 clips');
  await remote('label kept --at 1');
  editor.type(`${event(32, { x: 50, y })}${event(0, { x: 50, y }, 'm')}:seek 7f\r`);
  await editor.sees('frame 7 ');
  expect(editor.text()).toContain('▼kept');
});
