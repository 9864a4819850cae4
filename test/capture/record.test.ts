import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startOfRecording } from '../../src/capture/schedule.ts';
import { LocalEngine } from '../../src/engine/local.ts';
import { durationOf } from '../../src/project/timeline.ts';
import { toSeconds } from '../../src/time/flicks.ts';
import { editorAfter, editorOn, numbersAt } from '../support/engine.ts';
import { complaintsAbout, ffmpeg, ffprobe, framesOf, soundOf, streamOf } from '../support/ffmpeg.ts';
import { cutty, fresh, freshFolder, PROGRAM, ROOT, range, succeed, withFiles } from '../support/files.ts';
import { makeClip, numbersOf } from '../support/numbered.ts';
import { eventually, finish, start, startProgram } from '../support/processes.ts';
import { toneIn } from '../support/sounds.ts';
import { openEditor, pause } from '../support/terminal.ts';
import { expectConstantRate, timingOf, trimmed } from '../support/trims.ts';
import { startXServer } from '../support/x-server.ts';

const PATTERN = 'lavfi:testsrc2=s=160x90:r=25[out0];sine=440:r=48000[out1]';
const clip = makeClip('numbered.ts', { frames: 50 });
/** It is decoded and encoded, as a camera's picture is. */
const NUMBERED = `lavfi:movie=${makeClip('long.mkv', { frames: 1500, audio: false })}`;

function secondsIn(file) {
  return soundOf(file)[0].length / Number(streamOf(file, 'audio').sample_rate);
}

function recordedAtLeast(file, bytes) {
  return eventually(() => existsSync(file) && statSync(file).size > bytes);
}

/** Serves a stream to whoever connects, on loopback. */
async function serving(file) {
  const server = createServer((socket) => socket.on('error', () => {}).end(readFileSync(file))).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return `tcp://127.0.0.1:${server.address().port}`;
}

describe('sources', () => {
  test('a device gives picture and sound of exactly the length asked for', () => {
    const file = fresh('take.mkv');
    expect(succeed(['record', '--from', PATTERN, '--duration', '2', '-o', file]).err).toMatch(/Recorded .*0:02/);
    expect(numbersOf(file)).toHaveLength(50);
    expect(secondsIn(file)).toBeCloseTo(2, 1);
    expect(complaintsAbout(file)).toBe('');
  });

  test('picture and sound may come from two devices', () => {
    const file = fresh('take.mp4');
    succeed(['record', '--from', NUMBERED, '--from', 'lavfi:sine=440:r=8000', '--duration', '1.6', '-o', file]);
    expect(numbersOf(file)).toHaveLength(40);
    expect(toneIn(soundOf(file)[0], 440)).toBeCloseTo(-18, 0);
  });

  test('the screen', async ({ skip }) => {
    const x = await startXServer();
    const file = fresh('screen.mkv');
    const { err } = await finish([
      'record',
      '--from',
      `x11:${x.name}`,
      '--input',
      'framerate=5',
      '--duration',
      '1',
      '-o',
      file,
    ]);
    skip(err.includes('This FFmpeg was built without x11grab'), "conda-forge's FFmpeg cannot record the screen");
    expect(streamOf(file, 'video')).toMatchObject({ width: 640, height: 480 });
    expect(framesOf(file, 2, 2).map((frame) => Math.min(...frame) > 250)).toEqual(Array(5).fill(true));
  });

  test('a network stream is copied as it comes, until it ends', async () => {
    const file = fresh('stream.mkv');
    expect((await finish(['record', '--from', await serving(clip), '-o', file])).err).toContain('copied');
    expect(framesOf(file, 192, 96)).toEqual(framesOf(clip, 192, 96));
  });

  test('one program of a transport stream, through a named channel', async () => {
    const [both, file] = [fresh('both.ts'), fresh('second.ts')];
    const other = makeClip('other.ts', { frames: 50, first: 700 });
    ffmpeg([
      ['-i', clip, '-i', other],
      '-map 0 -map 1 -c copy -program program_num=4:st=0:st=1 -program program_num=9:st=2:st=3',
      [both],
    ]);
    expect(
      succeed(['record', '--save-channel', 'Arts 2', '--from', await serving(both), '--program', '9']).out,
    ).toContain('Arts 2');
    await finish(['record', '--from', 'arts 2', '-o', file]);
    expect(numbersOf(file)).toEqual(range(700, 750));
    expect(succeed(['record', '--remove-channel', 'Arts 2']).out.trim()).toBe('');
  });

  test('standard input', () => {
    const file = fresh('piped.mp4');
    succeed(['record', '--from', '-', '-o', file], { input: readFileSync(clip) });
    expect(numbersOf(file)).toEqual(range(0, 50));
  });

  test('passwords are neither listed nor readable by others', () => {
    const { out } = succeed(['record', '--save-channel', 'door', '--from', 'rtsp://me:secret@127.0.0.1:1/a']);
    expect(out).toContain('rtsp://me:***@127.0.0.1:1/a');
    expect(out).not.toContain('secret');
    expect(statSync(join(process.env.XDG_CONFIG_HOME, 'cutty/channels')).mode & 0o077).toBe(0);
  });

  test.each([
    [['--from', 'webcam'], /There is no source webcam; name v4l2/],
    [['--from', `v4l2:${fresh('video9')}`], /video9.*(No such file|does not exist)/i],
    [['--from', PATTERN, '--input', 'speling=1'], /speling/],
    [['--from', PATTERN, '--at', '25:00'], /--at takes a time/],
    [['--from', PATTERN, '--duration', '0'], /must last longer/],
  ])('%j is refused, and leaves no file', (args, cause) => {
    const folder = freshFolder();
    const { status, err } = cutty(['record', ...args, '-o', join(folder, 'take.mkv')]);
    expect([status > 0, readdirSync(folder)]).toEqual([true, []]);
    expect(err).toMatch(cause);
  });
});

