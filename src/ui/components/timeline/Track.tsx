import type { ReactElement } from 'react';
import { memo, useCallback } from 'react';
import type { EditorState } from '../../../editor/core/state.ts';
import { activeTool } from '../../../editor/tools/table.ts';
import { useUi } from '../../context.tsx';
import { useEditor } from '../../hooks/useEditor.ts';
import { pressOnTimeline } from '../../mouse/timeline.ts';
import { pressOnCurve } from '../../mouse/tools.ts';
import type { MouseEvent } from '../../mouse/types.ts';
import type { Canvas } from '../../overlay/canvas.ts';
import { paintClips } from '../../overlay/clips.ts';
import { paintMarkedRegion } from '../../overlay/playhead.ts';
import { Area } from '../common/Area.tsx';
import { Clip } from './Clip.tsx';
import { clipLooksOf } from './clip-looks.ts';
import { EffectRows } from './EffectRows.tsx';
import { Patchbay } from './Patchbay.tsx';
import type { TrackHeight } from './track-heights.ts';

function Clips({ index, rows }: { readonly index: number; readonly rows: number }): ReactElement {
  const hasPictures = useUi().graphics !== 'none';
  // A selector that stays the same function is not run again while the component renders.
  const looks = useEditor(
    useCallback((state: EditorState) => clipLooksOf(state, index, hasPictures), [index, hasPictures]),
  );
  const onPress = (event: MouseEvent) => {
    const { state } = event.editor;
    const isOnCurve = activeTool(state) === 'curve' && index === state.view.track && event.y > event.box.y;
    return isOnCurve ? pressOnCurve(event) : pressOnTimeline(event, index);
  };
  return (
    <Area
      height={rows}
      mouse={{ onPress }}
      paint={(canvas, state, filmstrips) => paintClips(canvas, state, index, filmstrips)}
    >
      {[...looks.entries()].map(([place, look]) => (
        <Clip key={place} rows={rows} {...look} />
      ))}
    </Area>
  );
}

/** One track: its patchbay, its clips, and its effects under them. */
export const Track = memo(function Track({
  index,
  clipRows,
  height,
}: TrackHeight & { readonly index: number }): ReactElement {
  const paintMarks = (canvas: Canvas, state: EditorState): void => {
    if (state.document.project.tracks[index]?.arm) paintMarkedRegion(canvas, state, 0.35);
  };
  return (
    <Area height={height} mouse={{ track: index }}>
      <Patchbay index={index} height={height} />
      <Area
        flexGrow={1}
        flexBasis={0}
        flexDirection="column"
        mouse={{ onPress: (event) => pressOnTimeline(event, index) }}
        paint={paintMarks}
      >
        <Clips index={index} rows={clipRows} />
        {height > clipRows && <EffectRows track={index} rows={height - clipRows} />}
      </Area>
    </Area>
  );
});
