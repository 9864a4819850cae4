// The inspector as a tool: what the keys and the mouse do with its chosen row.
import { quote } from '../../base/command-line.ts';
import { UserError } from '../../base/errors.ts';
import { clamp } from '../../base/numbers.ts';
import { clampToControl } from '../../editing/keyframes.ts';
import { coincide } from '../../time/flicks.ts';
import { showDialog } from '../core/actions.ts';
import type { Editor } from '../core/editor.ts';
import type { EditorState } from '../core/state.ts';
import { INSPECTED } from '../core/view-state.ts';
import { cycled } from '../dialogs/list.ts';
import { textBox } from '../dialogs/text-box.ts';
import { inspectionOf } from '../inspector/page.ts';
import type { EffectLines, InspectorRow } from '../inspector/row.ts';
import type { Tool } from './tool.ts';
import { setTools } from './tool.ts';

/** A key press moves by this amount, which is one row, or one step of a setting. */
const ONE_STEP = 10;

function chosenRow(state: EditorState): InspectorRow {
  const { chosen, notice } = inspectionOf(state);
  if (!chosen) throw new UserError(notice ?? 'There is nothing to set.');
  return chosen;
}

/** Asks for the chosen row's value. Text is typed in the inspector itself, and anything else on the command line. */
function enter(editor: Editor): Promise<void> | void {
  const { run, set, words, kind, label } = chosenRow(editor.state);
  if (run) return editor.run(run);
  if (!set) return;
  if (kind === 'text') return showDialog(editor, textBox(editor.state, label, words, set));
  return editor.run(`prompt ${quote(set(words.length > 0 ? words : ['']))}`);
}

function adjust(editor: Editor, amount: number): Promise<void> | void {
  const { level, choices, words, set, run, kind } = chosenRow(editor.state);
  if (kind === 'effect' && run) return editor.run(run);
  if (set && choices) return editor.run(set([cycled(choices, words[0] ?? '', Math.sign(amount))]));
  if (!set || !level) return enter(editor);
  const { control, value } = level;
  // A setting that moves by whole numbers stays on them.
  const isWhole = Number.isInteger(control.step) && Number.isInteger(value);
  const change = (control.step * amount) / ONE_STEP;
  const next = value + (isWhole ? Math.sign(change) * Math.max(1, Math.round(Math.abs(change))) : change);
  return editor.run(set([String(clampToControl(control, next))]));
}

/** Opens the list of effects for the clip or the track that is shown. */
export function addEffect(editor: Editor): Promise<void> {
  const line = inspectionOf(editor.state).rows.find(({ kind }) => kind === 'action')?.run;
  if (!line) throw new UserError('Only clips and tracks take effects; turn to one with Tab.');
  return editor.run(line);
}

/** Bypasses, detaches, moves or analyses the effect that the chosen row belongs to. */
export async function actOnEffect(editor: Editor, action: keyof EffectLines): Promise<void> {
  const { effect, label } = chosenRow(editor.state);
  if (!effect) throw new UserError(`${label} is not part of an effect; choose an effect first.`);
  const line = effect[action];
  if (!line) throw new UserError('This effect needs no analysis.');
  const { choosable } = inspectionOf(editor.state);
  const heading = choosable.find((row) => row.kind === 'effect' && row.effect?.bypass === effect.bypass);
  await editor.run(line);
  // The effect's settings leave the list when it is bypassed or detached.
  if (action === 'bypass' || action === 'detach') setTools(editor, { row: action === 'bypass' ? heading?.id : 'add' });
}

export const INSPECTOR_TOOL: Tool = {
  grips: [],
  move(editor, by) {
    if (by.y === 0) return adjust(editor, by.x);
    const { choosable, chosen } = inspectionOf(editor.state);
    const index =
      (chosen ? choosable.indexOf(chosen) : 0) + Math.sign(by.y) * Math.max(1, Math.round(Math.abs(by.y) / ONE_STEP));
    const row =
      Math.abs(by.y) > ONE_STEP
        ? choosable[clamp(index, 0, choosable.length - 1)]
        : choosable.at(index % choosable.length);
    setTools(editor, { row: row?.id });
  },
  resize: (editor, factor) => adjust(editor, factor > 1 ? ONE_STEP : -ONE_STEP),
  selectNext: (editor, step) =>
    setTools(editor, { inspected: cycled(INSPECTED, editor.state.view.tools.inspected, step) }),
  apply: enter,
  remove(editor) {
    const { reset, label, kind } = chosenRow(editor.state);
    if (kind === 'effect') return actOnEffect(editor, 'detach');
    if (!reset) throw new UserError(`${label} cannot be reset.`);
    return editor.run(reset);
  },
  shape(editor) {
    const { key, keyTimes, label } = chosenRow(editor.state);
    if (!key) throw new UserError(`${label} cannot have keyframes.`);
    const { playhead } = editor.state.document.cursor;
    return editor.run(keyTimes?.some((time) => coincide(time, playhead)) ? key.remove : key.add);
  },
  facts: () => [],
};
