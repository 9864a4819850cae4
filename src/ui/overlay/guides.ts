// The lines that the tools have the engine draw over the picture, and the part of the picture that is shown.

import { clamp } from '../../base/numbers.ts';
import type { Device, Point, Rectangle } from '../../editing/camera-projector.ts';
import { fittedSizeAt, projectedBox, settingOf } from '../../editing/camera-projector.ts';
import { alongSegment } from '../../editing/masks.ts';
import type { EditorState } from '../../editor/core/state.ts';
import type { ToolName } from '../../editor/core/view-state.ts';
import { heldClip } from '../../editor/tools/clip.ts';
import { cropOf } from '../../editor/tools/crop.ts';
import { chosenEffect, pointOfEffect, pointPrefixes } from '../../editor/tools/effect.ts';
import { spotOf } from '../../editor/tools/eyedropper.ts';
import { chosenMask } from '../../editor/tools/mask.ts';
import { activeTool } from '../../editor/tools/table.ts';
import { pictureTrack } from '../../editor/tools/tool.ts';
import type { Guide, ViewOptions } from '../../engine/types.ts';
import { SURROUNDINGS } from '../../plan/surroundings.ts';
import { curveOf } from '../../project/controls.ts';
import { valueAt } from '../../project/curves.ts';
import { sizeOf } from '../../project/timeline.ts';
import type { Track } from '../../project/types.ts';
import type { Flicks } from '../../time/flicks.ts';
import { flicks } from '../../time/flicks.ts';
import { rgbOf, THEME } from '../theme.ts';

const CHOSEN_COLOUR = rgbOf(THEME.label);
const PATH_BEHIND = rgbOf(THEME.playhead);
const PATH_AHEAD = rgbOf(THEME.success);

function frameOf({ x, y, width, height }: Rectangle, colour: number): Guide {
  return {
    colour,
    points: [
      { x, y },
      { x: x + width, y },
      { x: x + width, y: y + height },
      { x, y: y + height },
      { x, y },
    ],
  };
}

function markAt({ x, y }: Point, size: number, colour: number): Guide {
  return frameOf({ x: x - size, y: y - size, width: 2 * size, height: 2 * size }, colour);
}

function crossAt({ x, y }: Point, near: number, far: number, colour: number): Guide[] {
  return [
    [1, 0],
    [-1, 0],
    [0, 1],
    [0, -1],
  ].map(([dx = 0, dy = 0]) => ({
    colour,
    points: [near, far].map((reach) => ({ x: x + dx * reach, y: y + dy * reach })),
  }));
}

/** The track's box, and the path of its centre through the keyframes near the playhead. */
function deviceGuides(state: EditorState, device: Device, unit: number): Guide[] {
  const {
    project: { format },
    cursor: { playhead },
  } = state.document;
  const [, track] = pictureTrack(state);
  const box = projectedBox(track, format, playhead);
  const now = settingOf(track, device, playhead);
  const { source, fitted } = fittedSizeAt(track, format, playhead);
  const scale =
    device === 'projector' ? 1 : (now.zoom * box.width * fitted.width) / (sizeOf(track, format).width * source.width);
  const centreAt = (time: Flicks): Point => {
    const { x, y } = settingOf(track, device, time);
    return { x: box.x + box.width / 2 + (x - now.x) * scale, y: box.y + box.height / 2 + (y - now.y) * scale };
  };
  const keys = ['x', 'y'].flatMap((axis) => curveOf(track, `${device}-${axis}`).keys.map(({ time }) => time));
  const times = [...new Set([...keys, playhead])].sort((a, b) => a - b);
  const near = times.slice(Math.max(0, times.indexOf(playhead) - 4), times.indexOf(playhead) + 5);
  const path = near.slice(1).flatMap((end, index) => {
    const start = near[index] ?? end;
    const colour = start < playhead ? PATH_BEHIND : PATH_AHEAD;
    const points = Array.from({ length: 17 }, (_, step) => centreAt(flicks(start + ((end - start) * step) / 16)));
    return [{ colour, points }, markAt(centreAt(start < playhead ? start : end), unit, colour)];
  });
  return [
    frameOf(box, device === 'camera' ? rgbOf(THEME.success) : rgbOf(THEME.accent)),
    ...path,
    ...crossAt(centreAt(playhead), 0, 3 * unit, rgbOf(THEME.bright)),
  ];
}

function maskGuides(state: EditorState, unit: number): Guide[] {
  const { points, pointIndex, toOutput } = chosenMask(state);
  const { grip } = state.view.tools;
  const outline = points.flatMap((from, index) =>
    Array.from({ length: 17 }, (_, step) => alongSegment(from, points[(index + 1) % points.length] ?? from, step / 16)),
  );
  const chosenPoint = points[pointIndex];
  const handles = (chosenPoint ? [chosenPoint.out, chosenPoint.in] : []).flatMap((handle, index) => {
    const end = toOutput({ x: (chosenPoint?.x ?? 0) + handle.x, y: (chosenPoint?.y ?? 0) + handle.y });
    const colour = grip === index + 1 ? CHOSEN_COLOUR : rgbOf(THEME.marked);
    return chosenPoint && (handle.x !== 0 || handle.y !== 0 || grip === index + 1)
      ? [{ colour, points: [toOutput(chosenPoint), end] }, markAt(end, unit / 2, colour)]
      : [];
  });
  return [
    { colour: grip === 3 ? CHOSEN_COLOUR : rgbOf(THEME.bright), points: outline.map(toOutput) },
    ...points.map((point, index) =>
      markAt(
        toOutput(point),
        index === pointIndex ? 1.5 * unit : unit,
        index === pointIndex && grip === 0 ? CHOSEN_COLOUR : rgbOf(THEME.accent),
      ),
    ),
    ...handles,
  ];
}