describe('nothing is lost', () => {
  test.each(['mkv', 'mp4', 'ts'])('a .%s that is killed midway plays from its start', async (extension) => {
    const file = fresh(`killed.${extension}`);
    const running = start(['record', '--from', NUMBERED, '-o', file]);
    await recordedAtLeast(file, 25_000);
    running.kill();
    await running.exited;
    const numbers = numbersOf(file).slice(0, -1);
    expect(numbers.length).toBeGreaterThan(10);
    expect(numbers).toEqual(range(0, numbers.length));
    expect(await numbersAt(await editorOn(file), [9, 0])).toEqual([9, 0]);
  });

  test('when there is no more room, it says so and what there is plays', async () => {
    const file = fresh('full.mkv');
    const running = startProgram('prlimit', [
      '--fsize=30000',
      process.execPath,
      PROGRAM,
      'record',
      '--from',
      NUMBERED,
      '-o',
      file,
    ]);
    expect(await running.exited).toBe(1);
    expect(running.err).toMatch(/full\.mkv.*can be played/s);
    expect(numbersOf(file).slice(0, 10)).toEqual(range(0, 10));
  });

  test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('%s finishes the file', async (name) => {
    const file = fresh('stopped.mkv');
    const running = start(['record', '--from', PATTERN, '-o', file]);
    await recordedAtLeast(file, 8000);
    running.kill(name);
    await running.exited;
    expect(running.err).toContain('Recorded');
    expect(Number(ffprobe(file).format.duration)).toBeGreaterThan(0.2);
  });

  test('a camera that is unplugged while the encoder lags leaves every frame that it gave', () => {
    const [driver, device, file] = [fresh('camera.so'), fresh('video0'), fresh('unplugged.mkv')];
    execFileSync('cc', ['-shared', '-fPIC', '-O1', '-o', driver, join(ROOT, 'test/support/camera.c')]);
    writeFileSync(device, '');
    const camera = { CAMERA_FILE: device, CAMERA_FRAMES: '60', CAMERA_CORRUPTED: '20' };
    const { status, err } = cutty(['record', '--from', `v4l2:${device}`, '-o', file], {
      env: { ...process.env, ...camera, LD_PRELOAD: [process.env.LD_PRELOAD, driver].filter(Boolean).join(':') },
    });
    expect(err).toMatch(/Lost the connection to v4l2:.*can be played/s);
    expect(status).toBe(1);
    const levels = ffmpeg([['-i', file], '-vf scale=2:2 -pix_fmt yuv444p -f rawvideo -']).stdout.filter(
      (_, index) => index % 12 === 0,
    );
    // The frame before fills the place of the corrupted one.
    const errors = range(0, 60).map((frame) => Math.abs(levels[frame] - 16 - (frame === 20 ? 19 : frame)));
    expect(levels).toHaveLength(60);
    expect(Math.max(...errors)).toBeLessThanOrEqual(1);
  });

  test('an older file is never replaced', () => {
    const folder = withFiles(freshFolder(), { 'take.mkv': 'older' });
    expect(cutty(['record', '--from', PATTERN, '-o', 'take.mkv'], { cwd: folder }).err).toContain('never replaces');
    expect(readFileSync(join(folder, 'take.mkv'), 'utf8')).toBe('older');
  });

  test('a file that is still growing can be trimmed', async () => {
    const file = fresh('growing.mkv');
    start(['record', '--from', NUMBERED, '-o', file]);
    await recordedAtLeast(file, 40_000);
    expect(numbersOf(trimmed(file, 'mp4', '--keep', '3f-12f').output)).toEqual(range(3, 12));
  });
});

