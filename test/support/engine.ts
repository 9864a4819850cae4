import { Editor } from '../../src/editor/editor.ts';
import { execute } from '../../src/editor/table.ts';
import { LocalEngine } from '../../src/engine/local.ts';
import { openFiles } from '../../src/formats/open.ts';
import { planAround } from '../../src/plan/plan.ts';
import { IMAGE_ENCODINGS } from '../../src/render/images.ts';
import { startOfUnit } from '../../src/time/rate.ts';
import { numberIn } from './numbered.ts';

/** An editor with no screen, on the file. */
export async function editorOn(file, settings = {}) {
  const editor = new Editor({ engine: new LocalEngine(settings), execute });
  await editor.adopt(await openFiles(editor.engine, [file], { withSound: true }));
  return editor;
}

export async function runAll(editor, ...lines) {
  for (const line of lines) await editor.run(line);
}

export function pictureOf(editor, frame, request) {
  const { project } = editor.state;
  const [time, span] = [frame, 1].map((unit) => startOfUnit(unit, project.format.frameRate));
  const plan = planAround(project, editor.state.shelf, time);
  return editor.engine.run('picture', { plan, time, span, direction: 0, quality: 'best', ...request });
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
