import { messageOf } from '../../base/errors.ts';
import { hasClips, inOutOf } from '../../project/timeline.ts';
import { extensionOf, loadPreset, presetNames } from '../../render/presets.ts';
import { rangeToRender } from '../../render/range.ts';
import type { Forecast } from '../../render/render.ts';
import { forecast } from '../../render/render.ts';
import type { Key } from '../../terminal/keys.ts';
import { quote } from '../command-line.ts';
import type { Editor } from '../editor.ts';
import { suggestName } from '../names.ts';
import type { RenderWish } from '../render-request.ts';
import { requestFor } from '../render-request.ts';
import type { EditorState } from '../state.ts';
import { cycled, movedInForm } from './list.ts';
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

function wishOf({ output, preset, range, streams }: RenderDialog): RenderWish {
  return {
    output: textOf(output),
    preset,
    mode: preset === undefined ? 'smart' : undefined,
    range: range === 'all' ? undefined : range,
    noAudio: streams === 'picture',
    noVideo: streams === 'sound',
    noMetadata: false,
  };
}

/** All that a forecast depends on. */
function forecastKey(dialog: RenderDialog): string {
  return JSON.stringify({ ...wishOf(dialog), output: extensionOf(textOf(dialog.output)) });
}

async function showForecast(editor: Editor, asked: RenderDialog): Promise<void> {
  let result: Forecast | string;
  try {
    result = await forecast(editor.engine, requestFor(editor.state, wishOf(asked)), {});
  } catch (error) {
    result = messageOf(error);
  }
  const { dialog } = editor.state;
  if (dialog?.kind === 'render' && forecastKey(dialog) === forecastKey(asked))
    editor.update({ dialog: { ...dialog, forecast: result } });
}

/** The first footage's own, so that it can be copied. */
function usualExtension({ project }: EditorState): string {
  const own = extensionOf(project.media[0]?.path ?? '');
  const hasPicture = hasClips(project, 'video');
  const suits = presetNames(own).some((name) => (loadPreset(name).video !== undefined) === hasPicture);
  return suits ? own : hasPicture ? 'mp4' : 'm4a';
}

export function openRenderDialog(editor: Editor): void {
  const { state } = editor;
  rangeToRender(state, undefined, 'the timeline');
  const output = lineOf(suggestName(state, state.file ? '' : '-cut', usualExtension(state)));
  const [range = 'all'] = rangesOf(state);
  const dialog: RenderDialog = { kind: 'render', output, preset: undefined, range, streams: 'both', chosen: 0 };
  editor.update({ dialog, motion: undefined });
  void showForecast(editor, dialog);
}

/** The output's extension and the preset follow each other. */
function edited(state: EditorState, dialog: RenderDialog, key: Key): RenderDialog {
  const row = RENDER_ROWS[dialog.chosen];
  if (row === 'output') {
    const output = editField(dialog.output, key);
    const extension = extensionOf(textOf(output));
    const changesFormat = extension !== extensionOf(dialog.preset ?? '') && presetNames(extension).length > 0;
    return { ...dialog, output, preset: changesFormat ? undefined : dialog.preset };
  }
  const step = key.plain === 'left' ? -1 : key.plain === 'right' || key.plain === 'space' ? 1 : 0;
  if (row === 'range') return { ...dialog, range: cycled(rangesOf(state), dialog.range, step) };
  if (row === 'streams')
    return { ...dialog, streams: cycled(['both', 'picture', 'sound'] as const, dialog.streams, step) };
  const preset = cycled([undefined, ...presetNames()], dialog.preset, step);
  if (preset === undefined) return { ...dialog, preset };
  return { ...dialog, preset, output: lineOf(`${textOf(dialog.output).replace(/\.\w*$/, '')}.${extensionOf(preset)}`) };
}

function commandFor({ output, preset, range, streams }: RenderDialog): string {
  const only = { both: '', picture: ' --no-audio', sound: ' --no-video' }[streams];
  const how = preset === undefined ? '--mode smart' : `--preset ${quote(preset)}`;
  return `render ${quote(textOf(output))} ${how}${range === 'all' ? '' : ` --range ${range}`}${only}`;
}

export async function handleRenderKey(editor: Editor, dialog: RenderDialog, key: Key): Promise<void> {
  if (key.plain === 'enter') {
    await editor.run(commandFor(dialog));
    if (editor.state.dialog?.kind === 'render') editor.update({ dialog: undefined });
    return;
  }
  const chosen = movedInForm(dialog.chosen, RENDER_ROWS.length, key);
  const next = chosen === undefined ? edited(editor.state, dialog, key) : { ...dialog, chosen };
  const stale = forecastKey(next) !== forecastKey(dialog);
  editor.update({ dialog: stale ? { ...next, forecast: undefined } : next });
  if (stale) void showForecast(editor, next);
}
