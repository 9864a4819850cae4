import { clamp } from '../../base/numbers.ts';
import type { Point } from '../../editing/camera-projector.ts';
import { wholePicture } from '../../engine/whole-picture.ts';
import { planAround } from '../../plan/plan.ts';
import { IMAGE_ENCODINGS } from '../../render/output/images.ts';
import { componentsOf, hex } from '../../terminal/colour.ts';
import { floorTo, startOfUnit } from '../../time/rate.ts';
import type { Editor } from '../core/editor.ts';
import type { EditorState } from '../core/state.ts';
import type { Fact, Tool } from './tool.ts';
import { setTools } from './tool.ts';

/** Reads the output's colour at that pixel, and keeps it. */
export async function pickColour(editor: Editor, place: Point): Promise<void> {
  const { project, resolvedMedia, cursor } = editor.state.document;
  const { width, height, frameRate } = project.format;
  const [x, y] = [clamp(Math.floor(place.x), 0, width - 1), clamp(Math.floor(place.y), 0, height - 1)];
  const time = floorTo(cursor.playhead, frameRate);
  const bytes = await wholePicture(editor.engine, {
    plan: planAround(project, resolvedMedia, time),
    time,
    span: startOfUnit(1, frameRate),
    direction: 0,
    width: 1,
    height: 1,
    window: { left: x / width, top: y / height, right: (x + 1) / width, bottom: (y + 1) / height },
    quality: 'best',
    form: { kind: 'image', encoding: IMAGE_ENCODINGS.ppm },
  });
  const colour = bytes.subarray(-3).reduce((bits, value) => (bits << 8) | value, 0);
  setTools(editor, { colour, eyedropper: { x: (x + 0.5) / width, y: (y + 0.5) / height } });
  editor.say(`${hex(colour)} at ${x}, ${y}`);
  editor.print([hex(colour)]);
}

export function spotOf({ document, view }: EditorState): Point {
  const { format } = document.project;
  const { eyedropper } = view.tools;
  return { x: eyedropper.x * format.width, y: eyedropper.y * format.height };
}

export const EYEDROPPER_TOOL: Tool = {
  grips: [],
  move: (editor, by) => pickColour(editor, { x: spotOf(editor.state).x + by.x, y: spotOf(editor.state).y + by.y }),
  resize: (editor, factor) => editor.run(`magnify ${factor > 1 ? 'in' : 'out'}`),
  apply: (editor) => pickColour(editor, spotOf(editor.state)),
  press: (editor, place) => pickColour(editor, place),
  facts(state) {
    const { colour } = state.view.tools;
    const { x, y } = spotOf(state);
    const picked: Fact[] =
      colour === undefined
        ? []
        : [
            ['colour', hex(colour)],
            ['R G B', componentsOf(colour).join(' ')],
          ];
    return [['pixel', `${Math.floor(x)}, ${Math.floor(y)}`], ...picked];
  },
};
