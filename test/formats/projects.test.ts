import { execFileSync } from 'node:child_process';
import { existsSync, linkSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { findEffectDefinition } from '../../src/effects/catalogue.ts';
import { VIDEO_MAPPINGS } from '../../src/formats/cinelerra/picture-effects.ts';
import { AUDIO_MAPPINGS } from '../../src/formats/cinelerra/sound-effects.ts';
import { exportDocument } from '../../src/formats/export.ts';
import { controlValueAt } from '../../src/project/controls.ts';
import { fromSeconds } from '../../src/time/flicks.ts';
import { editorAfter, editorOn, numbersAt, pixelsOf, runAll } from '../support/engine.ts';
import { engine, folderWithClips, numbersRendered, opened } from '../support/exchange.ts';
import { ffmpeg, framesOf, psnr, soundOf } from '../support/ffmpeg.ts';
import { cutty, fresh, freshFolder, infoOf, range, succeed, withFiles } from '../support/files.ts';
import { BLACK, largestDifference, makeClip, numbersOf } from '../support/numbered.ts';
import { rendered } from '../support/renders.ts';
import { openEditor } from '../support/terminal.ts';
import { BATCH, CINELERRA, EDL, IMAGE_LIST, OTIO, otioClip, otioOf, otioTime } from './examples.ts';

const blacks = (count) => Array(count).fill(BLACK);
const inFolder = (files) => {
  const folder = withFiles(folderWithClips(), files);
  return join(folder, Object.keys(files)[0]);
};
/** With one track of a.mp4, to which `inner` is added. */
const cinelerraWith = (inner, version = '4.3', track = 'TYPE=VIDEO') =>
  `<EDL VERSION=${version}><VIDEO FRAMERATE=25 OUTPUTW=192 OUTPUTH=96><TRACK ${track}><EDITS><EDIT STARTSOURCE=0 LENGTH=50><FILE SRC=a.mp4></EDIT></EDITS>${inner}</TRACK></EDL>`;

/** An export works these into other settings, so they change the file but do not come back as themselves. */
const FOLDED_SETTINGS = [
  'scale.size',
  'title.margin',
  'compressor.threshold',
  'compressor.ratio',
  'compressor.make-up',
];

/** Gives the effect with that parameter at another value than it has, and that value. */
function withOtherSetting(effect, { type, name, control, choices, whole }) {
  if (type !== 'level') {
    const text =
      { colour: '#336699', text: 'A <b> & c' }[type] ?? choices.findLast((each) => each !== effect.texts[name]);
    return [{ ...effect, texts: { ...effect.texts, [name]: text } }, text];
  }
  const { value: usual } = effect.curves[name];
  const end = control.highest - usual > usual - control.lowest ? control.highest : control.lowest;
  const step = Math.sign(end - usual) * Math.min(Math.abs(end - usual) / 4, 20);
  const value = usual + (whole || control.choices ? Math.sign(step) * Math.ceil(Math.abs(step)) : step);
  return [{ ...effect, curves: { ...effect.curves, [name]: { value, keys: [] } } }, value];
}

describe('Cinelerra', () => {
  test('a project renders its frames and its channels, with media found beside it', async () => {
    const path = inFolder({ 'cut.xml': CINELERRA });
    const output = fresh('out.mkv');
    expect(succeed(['render', path, '-o', output, '--preset', 'lossless']).err).toContain(
      'Found beside the project, and not where it says: a.mp4.',
    );
    expect(numbersOf(output)).toEqual([...range(10, 30), ...blacks(5), ...range(540, 555).reverse()]);
    const [left, right] = soundOf(output);
    expect(
      largestDifference(left.subarray(0, 38_400), soundOf(join(dirname(path), 'a.mp4'))[1].subarray(19_200, 57_600)),
    ).toBeLessThan(0.001);
    expect(right.every((sample) => sample === 0)).toBe(true);
    expect(infoOf(path)).toMatchObject({
      duration: 1.6,
      inPoint: 0.4,
      outPoint: 1.2,
      labels: [{ time: 0.8, name: 'Café "Noir"' }],
    });
  });

  test('the first key is the default, handles are doubled, and a curve with none is eased', async () => {
    const autos =
      '<AUTO POSITION=0 VALUE=7><AUTO POSITION=10 VALUE=20 CONTROL_OUT_VALUE=10><AUTO POSITION=30 VALUE=80><AUTO POSITION=40 VALUE=0>';
    const { document } = await opened(inFolder({ 'cut.xml': cinelerraWith(`<FADEAUTOS>${autos}</FADEAUTOS>`) }));
    const fade = (frame) => controlValueAt(document.project.tracks[0], 'fade', fromSeconds(frame / 25));
    expect([0, 20, 32].map(fade)).toEqual(
      [20, (20 + 3 * 40 + 3 * 80 + 80) / 8, 80 * (0.8 ** 3 + 3 * 0.8 ** 2 * 0.2)].map((level) =>
        expect.closeTo(level, 6),
      ),
    );
  });

  test.each([
    ['the camera moves it left', '<CAMERA_X><AUTO VALUE=16></CAMERA_X>', (x, y) => [x + 16, y]],
    ['the projector moves it down', '<PROJECTOR_Y><AUTO VALUE=8></PROJECTOR_Y>', (x, y) => [x, y - 8]],
    [
      'so does an early projector',
      '<PROJECTORAUTOS><AUTO CENTER_X=0 CENTER_Y=8 CENTER_Z=1></PROJECTORAUTOS>',
      (x, y) => [x, y - 8],
    ],
    [
      'an effect is known by its tag in any language',
      '<PLUGINSET><PLUGIN LENGTH=50 TYPE=1 TITLE=Spiegeln><ON><KEYFRAME><FLIP><HORIZONTAL></KEYFRAME></PLUGIN></PLUGINSET>',
      (x, y) => [191 - x, y],
    ],
    [
      'and bypassed without ON',
      '<PLUGINSET><PLUGIN LENGTH=50 TYPE=1 TITLE=Flip><KEYFRAME><FLIP><HORIZONTAL></KEYFRAME></PLUGIN></PLUGINSET>',
      (x, y) => [x, y],
    ],
  ])('%s', async (_, inner, sourceOf) => {
    const path = inFolder({ 'cut.xml': cinelerraWith(inner) });
    const [made, original] = [
      await pixelsOf(await editorOn(path), 5, 192, 96),
      framesOf(join(dirname(path), 'a.mp4'), 192, 96)[5],
    ];
    for (const [x, y] of [
      [24, 20],
      [40, 52],
      [100, 70],
      [150, 88],
    ]) {
      const [across, down] = sourceOf(x, y);
      expect(Math.abs(made[3 * (y * 192 + x)] - original[down * 192 + across])).toBeLessThan(6);
    }
  });

  test.each([
    ['a nudge plays it sooner', cinelerraWith('', '4.3', 'TYPE=VIDEO NUDGE=10'), [10, 11, 12]],
    [
      'speed is summed from the start of the edit',
      cinelerraWith('<SPEEDAUTOS><AUTO VALUE=3></SPEEDAUTOS>', 'Infinity'),
      [0, 3, 6],
    ],
    [
      'mute is stepped',
      cinelerraWith('<MUTEAUTOS><AUTO VALUE=0><AUTO POSITION=0 VALUE=0><AUTO POSITION=2 VALUE=1></MUTEAUTOS>'),
      [0, 1, BLACK],
    ],
    [
      'a nested project plays',
      '<EDL><VIDEO FRAMERATE=25 OUTPUTW=192 OUTPUTH=96><TRACK TYPE=VIDEO><EDITS><EDIT STARTSOURCE=7 LENGTH=9><NESTED_EDL SRC=inner.xml></EDIT></EDITS></TRACK></EDL>',
      [7, 8, 9],
    ],
    [
      "so does GG's copy of one that is gone",
      `<EDL VERSION=Infinity><VIDEO FRAMERATE=25 OUTPUTW=192 OUTPUTH=96>${cinelerraWith('').replace('<EDL VERSION=4.3>', '<NESTED_EDL PATH=/gone.xml>').replace('</EDL>', '</NESTED_EDL>')}<TRACK TYPE=VIDEO><EDITS><EDIT STARTSOURCE=3 LENGTH=9><NESTED_EDL SRC=/gone.xml></NESTED_EDL></EDIT></EDITS></TRACK></EDL>`,
      [3, 4, 5],
    ],
  ])('%s', async (_, text, numbers) => {
    expect(
      await numbersAt(await editorOn(inFolder({ 'cut.xml': text, 'inner.xml': cinelerraWith('') })), [0, 1, 2]),
    ).toEqual(numbers);
  });

  test('a project that nests itself is told of, and an empty one takes the defaults', async () => {
    const path = inFolder({
      'cut.xml': '<EDL><TRACK TYPE=VIDEO><EDITS><EDIT LENGTH=9><NESTED_EDL SRC=cut.xml></EDIT></EDITS></TRACK></EDL>',
    });
    const { warnings, document } = await opened(path);
    expect(warnings.join()).toContain('would contain itself');
    expect(document.project.format).toMatchObject({ width: 720, height: 480, sampleRate: 48_000 });
  });

  test.each(
    [...VIDEO_MAPPINGS.map((each) => ['video', each]), ...AUDIO_MAPPINGS.map((each) => ['audio', each])].map(
      ([kind, { title, name }]) => [title, kind, name],
    ),
  )('%s comes back from an export with its settings', async (title, kind, name) => {
    const plugin = `<PLUGINSET><PLUGIN LENGTH=50 TYPE=1 TITLE="${title}"><ON></PLUGIN></PLUGINSET>`;
    const first = await opened(fresh('one.xml'), cinelerraWith(plugin, '4.3', `TYPE=${kind}`));
    const { project } = first.document;
    const [imported] = project.tracks[0].effects;
    expect(imported.name).toBe(name);
    // Beside a curve or a centred title, some other settings would do nothing.
    const texts = { compressor: { curve: '' }, title: { justify: 'top-left' } }[name];
    const usual = { ...imported, texts: { ...imported.texts, ...texts } };
    const exportWith = (effect) => {
      const [path, tracks] = [fresh('two.xml'), [{ ...project.tracks[0], effects: [effect] }]];
      const document = { ...first.document, project: { ...project, tracks } };
      return { path, notes: exportDocument(document, first.resolvedMedia, path, { protectedFiles: [] }) };
    };

    // Each setting in turn is moved off its default. It must come back, or be reported as left out.
    const { parameters } = findEffectDefinition(first.resolvedMedia, kind, name);
    for (const parameter of parameters.filter(({ type }) => ['level', 'choice', 'colour', 'text'].includes(type))) {
      const [changed, value] = withOtherSetting(usual, parameter);
      const { path, notes } = exportWith(changed);
      if (notes.some((note) => note.startsWith(`Of ${name},`) && note.includes(parameter.name))) continue;
      if (FOLDED_SETTINGS.includes(`${name}.${parameter.name}`)) {
        expect.soft(readFileSync(path, 'utf8'), parameter.name).not.toBe(readFileSync(exportWith(usual).path, 'utf8'));
        continue;
      }
      const [after] = (await opened(path)).document.project.tracks[0].effects;
      if (parameter.type !== 'level') expect.soft(after.texts[parameter.name], parameter.name).toBe(value);
      else {
        const step = Math.abs(value - usual.curves[parameter.name].value);
        expect.soft(Math.abs(after.curves[parameter.name].value - value) / step, parameter.name).toBeLessThan(0.1);
      }
    }
  });

  test('an image list plays in its own order, whatever it is named', async () => {
    const path = inFolder({ 'shot.png': IMAGE_LIST });
    ffmpeg([['-i', join(dirname(path), 'a.mp4')], '-frames:v 6 -start_number 0', [join(dirname(path), 'f%d.png')]]);
    expect(await numbersRendered(path)).toEqual([3, 4, 1, 1]);
  });

  test('-r runs the enabled jobs of batchrender.rc, on their marked regions and with their options', () => {
    const path = inFolder({ 'batchrender.rc': BATCH, 'cut.xml': CINELERRA });
    expect(succeed(['-r', path]).err).toContain('they go beside the list: out.mkv');
    const output = join(dirname(path), 'out.mkv');
    expect(numbersOf(output)).toEqual([...range(20, 30), ...blacks(5), ...range(550, 555).reverse()]);
    expect(readFileSync(output, 'latin1')).toMatch(/keyint=7 .* crf=5\.0/);
    expect(existsSync(join(dirname(path), 'never.mp4'))).toBe(false);
    expect(cutty(['batch', path, '--disable', '1']).err).toContain('can run but not change');
    expect(readFileSync(path, 'utf8')).toBe(BATCH);
  });
});

describe('EDL', () => {
  test('events render with gaps and speeds, at the rate of the media', async () => {
    const path = inFolder({ 'cut.edl': EDL });
    expect(await numbersRendered(path)).toEqual([
      ...range(10, 30),
      ...blacks(5),
      540,
      542,
      544,
      546,
      548,
      50,
      49,
      48,
      47,
      46,
    ]);
    const { warnings, labels } = infoOf(path);
    expect([warnings.join(), labels]).toEqual([
      expect.stringContaining('25 is assumed, as a.mp4 has'),
      [{ time: 0.2, name: 'Café' }],
    ]);
    expect(cutty(['info', path, '--rate', '50']).err).toContain('line 4: the timecodes of event 1 do not match');
    const short = inFolder({ 'cut.edl': '001 A V C 00:00:00:00 00:00:00:20 00:00:00:00 00:00:00:20' });
    expect(JSON.parse(succeed(['info', short, '--json', '--rate', '50']).out).duration).toBe(0.4);
  });

  test("source timecode counts from the file's own, across a dropped frame, also after relinking", async () => {
    const clip = makeClip('tape.mov', { rate: '30000/1001', extra: '-timecode 10:00:59;00' });
    const folder = withFiles(freshFolder(), {
      'cut.edl': 'FCM: DROP FRAME\n001 TAPE1 V C 10:01:00:02 10:01:00:05 01:00:59:29 01:01:00:04\n',
    });
    const editor = await editorOn(join(folder, 'cut.edl'));
    expect([...editor.state.document.resolvedMedia.offline.keys()]).toEqual([join(folder, 'TAPE1')]);
    const elsewhere = freshFolder();
    linkSync(clip, join(elsewhere, 'TAPE1.mov'));
    await runAll(editor, `relink ${elsewhere}`, `export ${join(folder, 'again.edl')}`);
    expect(await numbersAt(editor, [0, 1, 2])).toEqual([30, 31, 32]);
    expect(readFileSync(join(folder, 'again.edl'), 'utf8')).toMatch(
      /FCM: DROP FRAME[\s\S]*001 +TAPE1 +V +C +10:01:00;02 10:01:00;05 01:00:59;29 01:01:00;04/,
    );
  });

  test('a dissolve mixes from the clip before, and one to black fades out', async () => {
    const lines = [
      '001 A V C 00:00:00:00 00:00:00:10 00:00:00:00 00:00:00:10',
      '002 A V C 00:00:00:10 00:00:00:10 00:00:00:10 00:00:00:10',
      '002 B V D 010 00:00:00:00 00:00:00:20 00:00:00:10 00:00:01:05',
      '003 B V C 00:00:00:20 00:00:00:20 00:00:01:05 00:00:01:05',
      '003 BL V D 010 00:00:00:00 00:00:00:15 00:00:01:05 00:00:01:20',
    ];
    const numbers = await numbersRendered(inFolder({ 'cut.edl': lines.join('\n') }));
    expect([numbers.length, numbers[11], numbers[18], numbers[32], numbers[38], numbers[44]]).toEqual([
      45,
      11,
      508,
      522,
      BLACK,
      BLACK,
    ]);
  });
});

describe('OpenTimelineIO', () => {
  test('gaps, nesting, speeds, upper tracks and markers', async () => {
    const path = inFolder({ 'cut.otio': OTIO });
    expect(await numbersRendered(path)).toEqual([
      10,
      11,
      12,
      590,
      591,
      ...range(15, 20),
      ...blacks(2),
      502,
      504,
      550,
      552,
      70,
      70,
      70,
    ]);
    expect(infoOf(path).labels).toEqual([{ time: 0.08, name: 'Café' }]);
  });

  test('a transition lies across its cut, and moves no frame', async () => {
    const crossing = {
      OTIO_SCHEMA: 'Transition.1',
      transition_type: 'SMPTE_Dissolve',
      in_offset: otioTime(4),
      out_offset: otioTime(6),
    };
    const numbers = await numbersRendered(
      inFolder({ 'cut.otio': otioOf([otioClip('a.mp4', 0, 10), crossing, otioClip('b.mp4', 20, 10)]) }),
    );
    expect([...numbers.slice(0, 10), ...numbers.slice(13)]).toEqual([...range(0, 10), ...range(523, 530)]);
  });

  test('a URL is never fetched, but offline', async () => {
    const path = inFolder({ 'cut.otio': otioOf([otioClip('http://127.0.0.1:9/far.mp4', 0, 10)]) });
    expect([...(await opened(path)).resolvedMedia.offline.keys()]).toEqual([join(dirname(path), 'far.mp4')]);
  });
});

describe('what is exported and read again', () => {
  let folder;
  let frames;
  let sound;
  const play = async (path) => {
    const output = await rendered(await editorOn(path), 'out.mkv', '--preset lossless');
    return [numbersOf(output), soundOf(output)];
  };
  beforeAll(async () => {
    folder = folderWithClips();
    const commands = [
      'load a.mp4 b.mp4',
      'cut 10f-80f',
      'cut 50f-110f',
      'transition dissolve 6f --at 30f',
      'silence 5f-8f',
      'retime 2 --at 60f',
      'label "A <b> & c" --at 20f',
    ];
    succeed(['edit', 'cut.cutty', ...commands.flatMap((line) => ['-c', line])], { cwd: folder });
    [frames, sound] = await play(join(folder, 'cut.cutty'));
  });

  test.each(['xml', 'otio', 'edl'])('as .%s is the same cut', async (extension) => {
    succeed(['convert', 'cut.cutty', `cut.${extension}`], { cwd: folder });
    const [again, heard] = await play(join(folder, `cut.${extension}`));
    expect(again).toEqual(frames);
    for (const channel of [0, 1])
      expect(largestDifference(heard[channel].subarray(0, 90_000), sound[channel].subarray(0, 90_000))).toBeLessThan(
        0.001,
      );
    expect((await opened(join(folder, `cut.${extension}`))).document.project.labels.map(({ name }) => name)).toEqual([
      'A <b> & c',
    ]);
  });

  test('as .xml is well-formed, and has its nested projects, curves, masks and fitted footage', async () => {
    const editor = await editorAfter(
      engine,
      'new',
      `load ${join(folder, 'cut.cutty')} --as nested`,
      'format --size 384x192',
      'fade in 20f --at 0',
      'mask 1 --ellipse 300x150+40+20',
      'attach hue',
    );
    const path = join(freshFolder(), 'outer.xml');
    await editor.run(`export ${path}`);
    execFileSync('python3', ['-c', 'import sys, xml.dom.minidom as xml; xml.parse(sys.argv[1])', path]);
    for (const frame of [12, 40])
      expect(
        psnr(await pixelsOf(await editorOn(path), frame, 384, 192), await pixelsOf(editor, frame, 384, 192)),
      ).toBeGreaterThan(45);
  });

  test('never replaces a file unasked, and names what it leaves out', () => {
    expect(cutty(['convert', 'cut.cutty', 'cut.cutty', '--overwrite'], { cwd: folder }).err).toContain(
      'inputs are never replaced',
    );
    succeed(['edit', 'rich.cutty', '-c', 'load a.mp4', '-c', 'attach blur', '-c', 'subtitle Hello'], { cwd: folder });
    expect(succeed(['convert', 'rich.cutty', 'rich.edl'], { cwd: folder }).err).toMatch(
      /effects are left out: blur[\s\S]*Subtitles are left out/,
    );
    expect(cutty(['convert', 'rich.cutty', 'rich.edl'], { cwd: folder }).err).toContain('already exists');
  });
});

test("the subcommands and the editor take another editor's file, and never write over it", async () => {
  const path = inFolder({ 'cut.edl': EDL });
  const cwd = dirname(path);
  succeed(['trim', 'cut.edl', '--keep', '2f-6f', '-o', 'part.mp4'], { cwd });
  expect(numbersOf(join(cwd, 'part.mp4'))).toEqual([12, 13, 14, 15]);
  expect(succeed(['edit', 'cut.edl', '-c', 'cut 0-5f'], { cwd }).err).toContain('Saved cut.cutty');
  const editor = await openEditor(['cut.edl'], { cwd });
  await editor.sees('25 is assumed');
  await editor.until(() => editor.pictureNumber() === 10);
  await editor.press('s', 'save cut-2.cutty');
  expect(readFileSync(path, 'utf8')).toBe(EDL);
});
