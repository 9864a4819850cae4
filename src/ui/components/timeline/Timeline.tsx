import { Box } from 'ink';
import type { ReactElement } from 'react';
import { useLayoutEffect, useRef } from 'react';
import { setViewport } from '../../../editor/core/actions.ts';
import { columnOf, resized } from '../../../editor/core/viewport.ts';
import { useUi } from '../../context.tsx';
import { useEditor } from '../../hooks/useEditor.ts';
import { useMeasured } from '../../hooks/useRegion.ts';
import { pressOnTimeline, wheelOnTimeline } from '../../mouse/timeline.ts';
import type { Canvas, LiveData } from '../../overlay/canvas.ts';
import { paintPlayhead } from '../../overlay/playhead.ts';
import { Area } from '../common/Area.tsx';
import { Labels } from './Labels.tsx';
import { PATCHBAY_WIDTH } from './Patchbay.tsx';
import { Ruler } from './Ruler.tsx';
import { TimelineCorner } from './TimelineCorner.tsx';
import { Track } from './Track.tsx';
import { RULER_HEIGHT, roomForTracks, trackHeightsOf, visibleTracks } from './track-heights.ts';

function paintTimelinePlayhead(
  canvas: Canvas,
  {
    state: {
      document: { project, cursor },
      view: { viewport },
    },
  }: LiveData,
): void {
  const column = columnOf(viewport, cursor.playhead);
  // The top row is left to the labels.
  if (project.tracks.length > 0 && column >= 0) paintPlayhead(canvas.part(1), PATCHBAY_WIDTH + column);
}

/** The labels over the ruler. Commands zoom and scroll by columns, so it tells the editor how many it has. */
function TimeAxis(): ReactElement {
  const { editor } = useUi();
  const [ref, { width }] = useMeasured({ mouse: { onPress: pressOnTimeline } });
  const columns = useEditor(({ view: { viewport } }) => viewport.columns);
  useLayoutEffect(() => {
    if (width > 1 && width !== columns)
      setViewport(editor, resized(editor.state.view.viewport, width, editor.state.document));
  }, [editor, width, columns]);
  return (
    <Box ref={ref} flexGrow={1} flexBasis={0} flexDirection="column">
      <Labels />
      <Ruler />
    </Box>
  );
}

/** The ruler and the tracks. Only the tracks that can be seen are mounted. */
export function Timeline(): ReactElement {
  const { height } = useUi();
  const heights = useEditor((state) => trackHeightsOf(state, height));
  const chosen = useEditor(({ view: { track } }) => track);
  const lastTop = useRef(0);
  const room = roomForTracks(heights, height);
  const tracks = visibleTracks(heights, chosen, lastTop.current, room);
  const top = tracks[0]?.index ?? 0;
  useLayoutEffect(() => {
    lastTop.current = top;
  });
  return (
    <Area
      height={RULER_HEIGHT + room}
      flexDirection="column"
      mouse={{ pane: 'timeline', onWheel: wheelOnTimeline }}
      paintLive={paintTimelinePlayhead}
    >
      <Box height={RULER_HEIGHT} flexShrink={0}>
        <TimelineCorner tracksAbove={top} tracksBelow={heights.length - top - tracks.length} />
        <TimeAxis />
      </Box>
      {tracks.map((track) => (
        <Track key={track.index} {...track} />
      ))}
      <Area flexGrow={1} marginLeft={PATCHBAY_WIDTH} mouse={{ onPress: pressOnTimeline }} />
    </Area>
  );
}
