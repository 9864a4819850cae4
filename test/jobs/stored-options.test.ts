import { beforeAll, expect, test } from 'vitest';
import { splitWords } from '../../src/base/command-line.ts';
import { renderSourceOf } from '../../src/editor/background/renders.ts';
import { jobSpecOf, parseJobSpec } from '../../src/jobs/job-spec.ts';
import { saveProfile } from '../../src/render/options/profiles.ts';
import { parseRenderOptions, printRenderOptions } from '../../src/render/options/render-options.ts';
import { requestsFor } from '../../src/render/options/requests.ts';
import { RENDER_OPTIONS } from '../../src/render/options/schema.ts';
import { editorOn } from '../support/engine.ts';
import { configure, scratch } from '../support/files.ts';
import { makeClip } from '../support/numbered.ts';

/** A use of each option, and any other options that it needs to have an effect. */
const EXAMPLES = {
  profile: ['--profile small'],
  preset: ['--preset hevc'],
  audioPreset: ['--audio-preset mp3', '--mode encode'],
  format: ['--format mkv'],
  mode: ['--mode encode'],
  range: ['--range 1-2'],
  frame: ['--frame 25f'],
  split: ['--split'],
  noAudio: ['--no-audio'],
  noVideo: ['--no-video'],
  subtitles: ['--subtitles none'],
  noMetadata: ['--no-metadata'],
  quality: ['--quality 0', '--mode encode'],
  bitrate: ['--bitrate 2.5M', '--mode encode'],
  audioBitrate: ['--audio-bitrate 96k', '--mode encode'],
  targetSize: ['--target-size 4.1M', '--mode encode'],
  twoPass: ['--two-pass', '--bitrate 1M'],
  size: ['--size 50%', '--mode encode'],
  pixels: ['--pixels yuv444p', '--mode encode'],
  faststart: ['--faststart', '--preset late'],
  noFaststart: ['--no-faststart'],
  option: ['--option g=9 --option ar:a=22050', '--mode encode'],
  keyframesAt: ['--keyframes-at 1,labels', '--mode encode'],
  loudness: ['--loudness -16.5'],
  tag: ['--tag title=Intro --tag comment='],
  cover: ['--cover /tmp/cover.png'],
  attach: ['--attach /tmp/a.ttf --attach /tmp/b.ttf'],
  timecode: ['--timecode 10:00:00:00'],
  streamTitle: ['--stream-title audio=Mix'],
  streamLanguage: ['--stream-language audio=en'],
  defaultStream: ['--default-stream audio'],
  segment: ['--segment 0.5'],
  priority: ['--priority 9'],
  overwrite: ['--overwrite'],
};

let source;
beforeAll(async () => {
  source = renderSourceOf((await editorOn(makeClip('numbered.mp4'))).state);
});

const optionsOf = (line) => parseRenderOptions(splitWords(line)).options;
const requestFor = (line) => requestsFor(source, scratch('out.mp4'), optionsOf(line))[0];
const stored = (request) => parseJobSpec(JSON.stringify(jobSpecOf(request))).request;

test.each(Object.keys(RENDER_OPTIONS))('a stored job keeps the option %s', (name) => {
  expect(EXAMPLES, 'Add an example of the option to this test.').toHaveProperty(name);
  configure({ 'presets/video/late.mp4': 'mp4 libx264' });
  saveProfile('small', { size: '50%' });
  const [example, others = ''] = EXAMPLES[name];
  const request = requestFor(`${example} ${others}`);
  expect(stored(request)).not.toEqual(stored(requestFor(others)));

  // The project is stored apart, and a preset's options are checked before they lose their origins.
  const isLeftOut = (key) => ['project', 'resolvedMedia', 'origin', 'lenient'].includes(key);
  const whole = JSON.stringify(request, (key, value) => (isLeftOut(key) ? undefined : value));
  expect(stored(request)).toEqual(JSON.parse(whole));
});

test.each(Object.values(EXAMPLES))('profiles and batch lists write %s as it was typed', (example) => {
  expect(printRenderOptions(optionsOf(example))).toBe(example);
});

test('a stored option with a wrong value is refused by name', () => {
  const spec = jobSpecOf(requestFor(''));
  expect(() => parseJobSpec(JSON.stringify({ ...spec, request: { ...spec.request, priority: 12 } }))).toThrow(
    'The job is damaged (request.priority: it must be a whole number from 1 to 9, not "12").',
  );
});