describe('steering', () => {
  test('standard input takes single frames, labels, and resumes after a pause', async () => {
    const file = fresh('steered.mkv');
    const running = start(['record', '--from', NUMBERED, '--paused', '-o', file]);
    await recordedAtLeast(file, 0);
    for (const order of ['frame', 'frame', 'frame', 'label Scene "two"', 'resume']) {
      running.type(`${order}\n`);
      await pause(400);
    }
    await recordedAtLeast(file, 25_000);
    running.type('stop\n');
    expect(await running.exited).toBe(0);
    const numbers = numbersOf(file);
    const steps = numbers.slice(1).map((number, index) => number - numbers[index]);
    expect(steps.map((step) => step > 1)).toEqual([true, true, true, ...Array(steps.length - 3).fill(false)]);
    expectConstantRate(timingOf(file), 25);
    const { labels } = (await editorOn(file)).state.document.project;
    expect(labels.map(({ time, name }) => [toSeconds(time), name])).toEqual([[0.12, 'Scene "two"']]);
  });

  test('a list records each in turn, under a free name, and goes on after a failure', () => {
    const folder = withFiles(freshFolder(), {
      'a.wav': 'older',
      tonight: `--from lavfi:sine=500:r=8000 -o a.wav --duration 0.5\n--from lavfi:nonesuch -o b.wav --duration 1\n--from lavfi:sine=r=8000 -o c.wav --duration 0.25\n`,
    });
    const { status, err } = cutty(['record', '--list', join(folder, 'tonight')]);
    expect([status, readdirSync(folder).sort()]).toEqual([1, ['a-2.wav', 'a.wav', 'c.wav', 'tonight']]);
    expect(err).toContain('1 of 3 recordings failed');
    expect(['a-2.wav', 'c.wav'].map((name) => secondsIn(join(folder, name)))).toEqual([0.5, 0.25]);
  });

  test('a detached recording starts at its time', async () => {
    const [file, due] = [fresh('timed.wav'), new Date(1000 * Math.ceil(Date.now() / 1000 + 2))];
    const at = due.toLocaleString('sv').replace(' ', 'T');
    const [, log] = /reports to (.*);/.exec(
      succeed(['record', '--from', 'lavfi:sine', '--at', at, '--duration', '3', '--detach', '-o', file]).out,
    );
    await eventually(() => readFileSync(log, 'utf8').includes('Recorded'));
    expect(statSync(file).mtimeMs).toBeGreaterThan(due.getTime() + 2000);
    expect(secondsIn(file)).toBeGreaterThan(0);
  });

  test.each([
    ['20:15', '1:00:00', '2031-05-04T20:15:00'],
    ['9:00', '1:00:00', '2031-05-05T09:00:00'],
    ['11:30', '1:00:00', '2031-05-04T11:30:00'],
    ['23:00', '14:00:00', '2031-05-03T23:00:00'],
    ['2032-02-29T01:02:03', '1', '2032-02-29T01:02:03'],
  ])('at noon, --at %s --duration %s starts at %s', (at, duration, expected) => {
    expect(startOfRecording({ at, duration }, new Date('2031-05-04T12:00'))).toEqual(new Date(expected));
  });
});

describe('in the editor', () => {
  test('the pane shows the time and meters, and the take lands on the timeline with its label', async () => {
    const file = fresh('take.mkv');
    const editor = await openEditor([makeClip('first.mp4', { frames: 25 })]);
    await editor.press(`:record '${PATTERN}' --output ${file} --paused\r`, 'PAUSED');
    await editor.sees(/ L .*-18 dB/);
    await editor.press(' ', /REC +0:01/);
    await editor.press('l', 'Label at');
    await editor.press('0', 'Recorded');
    const saved = fresh('film.cutty');
    await editor.press(`:save ${saved}\r`, 'Saved');
    const {
      document: { project },
    } = (await editorOn(saved)).state;
    expect(toSeconds(durationOf(project))).toBeGreaterThan(1.9);
    expect(project.labels.map(({ time }) => toSeconds(time) > 1.9)).toEqual([true]);
  });

  test('a script records and appends', async () => {
    const editor = await editorAfter(
      new LocalEngine(),
      `record ${NUMBERED} --output ${fresh('take.mkv')} --duration 0.4`,
    );
    expect(await numbersAt(editor, [0, 9])).toEqual([0, 9]);
  });

  test('a live source shows on the timeline', async () => {
    const editor = await openEditor([makeClip('under.mp4', { first: 3000 })]);
    await editor.press(`:live ${NUMBERED}\r`, 'The source is open');
    editor.type(':attach live\r3');
    await editor.until(() => editor.pictureNumber() > 5 && editor.pictureNumber() < 1500);
    await editor.press(':live\r', 'closed');
  });
});
