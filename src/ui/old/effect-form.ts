// The form of an effect, in the tool's panel. Its values follow the playhead, so it is painted without React.

import { printable } from '../../base/words.ts';
import { describeRange, printSetting } from '../../editor/effect-settings.ts';
import type { EditorState } from '../../editor/state.ts';
import { effectInHand } from '../../editor/tools/effect.ts';
import { curveIn, obstacleTo } from '../../effects/settings.ts';
import { keyAt } from '../../project/curves.ts';
import type { EffectParameter } from '../../project/effects.ts';
import { labelOf } from '../../project/effects.ts';
import type { Effect, Size, Track } from '../../project/types.ts';
import { shortened } from '../../terminal/cells.ts';
import type { Flicks } from '../../time/flicks.ts';
import type { Row, Span } from './rows.ts';
import { rowOf, windowAround, wrap } from './rows.ts';
import { FAINT, THEME } from './theme.ts';

const HELP_ROWS = 3;

function valueSpansOf(effect: Effect, parameter: EffectParameter, time: Flicks, held: boolean): Span[] {
  const text = printSetting(effect, parameter, time);
  const curve = parameter.type === 'level' ? curveIn(effect, parameter) : undefined;
  const steps = held && (parameter.type === 'level' || parameter.type === 'choice');
  return [
    ...(parameter.type === 'colour'
      ? ([['  ', { ground: Number.parseInt(text.slice(1, 7), 16) }], [' ']] as const)
      : []),
    [steps ? `‹ ${text} ›` : `${text || '…'}  `, { colour: text ? THEME.bright : THEME.faint }],
    [!curve?.keys.length ? '  ' : keyAt(curve, time) ? '◆ ' : '· ', { colour: THEME.label }],
  ];
}

export function effectTitle(state: EditorState): string {
  const { found } = effectInHand(state);
  return labelOf(state.project.tracks[found.track] as Track, found.index);
}

export function effectFormRows(state: EditorState, { width, height }: Size): Row[] {
  const { found, settings, kind, parameters, held, parameter } = effectInHand(state);
  const { start, end, on } = found.effect;
  const { playhead } = state.cursor;
  const obstacle = obstacleTo(state.project, state.shelf, found);
  const trouble = obstacle
    ? `Bypassed: ${obstacle}.`
    : !on
      ? 'Bypassed.'
      : playhead < start || playhead >= end
        ? 'The playhead is outside it.'
        : '';
  const about = parameter
    ? `${parameter.help} ${parameter.type === 'level' && !parameter.control.choices ? `(${describeRange(parameter)})` : ''}`
    : (kind?.help ?? `Shares ${found.effect.texts.track}.`);
  const notes = [
    ...(trouble ? wrap(trouble, width - 2).map((line) => rowOf(width, [[` ${line}`, { colour: THEME.warning }]])) : []),
    ...(obstacle ? [] : wrap(about, width - 2).map((line) => rowOf(width, [[` ${line}`, FAINT]]))),
  ].slice(0, HELP_ROWS);
  const room = Math.max(1, height - (height > 2 * HELP_ROWS ? HELP_ROWS + 1 : 0));
  const first = windowAround(held, parameters.length, room);
  const rows = parameters.slice(first, first + room).map((each, offset) => {
    const isHeld = first + offset === held;
    const values = valueSpansOf(settings, each, playhead, isHeld).map(
      ([text, style]): Span => [shortened(printable(text), Math.max(8, width - each.name.length - 5)), style ?? {}],
    );
    return rowOf(width, [[isHeld ? '▌' : ' ', { colour: THEME.accent }], [each.name]], values, {
      tag: `parameter:${first + offset}`,
      ...(isHeld && { ground: THEME.raised }),
    });
  });
  const more = first + room < parameters.length ? [[' ↓ more ', FAINT] as const] : [];
  const rule = rowOf(width, [], more, { text: '─', colour: THEME.border });
  return Array.from({ length: height }, (_, y) => (y < room ? rows[y] : [rule, ...notes][y - room]) ?? rowOf(width));
}
