// The rows of effects under a track.

import type { Editor } from '../../../editor/editor.ts';
import type { EditorState } from '../../../editor/state.ts';
import { effectInHand } from '../../../editor/tools/effect.ts';
import { activeTool } from '../../../editor/tools/table.ts';
import { openTool, setTools } from '../../../editor/tools/tool.ts';
import type { View } from '../../../editor/view.ts';
import { columnOf } from '../../../editor/view.ts';
import { obstacleTo } from '../../../effects/settings.ts';
import { labelOf, rowsOfEffects, SHARED_TRACK } from '../../../project/effects.ts';
import { gridOf } from '../../../project/timeline.ts';
import type { Effect, Track } from '../../../project/types.ts';
import { blend } from '../../../terminal/colour.ts';
import type { Pointing } from '../../../terminal/input.ts';
import type { Flicks } from '../../../time/flicks.ts';
import { flicks, later, plus, toSeconds, ZERO } from '../../../time/flicks.ts';
import { roundTo } from '../../../time/rate.ts';
import type { Layout } from '../layout.ts';
import type { Row } from '../rows.ts';
import { rowOf, write } from '../rows.ts';
import { THEME } from '../theme.ts';
import { fromHere } from '../tool-dragging.ts';
import type { Drag } from './dragging.ts';

export function effectRowCount({ effects }: Track, { hidden }: EditorState): number {
  return hidden.includes('effects') ? 0 : rowsOfEffects(effects).reduce((count, row) => Math.max(count, row + 1), 0);
}

/** Its first column and its last. */
export function columnsOfEffect({ start, end }: Effect, view: View): [number, number] {
  return [columnOf(view, start), Math.max(columnOf(view, start), Math.round((end - view.start) / view.perColumn) - 1)];
}

export function effectRows(state: EditorState, track: number, count: number): Row[] {
  const { project, view, shelf } = state;
  const own = project.tracks[track] as Track;
  const rows = Array.from({ length: count }, () => rowOf(view.columns));
  const held = track === state.track && activeTool(state) === 'effect' ? effectInHand(state).found.index : -1;
  for (const [index, effect] of own.effects.entries()) {
    const row = rows[rowsOfEffects(own.effects)[index] ?? 0];
    const [first, last] = columnsOfEffect(effect, view);
    if (!row || last < 0 || first >= view.columns) continue;
    const broken = obstacleTo(project, shelf, { track, index, effect }) !== undefined;
    const usual = broken ? THEME.offline[0] : effect.on ? THEME.effect : THEME.silenced[0];
    const style =
      index === held
        ? { colour: THEME.ground, ground: blend(usual, THEME.bright, 0.7) }
        : { colour: THEME.bright, ground: usual };
    const from = Math.max(0, first);
    row.fill({ text: ' ', ...style, tag: `effect:${index}` }, from, last + 1);
    const name = effect.name === SHARED_TRACK ? `→ ${effect.texts.track}` : labelOf(own, index);
    const notes = [effect.shared && 'shared', !effect.on && 'bypassed', broken && 'cannot run']
      .filter(Boolean)
      .join(', ');
    write(
      row,
      from,
      [
        [first === from ? '▏' : ' '],
        [name],
        [notes && ` (${notes})`],
        [effect.texts.text ? `  ${effect.texts.text.split('\n')[0]}` : ''],
      ],
      Math.min(view.columns, last + 1),
    );
  }
  return rows;
}

/** A press chooses the effect and opens its form. Its ends trim it, and the rest moves it. */
export function pressOnEffect(editor: Editor, press: Pointing, layout: Layout, track: number, index: number): Drag {
  setTools(editor, { effect: index });
  openTool(editor, 'effect', track);
  const { project, view } = editor.state;
  const effect = project.tracks[track]?.effects[index] as Effect;
  const [first, last] = columnsOfEffect(effect, view);
  const column = press.x - layout.patchbayWidth;
  const side = last - first < 2 ? undefined : column === first ? 'start' : column === last ? 'end' : undefined;
  return fromHere(editor, ({ x }) => {
    const distance = roundTo(flicks((x - press.x) * view.perColumn), gridOf(project));
    const seconds = (time: Flicks): string => toSeconds(time).toFixed(9);
    if (distance !== 0)
      return editor.run(
        side
          ? `trim-effect ${side} --at ${seconds(later(ZERO, plus(effect[side], distance)))}`
          : `move-effect ${seconds(distance)}`,
      );
  });
}
