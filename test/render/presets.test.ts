import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { extensionOf, PresetFolders } from '../../src/render/presets/folders.ts';
import { loadPreset, presetNames } from '../../src/render/presets/presets.ts';
import { editorOn, needEncoders } from '../support/engine.ts';
import { complaintsAbout, ffmpeg, ffprobe, soundOf, streamOf } from '../support/ffmpeg.ts';
import { configure, fresh, freshFolder, range, succeed } from '../support/files.ts';
import { lagOf, makeClip, numbersOf, signal } from '../support/numbered.ts';
import { generated, rawOf, rendered } from '../support/renders.ts';
import { expectInSync } from '../support/trims.ts';

const shipped = PresetFolders.shipped();
const isHardware = (name) => /vaapi|nvenc/.test(name);
let clip;
let editor;
beforeAll(async () => {
  clip = makeClip('numbered.mkv', { audio: '-c:a pcm_s16le', extra: '-vf scale=320:180,setsar=1' });
  editor = await editorOn(clip);
});

describe('the shipped preset', () => {
  test.for(presetNames(undefined, shipped).filter((name) => !isHardware(name)))(
    '%s is rendered and read back',
    async (name, context) => {
      const { video, audio, muxer, shape } = loadPreset(name);
      needEncoders(context, video?.codec, audio?.codec);
      const end = shape?.size && shape.size !== '480p' ? 37 : 75;
      const isSequence = muxer === 'image2';
      const written = await rendered(
        editor,
        isSequence ? `%02d.${extensionOf(name)}` : name,
        `--preset ${name} --range 25f-${end}f`,
      );
      const output = isSequence ? fresh('joined.nut') : written;
      if (isSequence) ffmpeg(['-start_number 25', ['-i', written], '-c:v ffv1 -pix_fmt gray', [output]]);
      expect(complaintsAbout(output)).toBe('');
      const streams = ffprobe(output).streams.filter(({ codec_type }) => codec_type !== 'data');
      expect(streams).toHaveLength([video, audio].filter(Boolean).length);
      if (video?.format && !isSequence) expect(streams[0].pix_fmt.replace('12le', '10le')).toBe(video.format);
      if (name === 'dvd-ntsc.vob')
        expect(numbersOf(output)).toEqual(range(30, 45).map((frame) => Math.floor((frame * 25.025) / 30)));
      else if (video) expect(numbersOf(output)).toEqual(range(25, end));
      if (video && audio && end === 75) expectInSync(output, [[25, end]], 25, 48);
      // A bare stream cannot mark the encoder's priming.
      const priming = { 'aac.aac': 1024, 'ac3.ac3': 256 }[name] ?? 0;
      if (!video) expect(lagOf(soundOf(output)[0], signal(192_000, 48_000, 0).subarray(48_000), 40_000)).toBe(priming);
    },
  );

  test.each([
    ['dvd-pal.vob', { width: 720, height: 576, display_aspect_ratio: '16:9', codec_name: 'mpeg2video' }],
    ['bluray.m2ts', { width: 1920, height: 1080, id: '0x1011', level: 41 }],
    ['web-sd.mp4', { profile: 'High' }],
    ['prores-hq.mov', { codec_tag_string: 'apch' }],
    ['dnxhr-hqx.mov', { profile: 'DNXHR HQX' }],
    ['hevc-10bit.mp4', { profile: 'Main 10', codec_tag_string: 'hvc1' }],
  ])('%s is what its name says', async (name, facts) => {
    expect(streamOf(await rendered(editor, name, `--preset ${name} --range 0-3f`), 'video')).toMatchObject(facts);
  });

  test.each([
    ['1000x600', '', [800, 480]],
    ['320x180', '', [320, 180]],
    ['320x180', '--size 360p', [640, 360]],
  ])('a web preset enlarges nothing unless it is told to: %s %s', async (size, options, expected) => {
    const source = await editorOn(generated('sized.mp4', `testsrc2=s=${size}:d=0.08`, '-preset ultrafast'));
    const { width, height } = streamOf(await rendered(source, 'web.mp4', `--preset web-sd ${options}`), 'video');
    expect([width, height]).toEqual(expected);
  });

  test.each(['lossless.mkv', 'h264-lossless.mkv'])('%s loses nothing', async (name) => {
    expect(rawOf(await rendered(editor, name, `--preset ${name}`), 'yuv420p').equals(rawOf(clip, 'yuv420p'))).toBe(
      true,
    );
  });

  test
    .skipIf(existsSync('/dev/dri') || existsSync('/dev/nvidia0'))
    .each(presetNames(undefined, shipped).filter(isHardware))('%s says that its device is missing', async (name) => {
    await expect(rendered(editor, name, `--preset ${name}`)).rejects.toThrow(/vaapi|nvenc/);
  });
});

