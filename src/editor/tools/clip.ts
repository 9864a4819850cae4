// The clip tool, which moves, scales and turns the picture of a clip in the monitor.
import { quote } from '../../base/command-line.ts';
import { UserError } from '../../base/errors.ts';
import type { Point } from '../../editing/camera-projector.ts';
import type { ClipOutline } from '../../editing/clip-outline.ts';
import { distanceToPlace, outlineOf } from '../../editing/clip-outline.ts';
import { clampToControl } from '../../editing/keyframes.ts';
import { coincide } from '../../time/flicks.ts';
import type { ClipField } from '../commands/arguments/clip-fields.ts';
import { ownFieldsOf } from '../commands/arguments/clip-fields.ts';
import type { ClipTarget } from '../commands/arguments/clip-targets.ts';
import { USUAL_MARGIN } from '../commands/timeline/inset.ts';
import type { Editor } from '../core/editor.ts';
import type { EditorState } from '../core/state.ts';
import { cycled } from '../dialogs/list.ts';
import { inspectedClips, lineToSet } from '../inspector/clip-page.ts';
import type { Fact, Tool } from './tool.ts';
import { setTools } from './tool.ts';

const GRIPS = ['position', 'scale', 'rotation'] as const;
const SETTINGS = ['x', 'y', 'scale', 'rotation'];
const CORNERS = ['top-right', 'bottom-right', 'bottom-left', 'top-left'] as const;

export interface HeldClip {
  readonly target: ClipTarget;
  readonly outline: ClipOutline;
  /** The handle that turns the clip: a little way in from the middle of its top edge. */
  readonly turningHandle: Point;
}

/** The clip that the tool works on. There is none in a gap. */
export function heldClip(state: EditorState): HeldClip | undefined {
  const { project, cursor } = state.document;
  const targets = inspectedClips(state);
  const pictures = typeof targets === 'string' ? [] : targets.filter(({ kind }) => kind === 'video');
  const target =
    pictures.find(({ found }) => found.start <= cursor.playhead && cursor.playhead < found.end) ?? pictures[0];
  if (!target) return undefined;
  const outline = outlineOf(project.format, target.track, target.found.clip, cursor.playhead, target.time);
  const [first, second, , last] = outline.corners;
  const middleOf = (axis: keyof Point): number => (first[axis] + second[axis]) / 2 + (last[axis] - first[axis]) / 5;
  return { target, outline, turningHandle: { x: middleOf('x'), y: middleOf('y') } };
}

function requireClip(state: EditorState): HeldClip {
  const held = heldClip(state);
  if (!held) throw new UserError('There is no picture at the playhead on this track; move onto a clip first.');
  return held;
}

function fieldsNamed(state: EditorState, names: readonly string[]): ClipField[] {
  return ownFieldsOf(state, requireClip(state).target).filter(({ name }) => names.includes(name));
}

function change(editor: Editor, changes: Readonly<Record<string, (value: number) => number>>): Promise<void> {
  const fields = fieldsNamed(editor.state, Object.keys(changes));
  const values = fields.map(({ name, level }) => {
    const wanted = Number((changes[name]?.(level?.value ?? 0) ?? 0).toFixed(1));
    return [String(level ? clampToControl(level.control, wanted) : wanted)];
  });
  return editor.run(lineToSet(fields, values));
}

function moveBy(editor: Editor, by: Point): Promise<void> {
  const { zoom } = requireClip(editor.state).outline;
  return change(editor, { x: (x) => Math.round(x + by.x / zoom), y: (y) => Math.round(y + by.y / zoom) });
}

function distanceBetween(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

export const CLIP_TOOL: Tool = {
  grips: GRIPS,
  move(editor, by) {
    const grip = GRIPS[editor.state.view.tools.grip];
    if (grip === 'scale') return change(editor, { scale: (scale) => scale + (by.x - by.y) / 10 });
    return grip === 'rotation'
      ? change(editor, { rotation: (angle) => angle + (by.x + by.y) / 10 })
      : moveBy(editor, by);
  },
  resize: (editor, factor) => change(editor, { scale: (scale) => scale * factor }),
  selectNext(editor, step) {
    const { format } = editor.state.document.project;
    const { outline } = requireClip(editor.state);
    const margin = (Math.min(format.width, format.height) * USUAL_MARGIN) / 100;
    const now = CORNERS.find(
      (corner) => distanceBetween(distanceToPlace(format, outline, corner, margin), { x: 0, y: 0 }) < 2,
    );
    return editor.run(`inset ${now ? cycled(CORNERS, now, step) : CORNERS[0]}`);
  },
  apply(editor) {
    const fields = fieldsNamed(editor.state, SETTINGS);
    return editor.run(
      `prompt ${quote(
        lineToSet(
          fields,
          fields.map(({ words }) => words),
        ),
      )}`,
    );
  },
  remove: (editor) => editor.run(`clip reset ${SETTINGS.join(' ')}`),
  shape(editor) {
    const { time } = requireClip(editor.state).target;
    const isKeyed = fieldsNamed(editor.state, SETTINGS).some(({ keyTimes }) =>
      keyTimes?.some((each) => coincide(each, time)),
    );
    return editor.run(`clip ${isKeyed ? 'unkey' : 'key'} ${SETTINGS.join(' ')}`);
  },
  press(editor, place, reach, turns) {
    const { outline, turningHandle } = requireClip(editor.state);
    const isNear = (point: Point): boolean => distanceBetween(point, place) < 1.5 * reach;
    const grip = turns || isNear(turningHandle) ? 'rotation' : outline.corners.some(isNear) ? 'scale' : 'position';
    setTools(editor, { grip: GRIPS.indexOf(grip), pressedAt: place });
  },
  drag(editor, place) {
    const { grip, pressedAt = place } = editor.state.view.tools;
    const { centre } = requireClip(editor.state).outline;
    const angleOf = ({ x, y }: Point): number => (Math.atan2(y - centre.y, x - centre.x) * 180) / Math.PI;
    const turn = ((angleOf(place) - angleOf(pressedAt) + 540) % 360) - 180;
    if (GRIPS[grip] === 'rotation') return change(editor, { rotation: (angle) => Math.round(angle + turn) });
    const growth = distanceBetween(place, centre) / Math.max(1, distanceBetween(pressedAt, centre));
    if (GRIPS[grip] === 'scale') return change(editor, { scale: (scale) => scale * growth });
    return moveBy(editor, { x: place.x - pressedAt.x, y: place.y - pressedAt.y });
  },
  facts(state) {
    const held = heldClip(state);
    if (!held) return [['clip', 'none at the playhead']];
    return fieldsNamed(state, SETTINGS).map(
      ({ name, shown, keyTimes }): Fact => [
        name,
        shown,
        keyTimes?.some((time) => coincide(time, held.target.time)) ?? false,
      ],
    );
  },
};
