import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, existsSync, linkSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { LocalEngine } from '../../src/engine/local.ts';
import { toSeconds } from '../../src/time/flicks.ts';
import { editorAfter, editorOn, numbersAt } from '../support/engine.ts';
import { ffmpeg, ffprobe, framesOf, soundOf, streamOf } from '../support/ffmpeg.ts';
import { cutty, fresh, freshFolder, infoOf, range, succeed, withFiles } from '../support/files.ts';
import { makeClip, numbersOf } from '../support/numbered.ts';
import { generated } from '../support/renders.ts';
import { powerIn, SOUND_RATE } from '../support/sounds.ts';
import { openEditor } from '../support/terminal.ts';

const clip = makeClip('numbered.mp4', { frames: 110 });
const WITHOUT_PROGRAMS = { env: { ...process.env, PATH: freshFolder() } };

describe('a DVD', () => {
  test('has every frame, and chapters at the labels, as our reader and ffmpeg find', async () => {
    const disc = join(freshFolder(), 'holiday/VIDEO_TS');
    await editorAfter(
      new LocalEngine(),
      `load ${clip}`,
      'seek 27f',
      'label',
      'seek 2',
      'label',
      'seek 66f',
      'label',
      'seek 95f',
      'label',
      `render ${disc}`,
    );
    expect(
      readdirSync(disc)
        .filter((name) => /^VTS/.test(name))
        .sort(),
    ).toEqual(['VTS_01_0.BUP', 'VTS_01_0.IFO', 'VTS_01_1.VOB']);
    const title = join(disc, 'VTS_01_1.VOB');
    expect(streamOf(title, 'video')).toMatchObject({
      codec_name: 'mpeg2video',
      width: 720,
      height: 576,
      display_aspect_ratio: '16:9',
    });
    expect(streamOf(title, 'audio')).toMatchObject({ codec_name: 'ac3', sample_rate: '48000' });
    expect(numbersOf(title)).toEqual(range(0, 110));
    const editor = await editorOn(disc);
    const chapters = editor.state.document.project.labels.map(({ time }) => Math.round(toSeconds(time) * 25));
    expect(await numbersAt(editor, chapters)).toEqual([0, 27, 50, 66, 95]);
  });

  test('as an ISO image, in NTSC for other rates, replaces an older one only when told', () => {
    const [image, source] = [fresh('film.iso'), makeClip('ntsc.mp4', { frames: 30, rate: '30000/1001' })];
    succeed(['render', source, '-o', image]);
    const listing = String(execFileSync('isoinfo', ['-f', '-i', image]));
    expect(listing).toContain('/VIDEO_TS/VTS_01_1.VOB');
    expect(JSON.stringify(infoOf(image))).toContain('"height":480');
    expect(cutty(['render', source, '-o', image]).err).toContain('--overwrite');
  });

  test("does not take the place of a folder with the user's files", () => {
    const folder = withFiles(freshFolder(), { 'VIDEO_TS/notes.txt': 'mine' });
    expect(cutty(['render', clip, '-o', join(folder, 'VIDEO_TS'), '--overwrite']).err).toContain('is not replaced');
    expect(readdirSync(folder, { recursive: true })).toEqual(['VIDEO_TS', 'VIDEO_TS/notes.txt']);
  });
});

test('a Blu-ray stream keeps to the limits of the format', () => {
  const output = fresh('film.m2ts');
  succeed(['render', clip, '--range', '0-27f', '--preset', 'bluray', '-o', output]);
  const bytes = readFileSync(output);
  expect([bytes.length % 6144, bytes[4], bytes[196]]).toEqual([0, 0x47, 0x47]);
  expect(streamOf(output, 'video')).toMatchObject({
    id: '0x1011',
    profile: 'High',
    level: 41,
    width: 1920,
    height: 1080,
    pix_fmt: 'yuv420p',
  });
  expect(streamOf(output, 'audio')).toMatchObject({ id: '0x1100', codec_name: 'ac3', sample_rate: '48000' });
  const { stderr } = spawnSync(
    'ffmpeg',
    ['-i', output, ...'-map 0:v -c copy -bsf:v trace_headers -f null -'.split(' ')],
    { encoding: 'utf8' },
  );
  const valuesOf = (field) =>
    [...stderr.matchAll(new RegExp(` ${field} .*= (\\d+)`, 'g'))].map(([, value]) => Number(value));
  expect(new Set(valuesOf('frame_mbs_only_flag'))).toEqual(new Set([0]));
  expect(new Set(valuesOf('nal_hrd_parameters_present_flag'))).toEqual(new Set([1]));
  expect(valuesOf('primary_pic_type')).toHaveLength(27);
  expect(valuesOf('primary_pic_type').slice(1, 26)).toContain(0);
  expect(valuesOf('first_mb_in_slice')).toHaveLength(4 * 27);
});

