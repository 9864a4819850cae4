// The keys that the footer suggests while no dialog is open.
import { isTrim } from '../../../editor/commands/timeline/adjustment.ts';
import { keyFor } from '../../../editor/core/bindings.ts';
import type { EditorState } from '../../../editor/core/state.ts';
import { contextOf } from '../../../editor/input/key-context.ts';
import { activeTool } from '../../../editor/tools/table.ts';
import type { Hint } from '../../hints.ts';
import { legendOf } from '../../text.ts';
import { toolHints } from '../../tool-hints.ts';

type Commands = readonly (readonly [command: string, meaning: string])[];

/** Each entry is a command and its meaning. The last ones are left out on a narrow screen. */
const ON_TIMELINE = [
  ['play', 'play'],
  ['in', 'in'],
  ['out', 'out'],
  ['cut', 'cut'],
  ['undo', 'undo'],
  ['save', 'save'],
  ['render', 'render'],
  ['trim ripple', 'trim'],
  ['shift', 'move'],
  ['tool inspector', 'inspect'],
  ['focus next', 'pane'],
  ['step -1', 'frame back'],
  ['step 1', 'forward'],
  ['label', 'label'],
  ['split', 'split'],
  ['zoom in', 'zoom'],
  ['palette', 'find'],
  ['prompt', 'command'],
] as const;
const IN_EMPTY_PROJECT = [
  ['load', 'add footage'],
  ['open', 'open'],
  ['splice', 'splice'],
  ['prompt', 'command'],
] as const;
const IN_PLAYER = [
  ['play', 'play'],
  ['step -1', 'frame back'],
  ['step 1', 'forward'],
  ['move -1', 'back'],
  ['move 1', 'on'],
  ['quit', 'quit'],
  ['play -1', 'reverse'],
  ['play 2', 'fast'],
  ['loop', 'loop'],
  ['display', 'full screen'],
] as const;
const BY_CONTEXT = {
  angles: [
    ['angle 1', 'camera 1'],
    ['angle 2', 'camera 2'],
    ['angle 3', '…'],
    ['play', 'play'],
    ['stop', 'stop'],
    ['undo', 'undo'],
    ['angles', 'hide the angles'],
  ],
  viewer: [
    ['play', 'play'],
    ['in', 'in'],
    ['out', 'out'],
    ['splice', 'splice'],
    ['overwrite', 'overwrite'],
    ['focus next', 'next pane'],
    ['make-clip', 'make clip'],
    ['close', 'close'],
  ],
  resources: [
    ['view', 'view'],
    ['splice', 'splice'],
    ['list next', 'next tab'],
    ['focus timeline', 'timeline'],
    ['search', 'search'],
    ['move-to-folder', 'to folder'],
    ['remove', 'remove'],
    ['load --as resources', 'load'],
  ],
  adjust: [
    ['adjust -1f', 'sooner'],
    ['adjust +1f', 'later'],
    ['adjust done', 'done'],
    ['adjust cancel', 'take back'],
    ['adjust kind', 'other kind'],
    ['adjust next', 'snap'],
    ['adjust side', 'other side'],
    ['adjust down', 'other track'],
  ],
} as const;

/** A command that has no key is left out. */
function hintsFor(state: EditorState, commands: Commands): Hint[] {
  return commands.flatMap(([command, meaning]) => {
    const key = keyFor(state.view.keymap, command, contextOf(state));
    return key === undefined ? [] : [{ keys: legendOf(key), meaning, mouse: { command } }];
  });
}

/** `right` stays at the right-hand end whatever is dropped from `left`. */
export function commandHints(state: EditorState, screenWidth: number): { left: Hint[]; right: Hint[] } {
  const [tool, context] = [activeTool(state), contextOf(state)];
  if (tool) return { left: toolHints(state, tool), right: [] };
  if (state.view.isPlayer) return { left: hintsFor(state, IN_PLAYER), right: [] };
  const byContext: Partial<Record<typeof context, Commands>> = BY_CONTEXT;
  const usual = byContext[context] ?? (state.document.project.tracks.length > 0 ? ON_TIMELINE : IN_EMPTY_PROJECT);
  const useless = state.view.adjustment && (isTrim(state.view.adjustment.kind) ? 'adjust down' : 'adjust side');
  const left: Commands = [
    ...(state.tasks.rendering ? [['cancel', 'stop render'] as const] : []),
    ...(state.document.outer && context === 'everywhere' ? [['close-nested', 'back'] as const] : []),
    ...usual.filter(([command]) => command !== useless),
  ];
  const right = context === 'adjust' ? [] : ['menu', 'help', ...(screenWidth >= 100 ? ['quit'] : [])];
  return {
    left: hintsFor(state, left),
    right: hintsFor(
      state,
      right.map((command) => [command, command]),
    ),
  };
}
