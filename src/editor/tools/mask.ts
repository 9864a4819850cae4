import { UserError } from '../../base/errors.ts';
import { clamp } from '../../base/numbers.ts';
import type { Point } from '../../editing/camera-projector.ts';
import { projectedBox, settingOf } from '../../editing/camera-projector.ts';
import { withParameterChanges } from '../../editing/keyframes.ts';
import type { MaskPoint } from '../../editing/masks.ts';
import {
  alongSegment,
  corner,
  maskNumbered,
  outlineOf,
  pointChanges,
  pointsAt,
  smoothPoint,
  withMask,
  withOutline,
  withPointAdded,
} from '../../editing/masks.ts';
import { withTrack } from '../../editing/tracks.ts';
import { MAX_MASKS, pointCurveName } from '../../project/controls.ts';
import { sizeOf } from '../../project/timeline.ts';
import type { Track } from '../../project/types.ts';
import { keyframeTargetOf, parameterNamedOnTrack } from '../commands/arguments/parameters.ts';
import type { Editor } from '../core/editor.ts';
import type { EditorState } from '../core/state.ts';
import type { Fact, Tool } from './tool.ts';
import { factOf, pictureTrack, setTools } from './tool.ts';

const GRIPS = ['point', 'handle after', 'handle before', 'whole'];

/** The mask that is being worked on, with its outline now. It may have no points yet. */
export function chosenMask(state: EditorState) {
  const [index, track] = pictureTrack(state);
  const { playhead } = state.document.cursor;
  const mask = maskNumbered(track, state.view.tools.mask) ?? {
    number: state.view.tools.mask,
    subtracts: false,
    points: [],
  };
  const box = projectedBox(track, state.document.project.format, playhead);
  const { zoom } = settingOf(track, 'projector', playhead);
  const pointIndex = clamp(state.view.tools.point, 0, mask.points.length - 1);
  const toOutput = ({ x, y }: Point): Point => ({ x: box.x + x * zoom, y: box.y + y * zoom });
  const toTrack = ({ x, y }: Point): Point => ({ x: (x - box.x) / zoom, y: (y - box.y) / zoom });
  return { index, track, mask, points: pointsAt(track, mask, playhead), pointIndex, zoom, toOutput, toTrack };
}

function changeMask(editor: Editor, what: string, changed: (track: Track) => Track): void {
  const { index, track, mask } = chosenMask(editor.state);
  editor.edit(
    `${track.name}: mask ${mask.number}, ${what}`,
    withTrack(editor.state.document.project, index, changed(track)),
  );
}

/** Changes both coordinates of the given points. `parts` selects the points themselves ('') or their handles. */
function changePoints(
  editor: Editor,
  what: string,
  ids: readonly number[],
  parts: readonly ('' | 'in-' | 'out-')[],
  change: (value: number, axis: keyof Point, part: string) => number,
): void {
  const { mask } = chosenMask(editor.state);
  if (ids.length === 0) throw new UserError(`Mask ${mask.number} has no points yet; add some first.`);
  const changes = ids.flatMap((id) =>
    parts.flatMap((part) =>
      (['x', 'y'] as const).map(
        (axis) =>
          [pointCurveName(mask.number, id, `${part}${axis}`), (value: number) => change(value, axis, part)] as const,
      ),
    ),
  );
  changeMask(editor, what, (track) =>
    withParameterChanges(track, Object.fromEntries(changes), keyframeTargetOf(editor.state)),
  );
}

function addPoint(editor: Editor, after: number, place: Point): void {
  const { cursor } = editor.state.document;
  const { tools } = editor.state.view;
  changeMask(editor, 'point added', (track) => withPointAdded(track, tools.mask, after + 1, place, cursor.playhead));
  setTools(editor, { point: after + 1, grip: 0 });
}

