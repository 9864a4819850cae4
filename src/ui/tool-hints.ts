import { keyFor } from '../editor/core/bindings.ts';
import type { EditorState } from '../editor/core/state.ts';
import type { ToolName } from '../editor/core/view-state.ts';
import { contextOf } from '../editor/input/key-context.ts';
import { chosenEffect } from '../editor/tools/effect.ts';
import type { Hint } from './hints.ts';
import { legendOf } from './text.ts';

const TOOL_COMMANDS: Readonly<Record<ToolName, readonly (readonly [line: string, meaning: string])[]>> = {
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
    ['use shape', 'keyframe'],
    ['use next', 'next effect'],
    ['bypass', 'bypass'],
    ['analyse', 'analyse'],
    ['trim-effect start', 'start'],
    ['trim-effect end', 'end'],
    ['move-effect up', 'up'],
    ['detach', 'detach'],
    ['prompt "preset "', 'presets'],
  ],
  inspector: [
    ['use up', 'choose'],
    ['use right', 'change'],
    ['use apply', 'type'],
    ['use shape', 'keyframe'],
    ['use remove', 'reset'],
    ['use next', 'next page'],
    ['inspect add', 'add an effect'],
    ['jump next key', 'next keyframe'],
    ['jump next cut', 'next clip'],
    ['inspect bypass', 'bypass'],
    ['tool clip', 'move in the monitor'],
  ],
  clip: [
    ['use right', 'move'],
    ['use bigger', 'bigger'],
    ['use smaller', 'smaller'],
    ['use grip', 'scale, rotate'],
    ['use next', 'inset in a corner'],
    ['use apply', 'type the values'],
    ['use shape', 'keyframe'],
    ['use remove', 'reset'],
    ['tool inspector', 'inspector'],
  ],
  eyedropper: [
    ['use right', 'move'],
    ['use apply', 'pick'],
    ['use bigger', 'magnify'],
    ['use smaller', 'less'],
  ],
  curve: [
    ['use up', 'value'],
    ['use apply', 'keyframe'],
    ['use next', 'next curve'],
    ['jump next key', 'next keyframe'],
    ['use right 1', 'move it'],
    ['use shape', 'shape'],
    ['use grip', 'handles'],
    ['use remove', 'delete'],
  ],
};

/** The keys of the open tool. One arrow stands for the whole group of arrows. */
export function toolHints(state: EditorState, tool: ToolName): Hint[] {
  return [['tool off', 'close'] as const, ...TOOL_COMMANDS[tool]].flatMap(([command, meaning]): Hint[] => {
    const key = keyFor(state.view.keymap, command, contextOf(state));
    if (key === undefined || (command === 'analyse' && !chosenEffect(state).definition?.analysis)) return [];
    const arrows = {
      right: tool === 'effect' || tool === 'inspector' ? '←→' : '←↑↓→',
      up: '↑↓',
      'shift+right': 'shift+←→',
    }[key];
    return [arrows ? { keys: arrows, meaning } : { keys: legendOf(key), meaning, mouse: { command } }];
  });
}
