import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { renderSourceOf } from '../../src/editor/background/renders.ts';
import { requestsFor } from '../../src/render/options/requests.ts';
import { partPath, partsOf } from '../../src/render/parts.ts';
import { render } from '../../src/render/render.ts';
import { RenderRun } from '../../src/render/render-run.ts';
import { editorOn } from '../support/engine.ts';
import { complaintsAbout, ffprobe, soundOf, streamOf } from '../support/ffmpeg.ts';
import { cutty, fresh, freshFolder, range, scratch, succeed } from '../support/files.ts';
import { BLACK, largestDifference, makeClip, numbersOf } from '../support/numbered.ts';
import { eventually, start } from '../support/processes.ts';
import { rendered } from '../support/renders.ts';
import { slowProject } from '../support/slow-project.ts';
import { expectInSync } from '../support/trims.ts';

let editor;
beforeAll(async () => {
  editor = await editorOn(
    makeClip('numbered.mkv', {
      rate: '30000/1001',
      frames: 120,
      audio: '-c:a pcm_s16le',
      extra: '-vf scale=320:180,setsar=1',
    }),
  );
});

test.each([
  'h264.mp4',
  'h264.ts',
  'hevc.mp4',
  'hevc.mkv',
  'vp9.webm',
  'av1.mp4',
  'mpeg2.mpg',
  'mpeg4.avi',
  'prores.mov',
  'lossless.mkv',
  'dnxhr-hq.mxf',
])('segments of %s join into what one piece would be', async (name) => {
  const [whole, joined] = [
    await rendered(editor, name, `--preset ${name} --range 7f-113f`),
    await rendered(editor, name, `--preset ${name} --range 7f-113f --segment 0.7`),
  ];
  const timesOf = (file) =>
    ffprobe(file, '-select_streams', 'v', '-show_entries', 'frame=best_effort_timestamp').frames.map(
      (frame) => frame.best_effort_timestamp,
    );
  expect(complaintsAbout(joined)).toBe('');
  expect(numbersOf(joined)).toEqual(range(7, 113));
  expect(timesOf(joined).filter(Boolean).slice(0, -1)).toEqual(timesOf(whole).filter(Boolean).slice(0, -1));
  expect(largestDifference(soundOf(joined)[0], soundOf(whole)[0])).toBe(0);
  expect(readdirSync(scratch()).filter((file) => file.includes('.part'))).toEqual([]);
});

test('segments whose encoders chose other headers still join', async () => {
  const [output, folder] = [fresh('out.mp4'), freshFolder()];
  const productionWith = (option) =>
    new RenderRun(
      editor.engine,
      requestsFor(renderSourceOf(editor.state), output, { preset: 'hevc', option: [option], segment: 1 })[0],
    );
  const [one, other] = [productionWith('x265-params=wpp=1:ctu=16'), productionWith('x265-params=wpp=0:ctu=32')];
  const parts = partsOf(one.request, one.prepared.job, () => 1);
  for (const [index, part] of parts.entries())
    await (index % 2 ? one : other).writePart(part, partPath(folder, index), {});
  await one.join(parts, folder, {});
  expect([complaintsAbout(output), streamOf(output, 'video').codec_tag_string]).toEqual(['', 'hev1']);
  expect(numbersOf(output)).toEqual(range(0, 120));
});

describe('a render that is killed', () => {
  const partsIn = (folder) =>
    readdirSync(folder, { recursive: true })
      .filter((name) => name.endsWith('.packets'))
      .map((name) => join(folder, name));

  async function killed(signal) {
    const { folder, project, output } = slowProject();
    const args = ['render', project, '-o', output, '--segment', '2'];
    const first = start(args);
    await eventually(() => partsIn(folder).length >= 2);
    first.kill(signal);
    await first.exited;
    expect(existsSync(output)).toBe(false);
    return { folder, project, output, args, first };
  }

  test('resumes from its finished segments, and makes a damaged one again', async () => {
    const { folder, output, args } = await killed('SIGKILL');
    const [damaged] = partsIn(folder);
    writeFileSync(damaged, readFileSync(damaged).fill(7, 900, 901));
    expect(cutty(args).err).toMatch(/is damaged\. 7 of 8 segments are kept/);
    expect(succeed(args).err).toContain('Resumed: 7 of 8 segments');
    expect(numbersOf(output)).toEqual(range(0, 400));
    expectInSync(output, [[0, 400]], 25, 48);
    expect(readdirSync(folder)).toEqual(['clip.mp4', 'film.cutty', 'film.mp4']);
  });

  test.each([
    ['the same FFmpeg goes on', {}, true],
    ['another FFmpeg starts afresh', { ffmpeg: '4.4' }, false],
  ])('%s', async (_, other, resumes) => {
    const { project, output } = await killed('SIGKILL');
    const editor = await editorOn(project);
    const engine = {
      run: async (name, ...rest) => {
        const result = await editor.engine.run(name, ...rest);
        return name === 'inventory' ? { ...result, ...other } : result;
      },
    };
    const [request] = requestsFor(renderSourceOf(editor.state), output, { segment: 2 });
    const { notices } = await render(engine, request, {});
    expect(notices.join().includes('Resumed')).toBe(resumes);
    expect(numbersOf(output)).toEqual(range(0, 400));
  });

  test('starts afresh once the project has changed', async () => {
    const { project, output, args, first } = await killed('SIGTERM');
    expect(first.err).toMatch(/\d of 8 segments are kept/);
    succeed(['edit', project, '-c', 'mute 0-1']);
    expect(succeed(args).err).not.toContain('Resumed');
    expect(numbersOf(output)).toEqual([...Array(25).fill(BLACK), ...range(25, 400)]);
  });
});
