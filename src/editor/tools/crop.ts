import { clamp } from '../../base/numbers.ts';
import type { Rectangle } from '../../editing/camera-projector.ts';
import { valueOfRatio } from '../../time/rate.ts';
import type { Editor } from '../core/editor.ts';
import type { EditorState } from '../core/state.ts';
import type { Tool } from './tool.ts';
import { setTools } from './tool.ts';

export function cropOf({ document, view }: EditorState): Rectangle {
  const { width, height } = document.project.format;
  return view.tools.crop ?? { x: 0, y: 0, width, height };
}

/** Edges fall on even pixels, which every codec can hold. */
function setEdges(editor: Editor, left: number, top: number, right: number, bottom: number): void {
  const { width, height } = editor.state.document.project.format;
  const even = (edge: number, min: number, max: number): number => clamp(2 * Math.round(edge / 2), min, max);
  const [x, y] = [even(left, 0, width - 2), even(top, 0, height - 2)];
  setTools(editor, { crop: { x, y, width: even(right, x + 2, width) - x, height: even(bottom, y + 2, height) - y } });
}

export const CROP_TOOL: Tool = {
  grips: ['top left', 'bottom right', 'whole'],
  move(editor, wanted) {
    const { project } = editor.state.document;
    const { tools } = editor.state.view;
    const { x, y, width, height } = cropOf(editor.state);
    const pairs = (by: number): number => 2 * Math.sign(by) * Math.max(1, Math.round(Math.abs(by) / 2));
    const [dx, dy] = [pairs(wanted.x), pairs(wanted.y)];
    const [right, bottom] = [x + width, y + height];
    if (tools.grip === 0)
      return setEdges(editor, Math.min(x + dx, right - 2), Math.min(y + dy, bottom - 2), right, bottom);
    if (tools.grip === 1) return setEdges(editor, x, y, right + dx, bottom + dy);
    const [across, down] = [clamp(dx, -x, project.format.width - right), clamp(dy, -y, project.format.height - bottom)];
    setEdges(editor, x + across, y + down, right + across, bottom + down);
  },
  resize(editor, factor) {
    const { x, y, width, height } = cropOf(editor.state);
    const [dx = 0, dy = 0] = [width, height].map(
      (side) => Math.sign(factor - 1) * Math.max(2, (side * Math.abs(factor - 1)) / 2),
    );
    setEdges(editor, x - dx, y - dy, x + width + dx, y + height + dy);
  },
  async apply(editor) {
    const { x, y, width, height } = cropOf(editor.state);
    await editor.run(`crop ${width}x${height}+${x}+${y}`);
    setTools(editor, { active: undefined });
  },
  remove: (editor) => setTools(editor, { crop: undefined }),
  press(editor, place, reach, other) {
    const { x, y, width, height } = cropOf(editor.state);
    const corner = [
      { x, y },
      { x: x + width, y: y + height },
    ].findIndex((each) => Math.hypot(each.x - place.x, each.y - place.y) <= reach);
    if (!other && corner < 0) setEdges(editor, place.x, place.y, place.x, place.y);
    setTools(editor, { grip: other ? 2 : corner < 0 ? 1 : corner });
  },
  facts(state) {
    const { x, y, width, height } = cropOf(state);
    return [
      ['corner', `${x}, ${y}`],
      ['size', `${width}×${height}`],
      ['aspect', ((width * valueOfRatio(state.document.project.format.pixelAspect)) / height).toFixed(2)],
    ];
  },
};
