// The effect tool, which changes an effect's parameters through its form and by dragging in the monitor.
import { quote } from '../../base/command-line.ts';
import { UserError } from '../../base/errors.ts';
import { clamp } from '../../base/numbers.ts';
import type { Point } from '../../editing/camera-projector.ts';
import { projectedBox } from '../../editing/camera-projector.ts';
import { clampToControl, targetedKeyframes } from '../../editing/keyframes.ts';
import { findEffectDefinition } from '../../effects/catalogue.ts';
import { curveIn, textIn } from '../../effects/settings.ts';
import { printValue } from '../../project/controls.ts';
import { keyframeAt, valueAt } from '../../project/curves.ts';
import type { EffectParameter, NumberParameter } from '../../project/definitions.ts';
import { effectLabel, originalOf } from '../../project/effects.ts';
import type { Track } from '../../project/types.ts';
import { quoteSetting, settingsOf } from '../commands/arguments/effect-settings.ts';
import { configurableEffect, effectFor } from '../commands/arguments/effect-targets.ts';
import { keyframeTargetOf } from '../commands/arguments/parameters.ts';
import { trackWord } from '../commands/arguments/values.ts';
import { showDialog } from '../core/actions.ts';
import type { Editor } from '../core/editor.ts';
import type { EditorState } from '../core/state.ts';
import { cycled } from '../dialogs/list.ts';
import { linesIn, oneLineOf, textPrompt } from '../dialogs/text-prompt.ts';
import type { Tool } from './tool.ts';
import { setTools } from './tool.ts';

/** The effect whose form is open, and its chosen parameter. `definition` is undefined if the effect cannot be set. */
export function chosenEffect(state: EditorState) {
  const { project, resolvedMedia } = state.document;
  const found = effectFor(state, undefined, undefined);
  const original = originalOf(project, found) ?? found;
  const definition = findEffectDefinition(
    resolvedMedia,
    (project.tracks[found.track] as Track).kind,
    found.effect.name,
  );
  const parameters = definition?.parameters ?? [];
  const parameterIndex = clamp(state.view.tools.grip, 0, parameters.length - 1);
  return {
    found,
    settings: original.effect,
    definition,
    parameters,
    parameterIndex,
    parameter: parameters[parameterIndex],
  };
}

/** The name prefixes of the effect's x and y parameter pairs. The chosen parameter's pair comes first. */
export function pointPrefixes(state: EditorState): string[] {
  const { parameters, parameter } = chosenEffect(state);
  const prefixes = parameters.flatMap((each) =>
    each.type === 'level' && each.control.unit === '%' && /(^|-)x$/.test(each.name) ? [each.name.slice(0, -1)] : [],
  );
  return prefixes.toSorted(
    (a, b) => Number(parameter?.name.slice(0, -1) === b) - Number(parameter?.name.slice(0, -1) === a),
  );
}

/** The point that a pair of x and y parameters sets, in the output's pixels. */
export function pointOfEffect(state: EditorState, prefix: string): Point {
  const { project, cursor } = state.document;
  const { found, settings, parameters } = chosenEffect(state);
  const { playhead } = cursor;
  const box = projectedBox(project.tracks[found.track] as Track, project.format, playhead);
  const fraction = (axis: string): number =>
    valueAt(curveIn(settings, parameters.find(({ name }) => name === prefix + axis) as NumberParameter), playhead) /
    100;
  return { x: box.x + fraction('x') * box.width, y: box.y + fraction('y') * box.height };
}

function chosenEffectParameter(state: EditorState): EffectParameter {
  const { found, parameter } = chosenEffect(state);
  if (!parameter) throw new UserError(`${found.effect.name} has nothing to set.`);
  return parameter;
}

async function promptFor(editor: Editor): Promise<void> {
  const { state } = editor;
  const parameter = chosenEffectParameter(state);
  const { settings } = chosenEffect(state);
  const commandFor = (words: readonly string[]): string => `effect ${words.map(quoteSetting).join(' ')}`;
  if (parameter.type !== 'text')
    return editor.run(`prompt ${quote(commandFor(settingsOf(settings, parameter, state.document.cursor.playhead)))}`);
  showDialog(
    editor,
    textPrompt(`effect ${parameter.name}=`, oneLineOf(textIn(settings, parameter)), (typed) =>
      commandFor(linesIn(typed).map((line) => `${parameter.name}=${line}`)),
    ),
  );
}