describe('a dialogue script', () => {
  const SCRIPT =
    'character: Red\nstill: red.png\ncharacter: Blue\nvoice: en+f3\nstill: blue.png\n\nRed: Good morning. [pause 2]\nBlue: It is $(late), <b>really</b>.\n';

  function folderWithScript() {
    const folder = withFiles(freshFolder(), { 'talk.dialogue': SCRIPT });
    for (const colour of ['red', 'blue'])
      linkSync(generated(`${colour}.png`, `color=${colour}:s=64x36`, '-frames:v 1'), join(folder, `${colour}.png`));
    return folder;
  }

  test('shows, speaks and subtitles each speaker in turn', () => {
    const output = fresh('talk.mkv');
    succeed([
      'render',
      join(folderWithScript(), 'talk.dialogue'),
      '-o',
      output,
      '--size',
      '64x36',
      '--subtitles',
      'mux',
    ]);
    const { packets } = ffprobe(output, '-select_streams', 's', '-show_packets');
    const [[, firstEnd], [second, end]] = packets.map(({ pts_time: at, duration_time: length }) => [
      Number(at),
      Number(at) + Number(length),
    ]);
    expect(second - firstEnd).toBeCloseTo(2.3, 1);
    expect(String(ffmpeg([['-i', output], '-f webvtt -']).stdout)).toMatch(/Good morning\..*It is \$\(late\)/s);
    const frames = framesOf(output, 1, 1, 'rgb24');
    const changeAt = frames.findIndex(([red, , blue]) => blue > red);
    const rate = Number(
      streamOf(output, 'video')
        .r_frame_rate.split('/')
        .reduce((a, b) => a / b),
    );
    expect([frames[0][0] > 200, changeAt]).toEqual([
      true,
      Math.round((second - streamOf(output, 'video').start_time) * rate),
    ]);
    const mono = fresh('talk.wav');
    ffmpeg([['-i', output], `-ar ${SOUND_RATE}`, [mono]]);
    const isHeard = (from, to) => powerIn(soundOf(mono)[0], from, to) > -40;
    expect([isHeard(0, firstEnd), isHeard(firstEnd + 0.1, second - 0.1), isHeard(second, end)]).toEqual([
      true,
      false,
      true,
    ]);
  });

  /** A folder in which espeak-ng only leaves a mark, and the options that put that program first. */
  function folderWithWatchedProgram(files) {
    const cwd = withFiles(freshFolder(), { ...files, 'espeak-ng': '#!/bin/sh\n: > "$0.ran"\nexit 1\n' });
    chmodSync(join(cwd, 'espeak-ng'), 0o755);
    return { cwd, env: { ...process.env, PATH: `${cwd}:${process.env.PATH}` } };
  }

  test.each([
    ['info a.dialogue', 0, /silent.*speak/],
    ['frame a.dialogue --at 0 -o a.png', 0, /silent.*speak/],
    ['edit a.dialogue -c sort', 0, /silent.*speak/],
    ['render holiday.mp4 -o a.wav', 1, /holiday.mp4 holds a dialogue script/],
  ])('%s runs no program', (line, status, sentence) => {
    const options = folderWithWatchedProgram({
      'a.dialogue': 'Al: Unheard.',
      'holiday.mp4': 'TEXT2MOVIE\nAl: Unheard.',
    });
    const result = cutty(line.split(' '), options);
    expect([result.status, result.err]).toEqual([status, expect.stringMatching(sentence)]);
    expect(existsSync(join(options.cwd, 'espeak-ng.ran'))).toBe(false);
  });

  test('the command speak gives it its voices', () => {
    const cwd = withFiles(freshFolder(), { 'a.dialogue': 'Al: Spoken on request.' });
    succeed(['edit', 'a.dialogue', '-c', 'speak'], { cwd });
    succeed(['render', 'a.cutty', '-o', 'a.wav'], { cwd });
    expect(powerIn(soundOf(join(cwd, 'a.wav'))[0], 0, 0.3)).toBeGreaterThan(-40);
  });

  test('knows its speakers in any script, however their accents are stored', () => {
    const text = 'character: Zo\u00eb\nZoe\u0308: One.\nसीता: Two.\nO’Neil: Three.\n小明：Four.\n';
    const script = join(withFiles(freshFolder(), { 'a.dialogue': text }), 'a.dialogue');
    const voices = infoOf(script).tracks.filter(({ kind }) => kind === 'audio');
    expect(voices.map(({ name }) => name)).toEqual(
      ['Zo\u00eb', 'सीता', 'O’Neil', '小明'].map((name) => `${name}'s voice`),
    );
  });

  test('is rebuilt in the editor when it changes, and a slip in it keeps the timeline', async () => {
    const script = join(folderWithScript(), 'talk.dialogue');
    const editor = await openEditor([script], { rows: 40 });
    await editor.sees('Red');
    writeFileSync(script, `${SCRIPT}Zed: And me.\n`);
    await editor.sees("Zed's voice");
    writeFileSync(script, 'character: Red\npace: fast\n');
    await editor.sees('line 2');
    expect(editor.text()).toContain("Zed's voice");
  });
});

test('when an optional program is absent, the feature and doctor name its package', () => {
  const script = join(withFiles(freshFolder(), { 'a.dialogue': 'Red: Never said before.' }), 'a.dialogue');
  expect(cutty(['info', script], WITHOUT_PROGRAMS).err).toContain('install the package espeak-ng');
  expect(cutty(['render', clip, '-o', fresh('film.iso')], WITHOUT_PROGRAMS).err).toContain(
    'install the package dvdauthor',
  );
  expect(cutty(['doctor'], WITHOUT_PROGRAMS).out).toMatch(
    /install the package dvdauthor.*install the package espeak-ng/s,
  );
});
