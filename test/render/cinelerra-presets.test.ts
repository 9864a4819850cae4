import { existsSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { readPresetFile } from '../../src/render/presets/file.ts';
import { PresetFolders } from '../../src/render/presets/folders.ts';
import { loadPreset } from '../../src/render/presets/presets.ts';
import { editorOn, needEncoders } from '../support/engine.ts';
import { framesOf, soundOf } from '../support/ffmpeg.ts';
import { configure, SAMPLES, someOf } from '../support/files.ts';
import { makeClip, numberIn } from '../support/numbered.ts';
import { rendered } from '../support/renders.ts';

const SAMPLE_FOLDER = join(SAMPLES, '../cinelerra-presets/ffmpeg');
const isPresent = existsSync(SAMPLE_FOLDER);
if (!isPresent) console.warn(`Skipping the tests on Cinelerra's presets: ${SAMPLE_FOLDER} is absent.`);
const theirs = new PresetFolders(isPresent ? [SAMPLE_FOLDER] : []);

/** Codecs that take only certain pictures. */
const FORMATS = [
  [/^dv_ntsc/, '--size 720x480 --option r=30000/1001'],
  [/^dv_pal|mxf_dv/, '--size 720x576'],
  [/^dnxhd\.|AVC_Intra/, '--size 1920x1080'],
];
/** docs/reference/presets.md says why. */
const CANNOT = {
  'audio/flac.webm': /WebM/,
  'audio/wmav1.qt': /block size/,
  'audio/wmav2.qt': /block size/,
};

let editor;
beforeAll(async () => {
  editor = await editorOn(
    makeClip('numbered.mkv', { frames: 10, audio: '-c:a pcm_s16le', extra: '-vf scale=352:288,setsar=1' }),
  );
});
beforeEach(() => symlinkSync(SAMPLE_FOLDER, join(configure({ settings: '' }), 'ffmpeg')));

describe.skipIf(!isPresent)("Cinelerra's own", () => {
  test('defaults and general options are read word for word', () => {
    const files = readdirSync(SAMPLE_FOLDER, { recursive: true }).filter(
      (name) => /\.(dfl|opts)$|^format\//.test(name) && name !== 'plugin.opts',
    );
    expect(files.length).toBeGreaterThan(40);
    const wordsOf = (line) => line.split(/[\s="]+/).filter(Boolean);
    let count = 0;
    for (const name of files) {
      const path = join(SAMPLE_FOLDER, name);
      const lines = readFileSync(path, 'utf8')
        .replace(/(^|\s)#.*/gm, '')
        .split('\n')
        .map(wordsOf)
        .filter((words) => words.length > 0);
      const { heading, settings } = readPresetFile(path);
      const read = [heading, ...settings.map(({ name: option, value }) => `${option} ${value}`)]
        .filter(Boolean)
        .map(wordsOf);
      expect(read, name).toEqual(lines);
      count += settings.length;
    }
    expect(count).toBeGreaterThan(0);
  });

  test.for(
    someOf(
      ['video', 'audio'].flatMap((kind) => theirs.names(kind).map((name) => [`${kind}/${name}`, kind, name])),
      6,
    ),
  )('%s', async ([path, kind, name], context) => {
    const codec = readFileSync(join(SAMPLE_FOLDER, path), 'utf8').split(/\s+/)[1];
    const { muxer, audio } = loadPreset(name);
    needEncoders(context, codec, audio?.codec);
    const [, format = ''] = FORMATS.find(([pattern]) => kind === 'video' && pattern.test(name)) ?? [];
    const only = kind === 'audio' ? `${muxer === 'mxf' ? '' : '--no-video'} --audio-preset ${name}` : '';
    const rendering = rendered(
      editor,
      name,
      `--preset ${name} ${only} ${format} --range 2f-${muxer === 'image2' ? 3 : kind === 'audio' ? 10 : 5}f`,
    );
    if (path in CANNOT || /vaapi|nvenc/.test(codec))
      return void (await expect(rendering).rejects.toThrow(CANNOT[path] ?? /vaapi|nvenc/));
    const output = await rendering;
    if (/^(rawvideo|s\d+(le)?)$/.test(muxer)) return expect(statSync(output).size).toBeGreaterThan(1000);
    if (kind === 'audio') return expect(soundOf(output)[0].length).toBeGreaterThan(12_000);
    // At another shape, there are bars at its sides.
    const [first] = framesOf(output, 48, 8, 'gray', format || name === 'dvd.dvd' ? 'crop=ih*11/9/sar:ih,' : '');
    expect(numberIn(first, 48, 8)).toBe(2);
  });
});
