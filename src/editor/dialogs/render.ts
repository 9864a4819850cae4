// The render dialog, and its forecast: a dry run that says what the render would do.
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { quote } from '../../base/command-line.ts';
import { messageOf, UserError } from '../../base/errors.ts';
import { expandHome } from '../../base/folders.ts';
import type { Engine } from '../../engine/types.ts';
import { hasClips, inOutOf } from '../../project/timeline.ts';
import { withProfile } from '../../render/options/profiles.ts';
import { rangeToRender } from '../../render/options/range.ts';
import { printRenderOptions, readRenderOptions } from '../../render/options/render-options.ts';
import { openRenderSource, presetFor, requestsFor } from '../../render/options/requests.ts';
import type { RenderOptions } from '../../render/options/schema.ts';
import { describeOption, optionFlagName, optionGroupsOf } from '../../render/presets/check.ts';
import { extensionOf, PresetFolders } from '../../render/presets/folders.ts';
import { loadPreset, presetNames } from '../../render/presets/presets.ts';
import { dryRunRender } from '../../render/render.ts';
import type { RenderRequest } from '../../render/render-request.ts';
import type { DryRunReport } from '../../render/render-run.ts';
import type { Key } from '../../terminal/keys.ts';
import { renderSourceOf } from '../background/renders.ts';
import { closeDialog, openDialog, showDialog } from '../core/actions.ts';
import type { Dialog, Match, RenderDialog } from '../core/dialog-state.ts';
import type { Editor } from '../core/editor.ts';
import { suggestName } from '../core/project-name.ts';
import type { EditorState } from '../core/state.ts';
import { isUnsaved } from '../core/state.ts';
import { lineOf } from '../core/text-field.ts';
import { afterKey, shownFields, valuesOf, withValues } from './form.ts';
import { describePreset, optionsOfDialog, renderFields, valuesOfOptions } from './render-fields.ts';

function outputOf(dialog: RenderDialog): string {
  return expandHome(valuesOf(dialog).output ?? '');
}

/** All that a forecast depends on. */
function forecastKey(dialog: RenderDialog): string {
  const output = outputOf(dialog);
  return `${dirname(output)} ${extensionOf(output)} ${printRenderOptions(optionsOfDialog(dialog))}`;
}

export async function showForecast(editor: Editor, asked: RenderDialog): Promise<void> {
  const { engine, state } = editor;
  const isCurrent = (): boolean =>
    editor.state.view.dialog?.kind === 'render' && forecastKey(editor.state.view.dialog) === forecastKey(asked);
  let result: DryRunReport | string;
  try {
    // Starting an encoder is not worth it for a preset that is only being stepped past.
    await sleep(80);
    if (!isCurrent()) return;
    const options = readRenderOptions({ ...optionsOfDialog(asked), split: false });
    const source = asked.batch
      ? await openRenderSource(engine, asked.batch.source, options, {})
      : renderSourceOf(state);
    result = await dryRunRender(engine, requestsFor(source, outputOf(asked), options)[0] as RenderRequest, {});
  } catch (error) {
    result = messageOf(error);
  }
  const { dialog } = editor.state.view;
  if (dialog?.kind === 'render' && isCurrent()) showDialog(editor, { ...dialog, forecast: result });
}

/** Prefers the extension of the first footage, so that the footage can be copied without encoding. */
function defaultExtension({ document: { project } }: EditorState): string {
  const own = extensionOf(project.media[0]?.path ?? '');
  const hasPicture = hasClips(project, 'video');
  const shipped = PresetFolders.shipped();
  const suits = presetNames(own, shipped)
    .map((name) => loadPreset(name, shipped))
    .some(({ video, muxer }) => (video !== undefined) === hasPicture && muxer !== 'image2');
  return suits ? own : hasPicture ? 'mp4' : 'm4a';
}

/** A batch renders files, so what is not saved would be left out. */
export function batchSourceOf(state: EditorState): string {
  if (state.document.file === undefined || isUnsaved(state))
    throw new UserError('A batch renders what is in a file; save the project first.');
  return state.document.file;
}

export function openRenderDialog(
  editor: Editor,
  given: Pick<RenderDialog, 'batch'> & { options?: RenderOptions; output?: string },
): void {
  const { state } = editor;
  const { batch, output = suggestName(state, state.document.file ? '' : '-cut', defaultExtension(state)) } = given;
  if (!batch) rangeToRender(state.document, undefined, 'the timeline');
  // The selection, or else the in and out points, is the default range.
  const marked = batch
    ? undefined
    : state.document.cursor.selection
      ? 'selection'
      : inOutOf(state.document.project) && 'in-out';
  const {
    values,
    rest: { mode: _, ...rest },
  } = valuesOfOptions({ range: marked, ...withProfile(given.options ?? {}) });
  const blank: RenderDialog = {
    kind: 'render',
    fields: renderFields(state, batch !== undefined, output, values.range ?? ''),
    chosen: 0,
    rest,
    batch,
  };
  const filled = withValues(blank, { ...values, output });
  const dialog = given.output === undefined ? withMatchingExtension(blank, filled) : filled;
  openDialog(editor, dialog);
  void showForecast(editor, dialog);
}

