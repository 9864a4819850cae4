import { Box } from 'ink';
import type { ReactElement } from 'react';
import { iFrameIn } from '../../../editor/core/i-frames.ts';
import type { EditorState } from '../../../editor/core/state.ts';
import { columnOf, timeOfColumn } from '../../../editor/core/viewport.ts';
import { clipsIn } from '../../../project/timeline.ts';
import { flicks } from '../../../time/flicks.ts';
import { useEditor } from '../../hooks/useEditor.ts';
import { THEME } from '../../theme.ts';
import { AtColumn } from '../common/AtColumn.tsx';
import { Label, Strong } from '../common/Label.tsx';
import type { StripPiece } from '../common/Strip.tsx';
import { Strip } from '../common/Strip.tsx';

/** A diamond for each I-frame of the footage, or a faint dot where they crowd. */
function iFrameMarksOf(state: EditorState): StripPiece[] {
  const { project } = state.document;
  const { viewport, preferences } = state.view;
  const visible = { start: viewport.start, end: timeOfColumn(viewport, viewport.columns) };
  if (
    preferences.keyframes === 'off' ||
    project.tracks.some((track) => clipsIn(track, visible).length > viewport.columns)
  )
    return [];
  const hasIFrame = Array.from(
    { length: viewport.columns },
    (_, x) =>
      iFrameIn(
        project,
        state.tasks.iFrames,
        { start: timeOfColumn(viewport, x), end: timeOfColumn(viewport, x + 1) },
        1,
      ) !== undefined,
  );
  return hasIFrame.map((isMarked, x) => {
    const isAlone = isMarked && !hasIFrame[x - 1] && !hasIFrame[x + 1];
    return isAlone ? { text: '◆', color: THEME.faint } : { text: isMarked ? '·' : ' ', color: THEME.border };
  });
}

/** A label's name runs on until the next label or point. A bracket over half of a wide character would shift the row. */
function visibleLabelsOf(state: EditorState): { x: number; width: number; name: string }[] {
  const { labels } = state.document.project;
  const { viewport } = state.view;
  const points = pointsOf(state).map(({ x }) => x);
  return labels.flatMap(({ time, name }, index) => {
    const [x, next] = [columnOf(viewport, time), labels[index + 1]];
    const end = Math.min(
      next ? columnOf(viewport, next.time) : Infinity,
      viewport.columns,
      ...points.filter((point) => point > x + 1),
    );
    // A point right after the label's mark would cover the first letter, so the name starts after the point.
    const indent = ' '.repeat(points.includes(x + 1) ? 1 : 0);
    return x >= 0 && x < end ? [{ x, width: end - x, name: end - x > 1 ? indent + name : '' }] : [];
  });
}

function pointsOf({
  document: {
    project: { inPoint, outPoint },
  },
  view: { viewport },
}: EditorState): { x: number; bracket: string }[] {
  const inColumn = inPoint === undefined ? -1 : columnOf(viewport, inPoint);
  // The out point closes the column before it, unless the in point stands there.
  const outColumn = outPoint === undefined ? -2 : columnOf(viewport, flicks(Math.max(0, outPoint - 1)));
  const points = [
    { x: inColumn, bracket: '[' },
    { x: outColumn === inColumn && inPoint !== undefined ? outColumn + 1 : outColumn, bracket: ']' },
  ];
  return points.filter(({ x }) => x >= 0 && x < viewport.columns);
}

/** The row over the ruler: the footage's I-frames, the labels, and the in and out points. */
export function Labels(): ReactElement {
  const iFrames = useEditor(iFrameMarksOf);
  const labels = useEditor(visibleLabelsOf);
  const points = useEditor(pointsOf);
  return (
    <Box height={1} flexShrink={0}>
      <Strip pieces={iFrames} />
      {labels.map(({ x, width, name }) => (
        <AtColumn key={x} x={x} width={width}>
          <Label color={THEME.label}>{`▼${name}`}</Label>
        </AtColumn>
      ))}
      {points.map(({ x, bracket }) => (
        <AtColumn key={bracket} x={x} width={1}>
          <Strong color={THEME.background} backgroundColor={THEME.marked}>
            {bracket}
          </Strong>
        </AtColumn>
      ))}
    </Box>
  );
}
