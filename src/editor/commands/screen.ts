import { clamp } from '../../base/numbers.ts';
import { command, flag, optional, required } from '../command.ts';
import { ask, unlessUnsaved } from '../dialogs/question.ts';
import { lineOf } from '../dialogs/text-field.ts';
import type { Editor } from '../editor.ts';
import { choice, text } from '../values.ts';
import { showing, showingAll, zoomed } from '../view.ts';

function quit(editor: Editor, discard: boolean): Promise<void> | void {
  const leave = (): Promise<void> => unlessUnsaved(editor, discard, () => editor.session?.quit());
  const { rendering } = editor.state;
  if (!rendering || discard) return leave();
  ask(editor, 'Still rendering', `Quitting stops the render of ${rendering.title}.`, [
    { key: 'y', label: 'quit anyway', action: leave },
  ]);
}

export const SCREEN_COMMANDS = [
  command({
    name: 'zoom',
    help: 'Halves or doubles the time shown, or fits the selection or the whole timeline.',
    parameters: { how: required(choice('in', 'out', 'fit')) },
    needsScreen: true,
    run(editor, { how }) {
      const { state } = editor;
      const { selection } = state.cursor;
      if (how !== 'fit') editor.update({ view: zoomed(state.view, how, state) });
      else editor.update({ view: selection ? showing(state.view, selection) : showingAll(state.view, state) });
    },
  }),
  command({
    name: 'amplitude',
    help: 'Draws waveforms taller or flatter.',
    parameters: { way: required(choice('up', 'down')) },
    needsScreen: true,
    run(editor, { way }) {
      const amplitude = clamp(editor.state.view.amplitude * (way === 'up' ? 2 : 0.5), 0.25, 256);
      editor.update({ view: { ...editor.state.view, amplitude } });
      editor.say(`Waveforms at ${amplitude}×`);
    },
  }),
  command({
    name: 'prompt',
    help: 'Opens the command line, with TEXT already typed.',
    parameters: { typed: optional(text('TEXT')) },
    needsScreen: true,
    run: (editor, { typed = '' }) => editor.update({ dialog: { kind: 'prompt', field: lineOf(typed) } }),
  }),
  command({
    name: 'help',
    help: 'Lists the keys and commands.',
    parameters: {},
    needsScreen: true,
    run: (editor) => editor.update({ dialog: { kind: 'help', page: 'keys', scroll: 0 } }),
  }),
  command({
    name: 'redraw',
    help: 'Paints the whole screen again.',
    parameters: {},
    needsScreen: true,
    run: (editor) => editor.session?.redraw(),
  }),
  command({
    name: 'suspend',
    help: 'Returns to the shell; fg comes back.',
    parameters: {},
    needsScreen: true,
    run: (editor) => editor.session?.suspend(),
  }),
  command({
    name: 'quit',
    help: 'Leaves the editor, asking first if work would be lost.',
    parameters: { discard: flag },
    needsScreen: true,
    run: (editor, { discard }) => quit(editor, discard),
  }),
];
