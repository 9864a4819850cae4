import type { ReactElement } from 'react';
import { clamp } from '../../../base/numbers.ts';
import { printable } from '../../../base/words.ts';
import type { InspectorRow as Row } from '../../../editor/inspector/row.ts';
import { setTools } from '../../../editor/tools/tool.ts';
import { truncate } from '../../../terminal/cell-text.ts';
import type { Flicks } from '../../../time/flicks.ts';
import { coincide } from '../../../time/flicks.ts';
import type { MouseTarget } from '../../mouse/types.ts';
import { byWheel } from '../../mouse/types.ts';
import { undoableDrag } from '../../mouse/undoable-drag.ts';
import { widthOf } from '../../text.ts';
import { THEME } from '../../theme.ts';
import { Faint, Label } from '../common/Label.tsx';
import { Line } from '../common/Line.tsx';
import { Swatch } from '../common/Swatch.tsx';

const LABEL_WIDTH = 12;
const VALUE_WIDTH = 9;
/** The columns at the end of a row that hold its keyframe mark. */
const MARK_WIDTH = 3;

/** Where a value lies on its slider, from 0 to 1. A wide range is squeezed toward its ends, so that small changes show. */
function shareOf({ control: { lowest, highest, neutral, step }, value }: NonNullable<Row['level']>): number {
  if (highest - lowest <= 200 * step) return clamp((value - lowest) / (highest - lowest), 0, 1);
  const squeezed = (each: number): number => Math.tanh((each - neutral) / (60 * step));
  return (squeezed(value) - squeezed(lowest)) / (squeezed(highest) - squeezed(lowest));
}

/** The plain values that a row is drawn from. */
export function lookOf({ id, kind, label, shown, isNeutral, level, choices, keyTimes, effect }: Row, playhead: Flicks) {
  const mark = keyTimes?.some((time) => coincide(time, playhead)) ? '◆' : keyTimes?.length ? '◇' : keyTimes ? '·' : ' ';
  return {
    id,
    kind,
    label,
    shown,
    isNeutral,
    mark,
    share: level && shareOf(level),
    hasChoices: choices !== undefined,
    isIndented: effect !== undefined && kind !== 'effect',
  };
}

/** A click chooses the row, and a double click types its value. A click on the mark sets a keyframe, and a drag changes the value. */
function mouseFor({ id, kind, mark }: ReturnType<typeof lookOf>): MouseTarget {
  return {
    onPress(press) {
      const { editor, box } = press;
      setTools(editor, { row: id });
      if (mark !== ' ' && press.x >= box.x + box.width - MARK_WIDTH) return editor.run('use shape');
      if (press.isDoubleClick || kind === 'action' || (kind === 'effect' && press.x < box.x + 3))
        return editor.run('use apply');
      if (kind !== 'setting') return;
      return undoableDrag(editor, async ({ x }) => {
        if (x !== press.x) await editor.run(`use ${x > press.x ? 'right' : 'left'} ${10 * Math.abs(x - press.x)}`);
      });
    },
    onWheel: (event) => event.editor.run(`use ${byWheel(event, 'up', 'down')}`),
  };
}

function Slider({
  share,
  width,
  isNeutral,
}: {
  readonly share: number;
  readonly width: number;
  readonly isNeutral: boolean;
}): ReactElement {
  const knob = Math.round(share * (width - 1));
  return (
    <>
      <Label color={isNeutral ? THEME.border : THEME.accent}>{(isNeutral ? '─' : '━').repeat(knob)}</Label>
      <Label color={isNeutral ? THEME.faint : THEME.bright}>●</Label>
      <Label color={THEME.border}>{'─'.repeat(width - knob - 1)}</Label>
    </>
  );
}

interface RowProps extends ReturnType<typeof lookOf> {
  readonly isChosen: boolean;
  readonly width: number;
}

export function InspectorRow({ isChosen, width, ...look }: RowProps): ReactElement {
  const { kind, label, shown, isNeutral, mark, share, hasChoices, isIndented } = look;
  if (kind === 'heading')
    return (
      <Line>
        <Label color={THEME.faint} bold>{` ${label} `}</Label>
        <Label color={THEME.raised}>{'─'.repeat(Math.max(0, width - label.length - 3))}</Label>
      </Line>
    );
  const name = `${isIndented ? '  ' : ''}${label}`;
  const room = width - Math.max(LABEL_WIDTH, name.length) - MARK_WIDTH - 2;
  const text = truncate(
    printable(isChosen && hasChoices ? `‹ ${shown} ›` : shown || '…'),
    Math.max(4, room - (kind === 'colour' ? 3 : 0)),
  );
  const sliderWidth = Math.min(16, width - LABEL_WIDTH - 2 - VALUE_WIDTH - MARK_WIDTH - 2);
  const hasSlider =
    share !== undefined && sliderWidth >= 4 && sliderWidth + Math.max(VALUE_WIDTH, widthOf(text)) < room;
  const value = (
    <>
      {hasSlider && <Slider share={share} width={sliderWidth} isNeutral={isNeutral} />}
      {kind === 'colour' && <Swatch colour={shown} />}
      <Label
        color={isNeutral && !isChosen ? THEME.faint : THEME.bright}
      >{` ${hasSlider ? text.padStart(VALUE_WIDTH) : text}`}</Label>
      <Label color={mark === '·' ? THEME.border : THEME.label}>{` ${mark} `}</Label>
    </>
  );
  const right =
    kind === 'action' ? undefined : kind === 'effect' ? !isNeutral && <Faint>{`${shown}   `}</Faint> : value;
  return (
    <Line right={right} mouse={mouseFor(look)} {...(isChosen && { backgroundColor: THEME.raised })}>
      <Label color={THEME.accent}>{isChosen ? '▌' : ' '}</Label>
      {kind === 'effect' && <Label color={isNeutral ? THEME.success : THEME.faint}>{isNeutral ? '✓ ' : '· '}</Label>}
      <Label color={kind === 'action' ? THEME.accent : kind === 'effect' && isNeutral ? THEME.bright : THEME.text}>
        {name}
      </Label>
    </Line>
  );
}