/** Keeps the output's extension and the preset in agreement, after the user has changed either. */
function withMatchingExtension(before: RenderDialog, dialog: RenderDialog): RenderDialog {
  const { output = '', preset = '' } = valuesOf(dialog);
  const extension = extensionOf(output);
  if (preset === '' || extensionOf(preset) === extension) return dialog;
  if (preset === valuesOf(before).preset)
    return output !== valuesOf(before).output && presetNames(extension).length > 0
      ? withValues(dialog, { preset: '' })
      : dialog;
  return extensionOf(preset)
    ? withValues(dialog, { output: `${output.replace(/\.\w*$/, '')}.${extensionOf(preset)}` })
    : dialog;
}

function commandFor(dialog: RenderDialog, { batch }: Pick<RenderDialog, 'batch'>): string {
  const { insert, bell, farm } = valuesOf(dialog);
  const shared = `${quote(outputOf(dialog))} ${printRenderOptions(optionsOfDialog(dialog))}`;
  if (batch) return `batch add ${quote(batch.source)} ${shared}${batch.at ? ` --at ${batch.at}` : ''}`;
  return [`render ${shared}`, insert && `--insert ${insert}`, bell && '--bell', farm && '--farm on']
    .filter(Boolean)
    .join(' ');
}

/**
 * The list that Ctrl+O shows for the chosen field: for most fields, FFmpeg's options. An entry's `line` is the field's
 * new text.
 */
async function listFor(
  engine: Engine,
  dialog: RenderDialog,
): Promise<{ name: string; title: string; entries: Match[] }> {
  const { preset, audioPreset, option = '' } = valuesOf(dialog);
  const { name = '', choices = [] } = shownFields(dialog)[dialog.chosen] ?? {};
  const plain = (value: string, about = ''): Match => ({ title: value, about, line: value, note: '' });
  if (name === 'preset')
    return {
      name,
      title: 'Presets',
      entries: choices.filter(Boolean).map((each) => plain(each, describePreset(each))),
    };
  if (name === 'audioPreset')
    return { name, title: 'Presets for sound', entries: choices.filter(Boolean).map((each) => plain(each)) };
  const groups = await optionGroupsOf(engine, presetFor(outputOf(dialog), readRenderOptions({ preset, audioPreset })));
  const all = groups.flatMap((group) =>
    group.parameters.map((parameter) => ({ group, parameter, title: optionFlagName(group, parameter.name) })),
  );
  if (name === 'pixels')
    return {
      name,
      title: 'Pixel formats',
      entries: all.find(({ title }) => title === 'cin_pix_fmt')?.parameter.choices.map((each) => plain(each)) ?? [],
    };
  const entries = all.map(({ group, parameter, title }) => ({
    title,
    about: describeOption(parameter),
    line: `${option} ${title}=`.trimStart(),
    note: group.name,
  }));
  return { name: 'option', title: "FFmpeg's options", entries };
}

async function browse(editor: Editor, dialog: RenderDialog): Promise<void> {
  const { name, ...list } = await listFor(editor.engine, dialog);
  const back = (match?: Match): Dialog => {
    const chosen = shownFields(dialog).findIndex((field) => field.name === name);
    const next = match
      ? withMatchingExtension(dialog, { ...withValues(dialog, { [name]: match.line }), chosen, forecast: undefined })
      : dialog;
    void showForecast(editor, next);
    return next;
  };
  showDialog(editor, { kind: 'palette', list, back, field: lineOf(''), chosen: 0 });
}

export async function handleRenderKey(editor: Editor, dialog: RenderDialog, key: Key): Promise<void> {
  if (key.plain === 'enter' || key.plain === 'ctrl+b') {
    await editor.run(
      commandFor(
        dialog,
        key.plain === 'enter' || dialog.batch ? dialog : { batch: { source: batchSourceOf(editor.state) } },
      ),
    );
    if (editor.state.view.dialog?.kind === 'render') closeDialog(editor);
    return;
  }
  if (key.plain === 'ctrl+o') return browse(editor, dialog);
  if (key.plain === 'ctrl+s') {
    const field = {
      before: 'profile save ',
      after: ` ${printRenderOptions({ ...optionsOfDialog(dialog), mode: undefined })}`,
    };
    return showDialog(editor, { kind: 'prompt', field, back: () => dialog });
  }
  const next = withMatchingExtension(dialog, afterKey(dialog, key));
  const stale = forecastKey(next) !== forecastKey(dialog);
  showDialog(editor, stale ? { ...next, forecast: undefined } : next);
  if (stale) void showForecast(editor, next);
}
