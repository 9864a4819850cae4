// Commands for the interface itself: zooming, scrolling, menus, help and quitting.
import { clamp } from '../../../base/numbers.ts';
import { durationOf } from '../../../project/timeline.ts';
import { ZERO } from '../../../time/flicks.ts';
import { setViewport, showDialog } from '../../core/actions.ts';
import type { Editor } from '../../core/editor.ts';
import { setFocusedViewport } from '../../core/focused-source.ts';
import { focusedSource } from '../../core/state.ts';
import { lineOf } from '../../core/text-field.ts';
import { choice, number } from '../../core/value-types.ts';
import { timeOfColumn, zoomed, zoomedToAll, zoomedToRange } from '../../core/viewport.ts';
import { MENUS } from '../../dialogs/menus.ts';
import { unlessUnsaved } from '../../dialogs/question.ts';
import { byNameOrNumber, text } from '../arguments/values.ts';
import { command, flag, optional, required } from '../command.ts';

async function quit(editor: Editor, discard: boolean): Promise<void> {
  await editor.state.tasks.capture?.stop();
  return unlessUnsaved(editor, discard, () => editor.session?.quit());
}

export const SCREEN_COMMANDS = [
  command({
    name: 'zoom',
    help: 'Halves or doubles the time shown, or fits the selection or the whole timeline.',
    parameters: { how: required(choice('in', 'out', 'fit')) },
    needsScreen: true,
    followsFocus: true,
    keepsAdjusting: true,
    run(editor, { how }) {
      const shown = focusedSource(editor.state);
      const { selection } = shown.cursor;
      if (how !== 'fit') setFocusedViewport(editor, zoomed(shown.viewport, how, shown));
      else
        setFocusedViewport(
          editor,
          selection ? zoomedToRange(shown.viewport, selection) : zoomedToAll(shown.viewport, shown),
        );
    },
  }),
  command({
    name: 'scroll',
    help: 'Scrolls the timeline by COLUMNS.',
    parameters: { columns: required(number('COLUMNS', -1000, 1000, true)) },
    needsScreen: true,
    keepsAdjusting: true,
    run(editor, { columns }) {
      const { project } = editor.state.document;
      const { viewport } = editor.state.view;
      setViewport(editor, {
        ...viewport,
        start: clamp(timeOfColumn(viewport, columns), ZERO, durationOf(project)),
        isFitted: false,
      });
    },
  }),
  command({
    name: 'height',
    help: 'Makes all tracks taller or flatter.',
    parameters: { way: required(choice('up', 'down')) },
    needsScreen: true,
    run(editor, { way }) {
      const { viewport } = editor.state.view;
      setViewport(editor, { ...viewport, trackZoom: clamp(viewport.trackZoom + (way === 'up' ? 1 : -1), -3, 8) });
    },
  }),
  command({
    name: 'count',
    help: 'Reads a number, and repeats the next key press that many times. Space ends the number.',
    parameters: { first: optional(number('DIGIT', 0, 9, true)) },
    needsScreen: true,
    keepsAdjusting: true,
    run: (editor, { first }) => editor.update({ view: { repeatCount: { digits: String(first ?? ''), open: true } } }),
  }),
  command({
    name: 'menu',
    help: 'Opens the menus, or the one named.',
    parameters: { title: optional(text('NAME', () => MENUS.map(({ name }) => name))) },
    needsScreen: true,
    run(editor, { title = '1' }) {
      // Users' keymaps may have the name that this menu had in version 0.1.
      const name = title.toLowerCase() === 'keys' ? 'Curves' : title;
      showDialog(editor, { kind: 'menu', menu: byNameOrNumber(MENUS, name, 'menu').index, chosen: 0 });
    },
  }),
  command({
    name: 'palette',
    help: 'Finds any command from a few of its letters.',
    parameters: {},
    needsScreen: true,
    run: (editor) => showDialog(editor, { kind: 'palette', field: lineOf(''), chosen: 0 }),
  }),
  command({
    name: 'amplitude',
    help: 'Draws waveforms taller or flatter.',
    parameters: { way: required(choice('up', 'down')) },
    needsScreen: true,
    run(editor, { way }) {
      const amplitude = clamp(editor.state.view.viewport.amplitude * (way === 'up' ? 2 : 0.5), 0.25, 256);
      setViewport(editor, { ...editor.state.view.viewport, amplitude });
      editor.say(`Waveforms at ${amplitude}×`);
    },
  }),
  command({
    name: 'help',
    help: 'Lists the keys and commands.',
    parameters: {},
    needsScreen: true,
    run: (editor) => showDialog(editor, { kind: 'help', page: 'keys', scroll: 0 }),
  }),
  command({
    name: 'redraw',
    help: 'Draws the whole screen again.',
    parameters: {},
    needsScreen: true,
    run: (editor) => editor.session?.redraw(),
  }),
  command({
    name: 'suspend',
    help: "Returns to the shell. The shell's command fg brings the editor back.",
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
