// The panels of the open tool and of the scope, which take the place of the resources.

import { capitalised } from '../../base/words.ts';
import { contextOf, keyFor } from '../../editor/keymap.ts';
import type { EditorState, ToolName } from '../../editor/state.ts';
import { chosenTrack } from '../../editor/subjects.ts';
import { effectInHand } from '../../editor/tools/effect.ts';
import { activeTool, TOOLS } from '../../editor/tools/table.ts';
import type { Fact } from '../../editor/tools/tool.ts';
import { pictureTrack } from '../../editor/tools/tool.ts';
import type { Size } from '../../project/types.ts';
import type { Box } from '../../terminal/cells.ts';
import { effectFormRows, effectTitle } from './effect-form.ts';
import { inside } from './layout.ts';
import type { Pane } from './pane.ts';
import { panel } from './pane.ts';
import type { Row } from './rows.ts';
import { rowOf } from './rows.ts';
import { FAINT, THEME } from './theme.ts';
import type { Hint } from './widgets.ts';
import { legendOf } from './widgets.ts';

const HINTS: Readonly<Record<ToolName, readonly (readonly [line: string, meaning: string])[]>> = {
  camera: [
    ['use right', 'move'],
    ['use bigger', 'zoom in'],
    ['use smaller', 'zoom out'],
    ['use next', 'justify'],
    ['use remove', 'reset'],
    ['auto-key', 'auto-key'],
  ],
  projector: [
    ['use right', 'move'],
    ['use bigger', 'bigger'],
    ['use smaller', 'smaller'],
    ['use next', 'justify'],
    ['use remove', 'reset'],
    ['auto-key', 'auto-key'],
  ],
  crop: [
    ['use right', 'move'],
    ['use grip', 'other corner'],
    ['use smaller', 'smaller'],
    ['use apply', 'crop'],
    ['use remove', 'reset'],
  ],
  mask: [
    ['use apply', 'add a point'],
    ['use right', 'move'],
    ['use next', 'next point'],
    ['use grip', 'handles, whole'],
    ['use shape', 'smooth'],
    ['use remove', 'delete'],
    ['mask --mode other', 'add, subtract'],
    ['mask --feather up', 'feather'],
    ['mask --value down', 'weaker'],
    ['prompt "mask "', 'another mask'],
    ['auto-key', 'auto-key'],
  ],
  effect: [
    ['use up', 'choose'],
    ['use right', 'change'],
    ['use apply', 'type'],
    ['use shape', 'key'],
    ['use next', 'next effect'],
    ['bypass', 'bypass'],
    ['analyse', 'analyse'],
    ['trim-effect start', 'start'],
    ['trim-effect end', 'end'],
    ['move-effect up', 'up'],
    ['detach', 'detach'],
    ['prompt "preset "', 'presets'],
  ],
  eyedropper: [
    ['use right', 'move'],
    ['use apply', 'pick'],
    ['use bigger', 'magnify'],
    ['use smaller', 'less'],
  ],
  curve: [
    ['use up', 'value'],
    ['use apply', 'key'],
    ['use next', 'next curve'],
    ['jump next key', 'next key'],
    ['use right 1', 'move it'],
    ['use shape', 'shape'],
    ['use grip', 'handles'],
    ['use remove', 'delete'],
  ],
};

export function toolHints(state: EditorState, tool: ToolName): Hint[] {
  return [['tool off', 'close'] as const, ...HINTS[tool]].flatMap(([line, meaning]): Hint[] => {
    const key = keyFor(state.keymap, line, contextOf(state));
    if (key === undefined || (line === 'analyse' && !effectInHand(state).kind?.analysis)) return [];
    const arrows = { right: tool === 'effect' ? '←→' : '←↑↓→', up: '↑↓', 'shift+right': 'shift+←→' }[key];
    return [arrows ? [arrows, meaning] : [legendOf(key), meaning, `run:${line}`]];
  });
}

/** They change with the playhead, so they are painted over the panel without React. */
export function factRows(state: EditorState, name: ToolName, { width, height }: Size): Row[] {
  if (name === 'effect') return effectFormRows(state, { width, height });
  const { grips, facts } = TOOLS[name];
  const held: Fact[] = grips.length > 0 ? [['holding', grips[state.tools.grip] ?? '']] : [];
  return [...facts(state), ...held].map(([label, value, keyed]) =>
    rowOf(width, [
      [` ${label.padEnd(11)}`, FAINT],
      [value, { colour: THEME.bright }],
      [keyed ? ' ◆' : '', { colour: THEME.label }],
      ...(label === 'colour' ? ([[' '], ['    ', { ground: state.tools.colour ?? 0 }]] as const) : []),
    ]),
  );
}

const FACT_ROWS = 5;

export function toolPane(state: EditorState, name: ToolName, box: Box): Pane {
  if (name === 'effect')
    return panel('tool', box, effectTitle(state), effectFormRows(state, inside(box)), {
      focused: true,
      note: chosenTrack(state, undefined)[1].name,
    });
  const { width } = inside(box);
  const hints = toolHints(state, name).map(([key, meaning, tag]) =>
    rowOf(width, [
      [` ${key.padEnd(11)}`, { colour: THEME.accent, tag }],
      [meaning, { ...FAINT, tag }],
    ]),
  );
  const [, track] = name === 'curve' ? chosenTrack(state, undefined) : pictureTrack(state);
  const note = name === 'crop' || name === 'eyedropper' ? undefined : track.name;
  return panel('tool', box, capitalised(name), [...Array.from({ length: FACT_ROWS + 1 }, (): Row => []), ...hints], {
    focused: true,
    note,
  });
}

/** The scope gets the bottom of the side, or all of it with no tool. Nothing where neither has the side. */
export function toolBoxes(
  state: EditorState,
  side: Box,
): { tool?: Box | undefined; scope?: Box | undefined } | undefined {
  const [tool, scope] = [activeTool(state), state.focus === 'resources' ? undefined : state.tools.scope];
  if (side.width === 0 || !(tool || scope)) return undefined;
  const height = !tool
    ? 0
    : scope && side.height >= FACT_ROWS + 8
      ? Math.max(FACT_ROWS + 2, tool === 'effect' ? side.height >> 1 : 0)
      : side.height;
  return {
    tool: tool && { ...side, height },
    scope: height < side.height ? { ...side, y: side.y + height, height: side.height - height } : undefined,
  };
}
