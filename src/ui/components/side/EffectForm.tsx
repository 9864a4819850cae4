import { Box } from 'ink';
import type { ReactElement } from 'react';
import { clamp } from '../../../base/numbers.ts';
import { printable } from '../../../base/words.ts';
import { describeRange, printSetting } from '../../../editor/commands/arguments/effect-settings.ts';
import type { EditorState } from '../../../editor/core/state.ts';
import { chosenEffect } from '../../../editor/tools/effect.ts';
import { activeTool } from '../../../editor/tools/table.ts';
import { bypassReason, curveIn } from '../../../effects/settings.ts';
import { keyframeAt } from '../../../project/curves.ts';
import type { EffectParameter } from '../../../project/definitions.ts';
import { effectLabel } from '../../../project/effects.ts';
import type { Effect, Size, Track } from '../../../project/types.ts';
import { truncate } from '../../../terminal/cell-text.ts';
import type { Flicks } from '../../../time/flicks.ts';
import { useAtPlayhead } from '../../hooks/useEditor.ts';
import { pressOnParameter } from '../../mouse/tools.ts';
import type { MouseTarget } from '../../mouse/types.ts';
import { byWheel } from '../../mouse/types.ts';
import { visibleItems } from '../../scrolling.ts';
import { wrapped } from '../../text.ts';
import { THEME } from '../../theme.ts';
import { Label } from '../common/Label.tsx';
import { Line } from '../common/Line.tsx';
import { Panel } from '../common/Panel.tsx';
import { Rule } from '../common/Rule.tsx';
import { Swatch } from '../common/Swatch.tsx';

/** The help has at least this many rows, so that the list seldom changes its height. */
const HELP_ROWS = 3;
/** A long help text leaves at least this many settings in view. */
const FEWEST_SETTINGS = 1;

function settingOf(effect: Effect, parameter: EffectParameter, time: Flicks) {
  const curve = parameter.type === 'level' ? curveIn(effect, parameter) : undefined;
  const keyframeMark = !curve?.keys.length ? ' ' : keyframeAt(curve, time) ? '◆' : '·';
  return { name: parameter.name, type: parameter.type, value: printSetting(effect, parameter, time), keyframeMark };
}

function formOf(state: EditorState) {
  // A selector may run once more after its tool has closed, before the form is taken away.
  if (activeTool(state) !== 'effect') return undefined;
  const { found, settings, definition, parameters, parameterIndex, parameter } = chosenEffect(state);
  const track = state.document.project.tracks[found.track] as Track;
  const { start, end, on } = found.effect;
  const { playhead } = state.document.cursor;
  const obstacle = bypassReason(state.document.project, state.document.resolvedMedia, found);
  const range = parameter?.type === 'level' && !parameter.control.choices ? ` (${describeRange(parameter)})` : '';
  const help = parameter ? parameter.help + range : (definition?.help ?? `Shares ${found.effect.texts.track}.`);
  const outside = playhead < start || playhead >= end ? 'The playhead is outside it.' : undefined;
  return {
    title: effectLabel(track, found.index),
    trackName: track.name,
    settings: parameters.map((each) => settingOf(settings, each, playhead)),
    chosen: parameterIndex,
    warning: obstacle ? `Bypassed: ${obstacle}.` : on ? outside : 'Bypassed.',
    help: obstacle ? undefined : help,
  };
}

interface SettingProps extends ReturnType<typeof settingOf> {
  readonly index: number;
  readonly isChosen: boolean;
  readonly width: number;
}

function Setting({ name, type, value, keyframeMark, index, isChosen, width }: SettingProps): ReactElement {
  const text = isChosen && (type === 'level' || type === 'choice') ? `‹ ${value} ›` : `${value || '…'}  `;
  const mouse: MouseTarget = {
    onPress: (event) => pressOnParameter(event, index),
    onWheel: (event) => event.editor.run(`use ${byWheel(event, 'up', 'down')}`),
  };
  const right = (
    <>
      {type === 'colour' && <Swatch colour={value} />}
      {type === 'colour' && ' '}
      <Label color={value ? THEME.bright : THEME.faint}>
        {truncate(printable(text), Math.max(8, width - name.length - 5))}
      </Label>
      <Label color={THEME.label}>{`${keyframeMark} `}</Label>
    </>
  );
  return (
    <Line right={right} mouse={mouse} {...(isChosen && { backgroundColor: THEME.raised })}>
      <Label color={THEME.accent}>{isChosen ? '▌' : ' '}</Label>
      {name}
    </Line>
  );
}

/** The settings of the chosen effect, as they are at the playhead. */
export function EffectForm({ width, height }: Size): ReactElement | undefined {
  const form = useAtPlayhead(formOf);
  if (!form) return undefined;
  const linesOf = (text: string | undefined, color: string) =>
    text ? wrapped(text, width - 4).map((line) => ({ line, color })) : [];
  const notes = [...linesOf(form.warning, THEME.warning), ...linesOf(form.help, THEME.faint)];
  const showsHelp = height - 2 > 2 * HELP_ROWS;
  const helpRows = showsHelp ? clamp(notes.length, HELP_ROWS, height - 3 - FEWEST_SETTINGS) : 0;
  const room = Math.max(1, height - 2 - (showsHelp ? helpRows + 1 : 0));
  const { items, hasMore } = visibleItems(form.settings, form.chosen, room);
  return (
    <Panel title={form.title} note={form.trackName} height={height} isFocused>
      <Box height={room} flexDirection="column" flexShrink={0}>
        {items.map(({ item, index }) => (
          <Setting key={item.name} {...item} index={index} isChosen={index === form.chosen} width={width - 2} />
        ))}
      </Box>
      {showsHelp && <Rule note={hasMore ? '↓ more' : undefined} />}
      {notes.slice(0, helpRows).map(({ line, color }) => (
        <Line key={line} color={color}>{` ${line}`}</Line>
      ))}
    </Panel>
  );
}
