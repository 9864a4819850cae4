import { copyFileSync, existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { renderInBackground } from '../../../src/editor/background/background-render.ts';
import { makeProxiesInBackground } from '../../../src/editor/background/proxies.ts';
import { wholePicture } from '../../../src/engine/whole-picture.ts';
import { filesOf, planAround } from '../../../src/plan/plan.ts';
import { prerenderedPlan, withProxies } from '../../../src/plan/proxies.ts';
import { SECOND } from '../../../src/time/flicks.ts';
import { startOfUnit } from '../../../src/time/rate.ts';
import { editorOn, runAll } from '../../support/engine.ts';
import { ffmpeg, psnr, streamOf } from '../../support/ffmpeg.ts';
import { fresh, range } from '../../support/files.ts';
import { BLACK, makeClip, numbersOf } from '../../support/numbered.ts';
import { openEditor, withSettings } from '../../support/terminal.ts';

const cached = () => {
  const folder = join(process.env.XDG_CACHE_HOME, 'cutty/pictures');
  return existsSync(folder)
    ? readdirSync(folder)
        .filter((name) => name.endsWith('.mp4'))
        .map((name) => join(folder, name))
    : [];
};
const waitFor = (condition) => expect.poll(condition, { timeout: 60_000, interval: 20 }).toBe(true);

beforeEach(() => rmSync(join(process.env.XDG_CACHE_HOME, 'cutty/pictures'), { recursive: true, force: true }));

async function grayOf(editor, plan, time) {
  const request = {
    plan,
    time,
    span: startOfUnit(1, plan.format.frameRate),
    direction: 0,
    quality: 'best',
    width: 96,
    height: 48,
    form: { kind: 'rgb' },
  };
  return (await wholePicture(editor.engine, request)).filter((_, index) => index % 3 === 1);
}

describe('a proxy', () => {
  const tall = '-vf scale=960:480';

  test.each([
    ['plain footage', () => makeClip('tall.mp4', { frames: 40, extra: tall }), []],
    [
      'a variable rate',
      () =>
        makeClip('tall.mp4', {
          frames: 40,
          audio: false,
          extra: `${tall},settb=1/1000,setpts=(N+0.6*sin(N/3)*3)/25/TB -vsync passthrough -enc_time_base 1/1000`,
        }),
      [],
    ],
    [
      'a late start in a transport stream',
      () => makeClip('tall.ts', { frames: 40, videoInput: '-itsoffset 0.4', extra: `${tall} -vsync passthrough` }),
      [],
    ],
    [
      'turned footage',
      () => {
        const turned = fresh('turned.mp4');
        ffmpeg([
          ['-i', makeClip('tall.mp4', { frames: 40, extra: tall })],
          '-c copy -metadata:s:v rotate=90',
          [turned],
        ]);
        return turned;
      },
      [],
    ],
    [
      'footage at its own size under the camera',
      () => makeClip('tall.mp4', { frames: 40, extra: tall }),
      ['format --size 1280x720', 'fit none', 'camera --x 100'],
    ],
  ])('of %s shows the same frames in the same place', async (_, make, lines) => {
    const editor = await editorOn(make());
    makeProxiesInBackground(editor);
    await runAll(editor, ...lines, 'set proxy 360');
    await waitFor(() => editor.state.tasks.proxies.files.size === 1);
    const { width, height } = streamOf(cached()[0], 'video');
    expect(Math.min(width, height)).toBe(360);
    const { project, resolvedMedia } = editor.state.document;
    const { proxies } = editor.state.tasks;
    for (const time of range(0, 40).map((frame) => startOfUnit(frame, project.format.frameRate))) {
      const real = planAround(project, resolvedMedia, time);
      const light = withProxies(real, proxies.files, 0);
      expect(filesOf(light)).toEqual(cached());
      expect(psnr(await grayOf(editor, light, time), await grayOf(editor, real, time))).toBeGreaterThan(32);
    }
  });

  test('is what the monitor shows, and never what is rendered', async () => {
    const clip = makeClip('tall.mp4', { frames: 30, extra: tall });
    const first = await openEditor([clip]);
    await first.press(':set proxy 360\r', 'proxy ·');
    first.type('q');
    await first.exited();
    copyFileSync(makeClip('other.mp4', { frames: 30, first: 500, audio: false }), cached()[0]);
    const editor = await openEditor([clip]);
    await editor.until(() => editor.pictureNumber() === 500);
    const output = fresh('out.mp4');
    await editor.press(`:render ${output} --mode encode\r`, 'Rendered');
    expect(numbersOf(output)).toEqual(range(0, 30));
    editor.type(':set proxy off\r');
    await editor.until(() => editor.pictureNumber() === 0);
  });
});

describe('background rendering', () => {
  async function settled(editor) {
    await waitFor(() => {
      const { prerendered } = editor.state.tasks.proxies;
      return (
        prerendered?.tracks === editor.state.document.project.tracks && prerendered.segments.every(({ path }) => path)
      );
    });
    return Object.fromEntries(
      editor.state.tasks.proxies.prerendered.segments.map(({ start, path }) => [start / SECOND, path]),
    );
  }

  async function rendering(...lines) {
    const editor = await editorOn(makeClip('numbered.mp4', { frames: 250 }));
    renderInBackground(editor);
    await runAll(editor, ...lines, 'set background-render on');
    return editor;
  }

  test('makes the heavy stretches, and again only those that an edit changes', async () => {
    const editor = await rendering('select 2-10', 'attach blur', 'unmark');
    const before = await settled(editor);
    expect(Object.keys(before)).toEqual(['2', '4', '6', '8']);
    expect(numbersOf(before[4])).toEqual(range(100, 150));
    await runAll(editor, 'mute 6.4-7', 'label here', 'track 2', 'fader -3');
    const after = await settled(editor);
    expect(Object.keys(after).filter((start) => after[start] !== before[start])).toEqual(['6']);
    expect(numbersOf(after[6])).toEqual(
      range(150, 200).map((number) => (number >= 160 && number < 175 ? BLACK : number)),
    );
    await runAll(editor, '3 undo');
    expect(await settled(editor)).toEqual(before);
    expect(cached()).toHaveLength(5);
  });

  test('gives the pictures of the timeline, and none once that has changed', async () => {
    const editor = await rendering('attach invert', 'projector --zoom 0.8');
    await settled(editor);
    const { project, resolvedMedia } = editor.state.document;
    const { proxies } = editor.state.tasks;
    for (const time of [0, 49, 50, 249].map((frame) => (frame * SECOND) / 25)) {
      const [light, real] = [
        prerenderedPlan(project, resolvedMedia, proxies, time),
        planAround(project, resolvedMedia, time),
      ];
      expect(psnr(await grayOf(editor, light, time), await grayOf(editor, real, time))).toBeGreaterThan(32);
    }
    await editor.run('cut 0-1');
    expect(
      prerenderedPlan(editor.state.document.project, resolvedMedia, editor.state.tasks.proxies, 0),
    ).toBeUndefined();
  });

  test('keeps within its cache, giving up old segments first', async () => {
    const editor = await rendering('attach invert');
    const old = Object.values(await settled(editor));
    const size = statSync(old[0]).size;
    await runAll(editor, `set cache-size ${((2.5 * size) / 1e9).toFixed(9)}`, 'attach flip');
    await waitFor(() => editor.state.view.message?.text.includes('The cache is full'));
    expect(cached().filter((path) => old.includes(path))).toEqual([]);
    expect(cached().length).toBeLessThan(5);
  });

  test('is marked on the ruler, and played from', async () => {
    const editor = await openEditor([makeClip('numbered.mp4', { frames: 250 })], {
      env: withSettings('background-render = on'),
    });
    await editor.press(':projector --zoom 0.8\r', /▏0:08▁▁/);
    await editor.press('3', 'rendered ·');
  });
});

test.skipIf(existsSync('/dev/nvidia0'))(
  'a decoder that is not there gives way to software, with a notice',
  async () => {
    const editor = await openEditor([makeClip('numbered.mp4')]);
    await editor.press(':set decoder cuda\r', /cuda.*in\s+software/s);
    editor.type('111');
    await editor.until(() => editor.pictureNumber() === 3);
  },
);