export const MASK_TOOL: Tool = {
  grips: GRIPS,
  move(editor, by) {
    const { mask, pointIndex, zoom } = chosenMask(editor.state);
    const { grip } = editor.state.view.tools;
    const ids = grip === 3 ? mask.points : mask.points.slice(pointIndex, pointIndex + 1);
    changePoints(
      editor,
      `${grip === 3 ? '' : `${GRIPS[grip]} `}moved`,
      ids,
      [grip === 1 ? 'out-' : grip === 2 ? 'in-' : ''],
      (value, axis) => value + by[axis] / zoom,
    );
  },
  resize(editor, factor) {
    const { mask, points } = chosenMask(editor.state);
    const centre = (axis: keyof Point): number => points.reduce((sum, point) => sum + point[axis] / points.length, 0);
    changePoints(
      editor,
      'resized',
      mask.points,
      ['', 'in-', 'out-'],
      (value, axis, part) => value * factor + (part === '' ? centre(axis) * (1 - factor) : 0),
    );
  },
  selectNext(editor, step) {
    const { pointIndex, points } = chosenMask(editor.state);
    setTools(editor, { point: (pointIndex + step + points.length) % Math.max(1, points.length), grip: 0 });
  },
  apply(editor) {
    const { track, mask, points, pointIndex } = chosenMask(editor.state);
    const [from, to] = [points[pointIndex], points[(pointIndex + 1) % points.length]];
    if (from && to) return addPoint(editor, pointIndex, alongSegment(from, to, 0.5));
    const { width, height } = sizeOf(track, editor.state.document.project.format);
    const outline = outlineOf('rectangle', { x: width / 4, y: height / 4, width: width / 2, height: height / 2 });
    changeMask(editor, 'begun', (each) => withOutline(each, mask.number, outline, keyframeTargetOf(editor.state)));
  },
  remove(editor) {
    const { mask, pointIndex } = chosenMask(editor.state);
    if (mask.points.length <= 3) return editor.run('delete-mask');
    changeMask(editor, 'point deleted', (track) =>
      withMask(track, mask.number, { ...mask, points: mask.points.toSpliced(pointIndex, 1) }),
    );
  },
  shape(editor) {
    const { mask, points, pointIndex } = chosenMask(editor.state);
    const chosen =
      editor.state.view.tools.grip === 3 ? points.map((_, index) => index) : points[pointIndex] ? [pointIndex] : [];
    if (chosen.length === 0) throw new UserError(`Mask ${mask.number} has no points yet; add some first.`);
    const isCorner = (index: number): boolean => points[index]?.out.x === 0 && points[index]?.out.y === 0;
    const rounds = chosen.some(isCorner);
    const changes = chosen.map((index) =>
      pointChanges(
        mask.number,
        mask.points[index] ?? 0,
        rounds ? smoothPoint(points, index) : corner(points[index] as MaskPoint),
      ),
    );
    changeMask(editor, rounds ? 'smoothed' : 'made sharp', (track) =>
      withParameterChanges(track, Object.assign({}, ...changes), keyframeTargetOf(editor.state)),
    );
  },
  press(editor, place, reach, other) {
    const { points, pointIndex, toOutput, toTrack } = chosenMask(editor.state);
    const distanceTo = (point: Point): number => Math.hypot(toOutput(point).x - place.x, toOutput(point).y - place.y);
    const nearestOf = (places: readonly Point[]): number =>
      places.reduce((best, each, index) => (distanceTo(each) < distanceTo(places[best] as Point) ? index : best), 0);
    const chosenPoint = points[pointIndex];
    const handles = chosenPoint
      ? [chosenPoint.out, chosenPoint.in].map(({ x, y }) => ({ x: chosenPoint.x + x, y: chosenPoint.y + y }))
      : [];
    const grips = [...points, ...handles];
    const hit = nearestOf(grips);
    if (other) return setTools(editor, { grip: 3 });
    if (grips[hit] && distanceTo(grips[hit]) <= reach)
      return setTools(editor, hit < points.length ? { point: hit, grip: 0 } : { grip: hit - points.length + 1 });
    const middles = points.map((point, index) =>
      alongSegment(point, points[(index + 1) % points.length] as MaskPoint, 0.5),
    );
    addPoint(editor, points.length < 3 ? points.length - 1 : nearestOf(middles), toTrack(place));
  },
  facts(state) {
    const { track, mask, points, pointIndex } = chosenMask(state);
    const point = points[pointIndex];
    const title: Fact = [
      'mask',
      `${mask.number} of ${MAX_MASKS}, ${!point ? 'empty' : mask.subtracts ? 'subtracts' : 'adds'}`,
    ];
    if (!point) return [title];
    return [
      title,
      [
        `point ${pointIndex + 1}/${points.length}`,
        `${point.x.toFixed(1)}, ${point.y.toFixed(1)}`,
        factOf(
          state,
          '',
          parameterNamedOnTrack(track, pointCurveName(mask.number, mask.points[pointIndex] ?? 0, 'x')),
        )[2] ?? false,
      ],
      ...['value', 'feather'].map((part) =>
        factOf(state, part, parameterNamedOnTrack(track, `mask${mask.number}-${part}`)),
      ),
    ];
  },
};