describe("a user's preset", () => {
  const settingsOf = (file) => /options: ([^\0]*)/.exec(readFileSync(file, 'latin1'))[1];

  test('lies over the layers under it, and counts as soon as it changes', async () => {
    configure({
      'presets/encode.opts': 'g=7\nrefs=4\nbf=0',
      'presets/video/video.opts': '# for all\nrefs = 2\nqmax 40',
      'presets/video/mp4.dfl': 'mine.mp4\nqmax=45\nqmin=3',
      'presets/video/mine.mp4':
        'mine libx264 | h264_metadata level=5.1\nqmin 5 # not 3\ncin_bitrate=0.5M\nmaxrate 1Mi\nbufsize=100KB\ncin_pix_fmt="yuv422p"',
      'presets/format/mine': 'mp4\nbrand=mine',
    });
    const output = await rendered(editor, 'out.mp4', '--mode encode --range 0-1');
    expect(settingsOf(output)).toMatch(
      /ref=2 .*bframes=0 .*keyint=7 .*bitrate=500 .*qpmin=5 qpmax=45 .*vbv_maxrate=1048 vbv_bufsize=800/,
    );
    expect(ffprobe(output)).toMatchObject({
      format: { tags: { major_brand: 'mine' } },
      streams: [{ pix_fmt: 'yuv422p', level: 51 }, { codec_name: 'aac' }],
    });
    configure({ 'presets/video/mine.mp4': 'mp4 libx264\ncin_quality=33' });
    expect(settingsOf(await rendered(editor, 'out.mp4', '--preset mine --range 0-1'))).toContain('crf=33.0');
  });

  test.each([
    ['mp4 libx264\n\npreste=fast', /bad\.mp4, line 3: libx264 has no option preste; did you mean preset\?/],
    ['mp4 libx266', /no video encoder named libx266/],
    ['mp5 libx264', /mp5/],
    ['mp4 libx264 | h264_nothing', /bitstream filter h264_nothing cannot start/],
    ['mp4 libx264\ncrf=high', /libx264 encoder cannot start.*crf/],
    ['mp4 libx264\nx264-params=keyint=9:nonsense=1', /nonsense/],
    ['mp4 libx264\ns=huge', /line 2: "huge" is not a size/],
    ['mp4 libx264\ncrf', /line 2: write an option's name and then its value/],
    ['libx264', /first line must name a format and a codec/],
    ['# version 2\nmp4 libx264', /newer cutty/],
  ])('%j is refused, and nothing is written', async (text, message) => {
    configure({ 'presets/video/bad.mp4': text });
    const folder = freshFolder();
    await expect(editor.run(`render ${folder}/out.mp4 --preset bad`)).rejects.toThrow(message);
    expect(readdirSync(folder)).toEqual([]);
  });

  test("in Cinelerra's folder has its stale options named first, and left out", () => {
    configure({ 'ffmpeg/video/old.pro': 'mov prores\nme_method=dia' });
    const output = fresh('out.mov');
    expect(succeed(['render', clip, '-o', output, '--preset', 'old.pro', '--range', '0-2f']).err).toMatch(
      /^cutty: warning: .*line 2: prores has no option me_method.*\nRendered/,
    );
    expect(streamOf(output, 'video').codec_name).toBe('prores');
  });
});

test("cutty presets lists them, and their options with FFmpeg's help", () => {
  configure({ 'presets/video/odd.mkv': 'matroska libnothing' });
  expect(succeed(['presets']).out).toMatch(/hevc\.mp4 +libx265 \+ aac.*odd\.mkv .*lacks libnothing/s);
  expect(succeed(['presets', 'h264.mp4', 'constant quality']).out).toMatch(/crf=20 +Select the quality/);
});
