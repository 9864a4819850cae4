import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { EditorState } from '../../../editor/core/state.ts';
import { columnOf } from '../../../editor/core/viewport.ts';
import { chosenEffect } from '../../../editor/tools/effect.ts';
import { activeTool } from '../../../editor/tools/table.ts';
import { bypassReason } from '../../../effects/settings.ts';
import { effectLabel, rowsOfEffects, SHARED_TRACK } from '../../../project/effects.ts';
import { useEditor } from '../../hooks/useEditor.ts';
import { pressOnEffect } from '../../mouse/tools.ts';
import type { MouseEvent } from '../../mouse/types.ts';
import { mixed, THEME } from '../../theme.ts';
import { Line } from '../common/Line.tsx';

function barsOf(state: EditorState, track: number, rowCount: number) {
  const { project, resolvedMedia } = state.document;
  const { viewport } = state.view;
  const owner = project.tracks[track];
  if (!owner) return [];
  const rows = rowsOfEffects(owner.effects);
  const chosen = track === state.view.track && activeTool(state) === 'effect' ? chosenEffect(state).found.index : -1;
  return owner.effects.flatMap((effect, index) => {
    const first = columnOf(viewport, effect.start);
    const last = Math.max(first, Math.round((effect.end - viewport.start) / viewport.perColumn) - 1);
    const row = rows[index] ?? 0;
    if (row >= rowCount || last < 0 || first >= viewport.columns) return [];
    const isBroken = bypassReason(project, resolvedMedia, { track, index, effect }) !== undefined;
    const name = effect.name === SHARED_TRACK ? `→ ${effect.texts.track}` : effectLabel(owner, index);
    const notes = [effect.shared && 'shared', !effect.on && 'bypassed', isBroken && 'cannot run']
      .filter(Boolean)
      .join(', ');
    const text = `${first >= 0 ? '▏' : ' '}${name}${notes && ` (${notes})`}${effect.texts.text ? `  ${effect.texts.text.split('\n')[0]}` : ''}`;
    const colour = isBroken ? THEME.offline[0] : effect.on ? THEME.effect : THEME.silenced[0];
    const x = Math.max(0, first);
    return [
      {
        index,
        row,
        first,
        last,
        x,
        width: Math.min(viewport.columns, last + 1) - x,
        text,
        colour,
        isChosen: index === chosen,
      },
    ];
  });
}

/** The bars of a track's effects. Effects that overlap in time lie on different rows. */
export function EffectRows({ track, rows }: { readonly track: number; readonly rows: number }): ReactElement {
  const bars = useEditor((state) => barsOf(state, track, rows));
  return (
    <Box height={rows} flexShrink={0}>
      {bars.map(({ index, row, first, last, x, width, text, colour, isChosen }) => {
        const onPress = (event: MouseEvent) => {
          const column = x + event.x - event.box.x;
          const side = column === first ? 'start' : column === last ? 'end' : undefined;
          return pressOnEffect(event, track, index, last - first < 2 ? undefined : side);
        };
        const colours = isChosen
          ? { color: THEME.background, backgroundColor: mixed(colour, THEME.bright, 0.7) }
          : { color: THEME.bright, backgroundColor: colour };
        return (
          <Line
            key={index}
            position="absolute"
            marginLeft={x}
            marginTop={row}
            width={width}
            mouse={{ onPress }}
            {...colours}
          >
            {width > 1 ? text : text.charAt(0)}
          </Line>
        );
      })}
    </Box>
  );
}