/** The points that the effect's parameters name, and a tracker's blocks. */
function effectGuides(state: EditorState, unit: number): Guide[] {
  const { found, settings } = chosenEffect(state);
  const { playhead } = state.document.cursor;
  const box = projectedBox(
    state.document.project.tracks[found.track] as Track,
    state.document.project.format,
    playhead,
  );
  const { block } = settings.curves;
  const half = block ? (valueAt(block, playhead) * Math.min(box.width, box.height)) / 200 : 0;
  return pointPrefixes(state).flatMap((prefix, index) => {
    const [place, colour] = [pointOfEffect(state, prefix), index === 0 ? CHOSEN_COLOUR : rgbOf(THEME.accent)];
    return [...crossAt(place, unit, 3 * unit, colour), ...(half > 0 ? [markAt(place, half, colour)] : [])];
  });
}

function chosenCorner(state: EditorState): Point {
  const { x, y, width, height } = cropOf(state);
  const share = [0, 1, 0.5][state.view.tools.grip] ?? 0;
  return { x: x + share * width, y: y + share * height };
}

function focusOf(state: EditorState, tool: ToolName | undefined): Point {
  if (tool === 'crop') return chosenCorner(state);
  const mask = tool === 'mask' ? chosenMask(state) : undefined;
  const point = mask?.points[mask.pointIndex];
  return mask && point ? mask.toOutput(point) : spotOf(state);
}

/** The frame of the output, and the held clip's outline with the handles that scale and turn it. */
function clipGuides(state: EditorState, unit: number): Guide[] {
  const { width, height } = state.document.project.format;
  const frame = frameOf({ x: 0, y: 0, width, height }, rgbOf(THEME.text));
  const held = heldClip(state);
  if (!held) return [frame];
  const { corners, centre } = held.outline;
  const colourOf = (grip: number): number => (state.view.tools.grip === grip ? CHOSEN_COLOUR : rgbOf(THEME.accent));
  const middleOfTop = { x: (corners[0].x + corners[1].x) / 2, y: (corners[0].y + corners[1].y) / 2 };
  return [
    frame,
    { colour: rgbOf(THEME.accent), points: [...corners, corners[0]] },
    ...crossAt(centre, 0, 3 * unit, colourOf(0)),
    ...corners.map((corner) => markAt(corner, 1.5 * unit, colourOf(1))),
    { colour: colourOf(2), points: [middleOfTop, held.turningHandle] },
    markAt(held.turningHandle, unit, colourOf(2)),
  ];
}

/** What the engine's picture covers, in the output's pixels. With the clip tool, that is more than the output. */
function wholePictureOf(state: EditorState): Rectangle {
  const { width, height } = state.document.project.format;
  const spare = activeTool(state) === 'clip' ? SURROUNDINGS - 1 : 0;
  return {
    x: (-width * spare) / 2,
    y: (-height * spare) / 2,
    width: width * (1 + spare),
    height: height * (1 + spare),
  };
}

/** The part of the output that the monitor shows, in its pixels. */
export function shownPart(state: EditorState): Rectangle {
  const whole = wholePictureOf(state);
  const [width, height] = [whole.width / state.view.tools.magnification, whole.height / state.view.tools.magnification];
  const { x, y } = focusOf(state, activeTool(state));
  return {
    x: clamp(x - width / 2, whole.x, whole.x + whole.width - width),
    y: clamp(y - height / 2, whole.y, whole.y + whole.height - height),
    width,
    height,
  };
}

function toolGuides(state: EditorState, unit: number): Guide[] {
  const tool = activeTool(state);
  if (tool === 'camera' || tool === 'projector') return deviceGuides(state, tool, unit);
  if (tool === 'clip') return clipGuides(state, unit);
  if (tool === 'mask') return maskGuides(state, unit);
  if (tool === 'effect') return effectGuides(state, unit);
  if (tool === 'crop')
    return [frameOf(cropOf(state), rgbOf(THEME.bright)), markAt(chosenCorner(state), 2 * unit, CHOSEN_COLOUR)];
  return tool === 'eyedropper' ? crossAt(spotOf(state), unit, 4 * unit, rgbOf(THEME.bright)) : [];
}

export function viewOptionsOf(state: EditorState): ViewOptions {
  const { width, height } = state.document.project.format;
  const [whole, part] = [wholePictureOf(state), shownPart(state)];
  const inset = (share: number): Rectangle => ({
    x: width * share,
    y: height * share,
    width: width * (1 - 2 * share),
    height: height * (1 - 2 * share),
  });
  const safe =
    state.view.preferences['safe-regions'] === 'on'
      ? [0.05, 0.1].map((share) => frameOf(inset(share), rgbOf(THEME.text)))
      : [];
  return {
    window: {
      left: (part.x - whole.x) / whole.width,
      top: (part.y - whole.y) / whole.height,
      right: (part.x + part.width - whole.x) / whole.width,
      bottom: (part.y + part.height - whole.y) / whole.height,
    },
    guides: [...safe, ...toolGuides(state, Math.max(part.width, part.height) / 160)].map(({ colour, points }) => ({
      colour,
      points: points.map(({ x, y }) => ({ x: (x - part.x) / part.width, y: (y - part.y) / part.height })),
    })),
  };
}
