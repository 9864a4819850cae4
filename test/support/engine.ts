import { createEditor } from '../../src/editor/create-editor.ts';
import { openDocument } from '../../src/editor/persistence/open-document.ts';
import { HostedEngine } from '../../src/engine/hosted.ts';
import { LocalEngine } from '../../src/engine/local.ts';
import { wholePicture } from '../../src/engine/whole-picture.ts';
import { openFiles } from '../../src/formats/open.ts';
import { planAround } from '../../src/plan/plan.ts';
import { IMAGE_ENCODINGS } from '../../src/render/output/images.ts';
import { startOfUnit } from '../../src/time/rate.ts';
import { numberIn } from './numbered.ts';

/** An editor with no screen, on the file. */
export async function editorOn(file, settings = {}) {
  const editor = createEditor({ engine: new LocalEngine(settings) });
  await openDocument(editor, await openFiles(editor.engine, [file], { withSound: true }));
  return editor;
}

export async function runAll(editor, ...lines) {
  for (const line of lines) await editor.run(line);
}

export function pictureOf(editor, frame, request) {
  const { project } = editor.state.document;
  const [time, span] = [frame, 1].map((unit) => startOfUnit(unit, project.format.frameRate));
  const plan = planAround(project, editor.state.document.resolvedMedia, time);
  return wholePicture(editor.engine, { plan, time, span, direction: 0, quality: 'best', ...request });
}

/** Packed RGB. */
export async function pixelsOf(editor, frame, width, height, direction = 0) {
  const file = await pictureOf(editor, frame, {
    width,
    height,
    direction,
    form: { kind: 'image', encoding: IMAGE_ENCODINGS.ppm },
  });
  return file.subarray(file.length - width * height * 3);
}

export async function numbersAt(editor, frames, direction = 0) {
  const numbers = [];
  for (const frame of frames) numbers.push(numberIn(await pixelsOf(editor, frame, 48, 8, direction), 48, 8, 3));
  return numbers;
}

const inventory = await new LocalEngine().run('inventory', null);
/** The instruction sets that the vector code can run on here. */
export const VECTOR_TARGETS = inventory.vectors;
/** Skips a test unless the engine's FFmpeg was built with these encoders, as conda-forge's is not with some. */
export function needEncoders({ skip }, ...names) {
  const missing = names.find((name) => name?.startsWith('lib') && !inventory.encoders.includes(name));
  skip(missing !== undefined, `this FFmpeg lacks ${missing}`);
}

/** The engine's FFmpeg, as a number such as 7.1. */
export const FFMPEG_VERSION = Number.parseFloat(inventory.ffmpeg.replace(/^n/, ''));

/** An engine in a process of its own, held to that instruction set. */
export async function engineOn(target) {
  process.env.CUTTY_VECTORS = target;
  const engine = new HostedEngine();
  const { vectors } = await engine.run('inventory', null);
  delete process.env.CUTTY_VECTORS;
  if (vectors[0] !== target) throw new Error(`The engine runs on ${vectors[0]}, not ${target}.`);
  return engine;
}

/** An editor on an empty project, after those lines. */
export async function editorAfter(engine, ...lines) {
  const editor = createEditor({ engine });
  await runAll(editor, ...lines);
  return editor;
}
