import type { ReactElement } from 'react';
import { clamp } from '../../../base/numbers.ts';
import { moveTo } from '../../../editor/commands/timeline/navigation.ts';
import { gridOf } from '../../../project/timeline.ts';
import type { Flicks, Range } from '../../../time/flicks.ts';
import { flicks, lengthOf, TIME_EPSILON } from '../../../time/flicks.ts';
import { roundTo } from '../../../time/rate.ts';
import type { MouseEvent } from '../../mouse/types.ts';
import { THEME } from '../../theme.ts';
import { Label } from '../common/Label.tsx';
import { Line } from '../common/Line.tsx';

export interface StripProps {
  readonly range: Range;
  readonly keyTimes: readonly Flicks[];
  readonly playhead: Flicks;
}

/** The chosen setting's keyframes along its clip, with the playhead. A click goes to that time, or to the keyframe there. */
export function KeyframeStrip({
  range,
  keyTimes,
  playhead,
  width,
}: StripProps & { readonly width: number }): ReactElement {
  const last = width - 3;
  const isInside = (time: Flicks): boolean => time >= range.start - TIME_EPSILON && time <= range.end + TIME_EPSILON;
  const columnOf = (time: Flicks): number => Math.round((last * (time - range.start)) / Math.max(1, lengthOf(range)));
  const keys = new Map(keyTimes.filter(isInside).map((time) => [columnOf(time), time]));
  const here = isInside(playhead) ? columnOf(playhead) : -1;
  const cells = Array.from({ length: last + 1 }, (_, column) => (keys.has(column) ? '◆' : column === here ? '┃' : '─'));
  const seek = ({ editor, x, box }: MouseEvent): void => {
    const column = clamp(x - box.x - 1, 0, last);
    // The clip's very end belongs to the next clip, so the last column stops short of it.
    const time = keys.get(column) ?? flicks(range.start + (lengthOf(range) * column) / (last + 1));
    moveTo(editor, roundTo(time, gridOf(editor.state.document.project)));
  };
  const onPress = (press: MouseEvent) => {
    seek(press);
    return seek;
  };
  return (
    <Line mouse={{ onPress }}>
      {' '}
      {[...cells.entries()].map(([column, cell]) => (
        <Label key={column} color={column === here ? THEME.playhead : cell === '◆' ? THEME.label : THEME.border}>
          {cell}
        </Label>
      ))}
    </Line>
  );
}
