// ASS subtitles drawn with their own styles, against FFmpeg's `ass` filter.
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { subtitleLayer } from '../../src/plan/subtitles.ts';
import { MAX_TIME, ZERO } from '../../src/time/flicks.ts';
import { editorAfter, editorOn, pixelsOf, runAll } from '../support/engine.ts';
import { engine, opened } from '../support/exchange.ts';
import { framesOf, psnr } from '../support/ffmpeg.ts';
import { fresh } from '../support/files.ts';
import { generated, rendered } from '../support/renders.ts';

const [WIDTH, HEIGHT] = [320, 180];
const grey = generated('grey.mkv', `color=0x404040:${WIDTH}x${HEIGHT}:25:2,format=bgr0`, '-c:v ffv1');

function script(...events) {
  const path = fresh('styled.ass');
  writeFileSync(
    path,
    `[Script Info]
ScriptType: v4.00+
PlayResX: 640
PlayResY: 360
ScaledBorderAndShadow: yes

[V4+ Styles]
Format: Name, Fontname, Fontsize, PrimaryColour, SecondaryColour, OutlineColour, BackColour, Bold, ScaleX, ScaleY, BorderStyle, Outline, Shadow, Alignment, MarginV
Style: Default,sans-serif,40,&H00FFFFFF,&H000000FF,&H00000000,&H80000000,0,100,100,1,2,2,2,20
Style: Sign,serif,56,&H0000FFFF,&H00FF0000,&H00800000,&H00000000,-1,120,100,3,4,0,8,30

[Events]
Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text
${events.map((event) => `Dialogue: ${event}`).join('\n')}
`,
  );
  return path;
}

const KARAOKE = String.raw`0,0:00:00.20,0:00:01.80,Default,,0,0,0,,{\fad(300,300)\kf60}Ka{\kf50}ra{\k30}oke`;
const TYPESET = [
  KARAOKE,
  String.raw`2,0:00:00.00,0:00:02.00,Sign,,0,0,0,,{\move(100,40,500,120)\frz10}Sign`,
  String.raw`1,0:00:00.40,0:00:01.60,Default,,0,0,0,,{\an7\pos(200,60)\c&H00C000&\blur3\p1}m 0 0 l 240 0 120 140`,
];
const subtitled = (file) => editorAfter(engine, `load ${grey}`, `load ${file}`);
const references = (file) => framesOf(grey, WIDTH, HEIGHT, 'rgb24', `format=rgb24,ass=${file},`);
const likeness = async (editor, frame, reference) => psnr(await pixelsOf(editor, frame, WIDTH, HEIGHT), reference);

test('styles, layers and tags are burnt in as FFmpeg draws them', async () => {
  const file = script(...TYPESET);
  const output = await rendered(await subtitled(file), 'out.mkv', '--preset lossless --subtitles burn');
  const [ours, theirs] = [framesOf(output, WIDTH, HEIGHT, 'rgb24'), references(file)];
  expect(ours.length).toBe(50);
  expect(Math.min(...ours.map((frame, index) => psnr(frame, theirs[index])))).toBeGreaterThan(40);
});

test('tags keep their time through a split, a cut and saving', async () => {
  const file = script(...TYPESET);
  const [editor, theirs, saved] = [await subtitled(file), references(file), fresh('cut.cutty')];
  await runAll(editor, 'split 30f', 'cut 0-15f', `save ${saved}`);
  const reopened = await editorOn(saved);
  for (const frame of [0, 14, 15, 27]) expect(await likeness(reopened, frame, theirs[frame + 15])).toBeGreaterThan(40);
});

test('changed text keeps its style, and is never markup', async () => {
  const event = (text) => String.raw`0,0:00:00.00,0:00:02.00,Sign,,0,0,0,,{\pos(300,100)\fs40}${text}`;
  const editor = await subtitled(script(event(String.raw`Old {\i1}words`)));
  await runAll(editor, 'subtitle New {words} --at 1');
  expect(await likeness(editor, 5, references(script(event(String.raw`New \{words\}`)))[5])).toBeGreaterThan(40);
});

test.each([
  String.raw`{\p1}m 0 0 l 80000 0 80000 80000 0 80000{\p0}`,
  String.raw`{\fs4e4}`,
  String.raw`{\fscx900000\fscy900000}`,
  String.raw`{\bord30000}`,
  String.raw`{\clip(m 0 0 l 80000 0 80000 80000)}`,
  String.raw`{\t(0,2000,-3,\fs50)}`,
])('%s would take too much memory, so its words are plain', async (tags) => {
  const file = script(`0,0:00:00.00,0:00:02.00,Default,,0,0,0,,${tags}Words`);
  expect(JSON.stringify(await opened(file))).toMatch(/too large to draw with their styles, so they are plain: line 14/);
  const plain = await editorAfter(engine, `load ${grey}`, 'subtitle Words');
  expect(await likeness(await subtitled(file), 1, await pixelsOf(plain, 1, WIDTH, HEIGHT))).toBe(Infinity);
});

test("the plan names the fonts that a farm's worker needs", async () => {
  const editor = await subtitled(script(String.raw`0,0:00:00.00,0:00:02.00,Sign,,0,0,0,,A{\fnOther Font}B`));
  const [{ effects }] = subtitleLayer(editor.state.document.project, { start: ZERO, end: MAX_TIME });
  expect(effects.map(({ texts }) => texts.fonts)).toEqual(['serif\nOther Font']);
});
