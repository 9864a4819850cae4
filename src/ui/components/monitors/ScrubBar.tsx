import { Box } from 'ink';
import type { ReactElement } from 'react';
import { useLayoutEffect } from 'react';
import { clamp } from '../../../base/numbers.ts';
import type { EditorState } from '../../../editor/core/state.ts';
import { columnOf, resized } from '../../../editor/core/viewport.ts';
import { durationOf } from '../../../project/timeline.ts';
import { flicks, ZERO } from '../../../time/flicks.ts';
import { useUi } from '../../context.tsx';
import { useEditor } from '../../hooks/useEditor.ts';
import { useMeasured } from '../../hooks/useRegion.ts';
import { pressOnScrubBar } from '../../mouse/panes.ts';
import type { Canvas, LiveData } from '../../overlay/canvas.ts';
import { paintPlayhead } from '../../overlay/playhead.ts';
import { THEME } from '../../theme.ts';
import type { StripPiece } from '../common/Strip.tsx';
import { Strip } from '../common/Strip.tsx';

function barOf({ view: { viewer } }: EditorState): StripPiece[] {
  if (!viewer) return [];
  const { project, viewport, cursor } = viewer;
  const { inPoint, outPoint } = project;
  const hasPoints = inPoint !== undefined || outPoint !== undefined;
  const marked =
    cursor.selection ?? (hasPoints ? { start: inPoint ?? ZERO, end: outPoint ?? durationOf(project) } : undefined);
  const labels = new Set(project.labels.map(({ time }) => columnOf(viewport, time)));
  return Array.from({ length: viewport.columns }, (_, x) => {
    if (outPoint !== undefined && x === columnOf(viewport, outPoint)) return { text: ']', color: THEME.marked };
    if (inPoint !== undefined && x === columnOf(viewport, inPoint)) return { text: '[', color: THEME.marked };
    if (labels.has(x)) return { text: '▼', color: THEME.label };
    const isMarked = marked && x >= columnOf(viewport, marked.start) && x <= columnOf(viewport, flicks(marked.end - 1));
    return isMarked ? { text: '━', color: THEME.marked } : { text: '─', color: THEME.border };
  });
}

function paintViewerPlayhead(
  canvas: Canvas,
  {
    state: {
      view: { viewer },
    },
  }: LiveData,
): void {
  if (viewer) paintPlayhead(canvas, clamp(columnOf(viewer.viewport, viewer.cursor.playhead), 0, canvas.width - 1));
}

/** The bar under the viewer, on which all of its footage lies, with its marks. */
export function ScrubBar(): ReactElement {
  const { editor } = useUi();
  const pieces = useEditor(barOf);
  const [ref, { width }] = useMeasured({ mouse: { onPress: pressOnScrubBar }, paintLive: paintViewerPlayhead });
  // Commands zoom and scroll by columns, so the editor must know how many the bar has.
  useLayoutEffect(() => {
    const { viewer } = editor.state.view;
    if (viewer && width > 0 && pieces.length !== Math.max(2, width))
      editor.update({
        view: { viewer: { ...viewer, viewport: resized(viewer.viewport, Math.max(2, width), viewer) } },
      });
  }, [editor, width, pieces.length]);
  return (
    <Box ref={ref} height={1} marginX={1} flexShrink={0}>
      <Strip pieces={pieces} />
    </Box>
  );
}
