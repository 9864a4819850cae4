import type { ReactElement } from 'react';
import type { EditorState } from '../../../editor/core/state.ts';
import { useEditor } from '../../hooks/useEditor.ts';
import { paintBackgroundRender } from '../../overlay/background-render.ts';
import type { Canvas } from '../../overlay/canvas.ts';
import { paintMarkedRegion } from '../../overlay/playhead.ts';
import { THEME } from '../../theme.ts';
import { Area } from '../common/Area.tsx';
import { AtColumn } from '../common/AtColumn.tsx';
import { Faint, Label } from '../common/Label.tsx';
import { ticksOf } from './ticks.ts';

function paintTints(canvas: Canvas, state: EditorState): void {
  paintBackgroundRender(canvas, state);
  paintMarkedRegion(canvas, state, 0.45);
}

/** The scale of time over the tracks. */
export function Ruler(): ReactElement {
  const ticks = useEditor(ticksOf);
  return (
    <Area height={1} backgroundColor={THEME.bar} paint={paintTints}>
      {ticks.map(({ x, text }) => (
        <AtColumn key={x} x={x} width={1 + text.length}>
          <Faint>
            <Label color={THEME.border}>▏</Label>
            {text}
          </Faint>
        </AtColumn>
      ))}
    </Area>
  );
}
