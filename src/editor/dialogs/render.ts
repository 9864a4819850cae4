import { hasClips, inOutOf } from '../../project/timeline.ts';
import { choosePreset, extensionOf, presetNames } from '../../render/presets.ts';
import type { Key } from '../../terminal/keys.ts';
import { quote } from '../command-line.ts';
import type { Editor } from '../editor.ts';
import { suggestName } from '../names.ts';
import type { EditorState } from '../state.ts';
import { editField, lineOf, textOf } from './text-field.ts';
import type { RenderDialog } from './types.ts';

export const RENDER_ROWS = ['output', 'preset', 'range', 'streams'] as const;

/** The active region comes first. */
function rangesOf(state: EditorState): RenderDialog['range'][] {
  return [
    ...(state.cursor.selection ? (['selection'] as const) : []),
    ...(inOutOf(state.project) ? (['in-out'] as const) : []),
    'all',
  ];
}

export function openRenderDialog(editor: Editor): void {
  const { state } = editor;
  const output = suggestName(state, state.file ? '' : '-cut', hasClips(state.project, 'video') ? 'mp4' : 'm4a');
  const [range = 'all'] = rangesOf(state);
  const preset = choosePreset({ output }).name;
  editor.update({
    dialog: { kind: 'render', output: lineOf(output), preset, range, streams: 'both', row: 0 },
    motion: undefined,
  });
}

function cycled<T>(choices: readonly T[], current: T, step: number): T {
  return choices.at((choices.indexOf(current) + step) % choices.length) ?? current;
}

/** The output's extension and the preset follow each other. */
function edited(state: EditorState, dialog: RenderDialog, key: Key): RenderDialog {
  const row = RENDER_ROWS[dialog.row];
  if (row === 'output') {
    const output = editField(dialog.output, key);
    const extension = extensionOf(textOf(output));
    const changesFormat = extension !== extensionOf(dialog.preset) && presetNames(extension).length > 0;
    return { ...dialog, output, preset: changesFormat ? choosePreset({ output: textOf(output) }).name : dialog.preset };
  }
  const step = key.plain === 'left' ? -1 : key.plain === 'right' || key.plain === 'space' ? 1 : 0;
  if (row === 'range') return { ...dialog, range: cycled(rangesOf(state), dialog.range, step) };
  if (row === 'streams')
    return { ...dialog, streams: cycled(['both', 'picture', 'sound'] as const, dialog.streams, step) };
  const preset = cycled(presetNames(), dialog.preset, step);
  return { ...dialog, preset, output: lineOf(`${textOf(dialog.output).replace(/\.\w*$/, '')}.${extensionOf(preset)}`) };
}

function commandFor({ output, preset, range, streams }: RenderDialog): string {
  const only = { both: '', picture: ' --no-audio', sound: ' --no-video' }[streams];
  return `render ${quote(textOf(output))} --preset ${quote(preset)}${range === 'all' ? '' : ` --range ${range}`}${only}`;
}

export async function handleRenderKey(editor: Editor, dialog: RenderDialog, key: Key): Promise<void> {
  if (key.plain === 'enter') {
    await editor.run(commandFor(dialog));
    if (editor.state.dialog === dialog) editor.update({ dialog: undefined });
    return;
  }
  const step = ['down', 'tab'].includes(key.plain) ? 1 : ['up', 'shift+tab'].includes(key.plain) ? -1 : 0;
  const row = (dialog.row + step + RENDER_ROWS.length) % RENDER_ROWS.length;
  editor.update({ dialog: step === 0 ? edited(editor.state, dialog, key) : { ...dialog, row } });
}