/** Changes the chosen parameter. An `amount` of 10 is one step of its control. */
function adjust(editor: Editor, amount: number): Promise<void> {
  const { state } = editor;
  const parameter = chosenEffectParameter(state);
  const { settings } = chosenEffect(state);
  if (parameter.type === 'choice')
    return editor.run(
      `effect ${parameter.name}=${cycled(parameter.choices, textIn(settings, parameter), Math.sign(amount))}`,
    );
  if (parameter.type !== 'level') return promptFor(editor);
  const { control, whole } = parameter;
  const curve = curveIn(settings, parameter);
  const target = keyframeTargetOf(state);
  const now = target.auto ? valueAt(curve, target.time) : (targetedKeyframes(curve, target)[0] ?? curve).value;
  const change = whole
    ? Math.sign(amount) * Math.max(1, Math.round(Math.abs(amount) / 10))
    : (amount / 10) * control.step;
  const word = control.choices
    ? cycled(control.choices, printValue(control, now), Math.sign(amount))
    : clampToControl(control, (whole ? Math.round(now) : now) + change).toFixed(whole ? 0 : 6);
  return editor.run(`effect ${parameter.name}=${word}`);
}

export const EFFECT_TOOL: Tool = {
  grips: [],
  move(editor, by) {
    const { parameterIndex, parameters } = chosenEffect(editor.state);
    if (by.y === 0) return adjust(editor, by.x);
    setTools(editor, {
      grip:
        Math.abs(by.y) > 10
          ? clamp(parameterIndex + by.y / 10, 0, parameters.length - 1)
          : (parameterIndex + Math.sign(by.y) + parameters.length) % Math.max(1, parameters.length),
    });
  },
  resize: (editor, factor) => adjust(editor, factor > 1 ? 10 : -10),
  selectNext(editor, step) {
    const { found } = chosenEffect(editor.state);
    const count = editor.state.document.project.tracks[found.track]?.effects.length ?? 1;
    setTools(editor, { effect: (found.index + step + count) % count, grip: 0 });
  },
  apply: promptFor,
  remove(editor) {
    const parameter = chosenEffectParameter(editor.state);
    return editor.run(
      `effect ${quoteSetting(`${parameter.name}=${parameter.type === 'level' ? printValue(parameter.control, parameter.control.neutral) : parameter.initial}`)}`,
    );
  },
  shape(editor) {
    const { state } = editor;
    const { project, cursor } = state.document;
    const parameter = chosenEffectParameter(state);
    if (parameter.type !== 'level' || parameter.use === 'fixed')
      throw new UserError(`${parameter.name} cannot have keyframes.`);
    const { track: owner, index, effect } = configurableEffect(state, chosenEffect(state).found);
    const curve = `${effectLabel(project.tracks[owner] as Track, index)}.${parameter.name} --track ${trackWord(project, owner)}`;
    return editor.run(
      keyframeAt(curveIn(effect, parameter), cursor.playhead) ? `keys clear --here --curve ${curve}` : `key ${curve}`,
    );
  },
  press(editor, place) {
    const { state } = editor;
    const distanceTo = (prefix: string): number =>
      Math.hypot(pointOfEffect(state, prefix).x - place.x, pointOfEffect(state, prefix).y - place.y);
    const [nearest] = pointPrefixes(state).sort((a, b) => distanceTo(a) - distanceTo(b));
    if (nearest !== undefined)
      setTools(editor, { grip: chosenEffect(state).parameters.findIndex(({ name }) => name === `${nearest}x`) });
  },
  drag(editor, place) {
    const { project, cursor } = editor.state.document;
    const { track: index } = editor.state.view;
    const [prefix] = pointPrefixes(editor.state);
    const box = projectedBox(project.tracks[index] as Track, project.format, cursor.playhead);
    const fraction = (at: number, size: number): string => clamp((100 * at) / size, -200, 300).toFixed(1);
    if (prefix !== undefined)
      return editor.run(
        `effect ${prefix}x=${fraction(place.x - box.x, box.width)} ${prefix}y=${fraction(place.y - box.y, box.height)}`,
      );
  },
  facts: () => [],
};
