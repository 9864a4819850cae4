import type { Parameter } from '../../editing/keyframes.ts';
import { ensureKeyframe, withKeyframe, withParameters, withValue } from '../../editing/keyframes.ts';
import { withTrack } from '../../editing/tracks.ts';
import { printValueWithUnit } from '../../project/controls.ts';
import type { Keyframe, Knot } from '../../project/curves.ts';
import { KEYFRAME_SHAPES, keyframeAt, knotsOf } from '../../project/curves.ts';
import { describeValues, parametersOf } from '../commands/arguments/parameters.ts';
import { chosenTrack } from '../commands/arguments/targets.ts';
import { trackWord } from '../commands/arguments/values.ts';
import type { Editor } from '../core/editor.ts';
import type { EditorState } from '../core/state.ts';
import { cycled } from '../dialogs/list.ts';
import type { Tool } from './tool.ts';
import { factOf, setTools } from './tool.ts';

const GRIPS = ['value', 'handle after', 'handle before'];

/** The parameters that the curve tool can edit: all but the points of masks. */
function lineParameters(state: EditorState): Parameter[] {
  return parametersOf(state.document.resolvedMedia)(chosenTrack(state, undefined)[1]).filter(
    ({ name }) => !/^mask\d-p\d/.test(name),
  );
}

/** The chosen curve, or the track's fade if the track has no such curve. */
export function chosenParameter(state: EditorState): Parameter {
  const parameters = lineParameters(state);
  return parameters.find(({ name }) => name === state.view.tools.curve) ?? (parameters[0] as Parameter);
}

/** Applies `change` to the keyframe at the playhead, which is first made if there is none. */
export function changeKeyframe(editor: Editor, change: (keyframe: Keyframe, parameter: Parameter) => Keyframe): void {
  const { state } = editor;
  const [index, chosen] = chosenTrack(state, undefined);
  const parameter = chosenParameter(state);
  const time = state.document.cursor.playhead;
  const curve = ensureKeyframe(parameter.curve, parameter.control, time, state.view.preferences['key-shape']);
  const keyframe = change(keyframeAt(curve, time) as Keyframe, { ...parameter, curve });
  const changed = withParameters(chosen, [
    { ...parameter, curve: withKeyframe(curve, withValue(keyframe, parameter.control, keyframe.value)) },
  ]);
  editor.edit(
    describeValues(state, changed, [parameter.name], { time }),
    withTrack(state.document.project, index, changed),
  );
}

export const CURVE_TOOL: Tool = {
  grips: GRIPS,
  move(editor, by) {
    if (by.x !== 0) return editor.run(`move-key ${by.x}f ${chosenParameter(editor.state).name}`);
    changeKeyframe(editor, (keyframe, { control, curve }) => {
      const rise = control.choices ? -Math.sign(by.y) : (-by.y / 10) * control.step;
      const knot = knotsOf(curve.keys)[curve.keys.indexOf(keyframe)] as Knot;
      const { grip } = editor.state.view.tools;
      if (grip === 0 || control.choices) return { ...keyframe, value: keyframe.value + rise };
      return grip === 1
        ? { ...keyframe, out: knot.leave - keyframe.value + rise }
        : { ...keyframe, in: knot.arrive - keyframe.value + rise };
    });
  },
  selectNext: (editor, step) =>
    setTools(editor, {
      curve: cycled(
        lineParameters(editor.state).map(({ name }) => name),
        chosenParameter(editor.state).name,
        step,
      ),
      grip: 0,
    }),
  apply: (editor) => changeKeyframe(editor, (keyframe) => keyframe),
  remove: (editor) =>
    editor.run(
      `keys clear --here --curve ${chosenParameter(editor.state).name} --track ${trackWord(editor.state.document.project, editor.state.view.track)}`,
    ),
  shape: (editor) =>
    changeKeyframe(editor, ({ time, value, shape }, { control }) => ({
      time,
      value,
      shape: control.choices ? shape : cycled(KEYFRAME_SHAPES, shape, 1),
    })),
  facts(state) {
    const parameter = chosenParameter(state);
    const keyframe = keyframeAt(parameter.curve, state.document.cursor.playhead);
    const { keys, value } = parameter.curve;
    return [
      ['curve', parameter.name],
      factOf(state, 'value', parameter),
      keyframe
        ? ['keyframe', `${keys.indexOf(keyframe) + 1} of ${keys.length}, ${keyframe.shape}`]
        : keys.length > 0
          ? ['keyframes', String(keys.length)]
          : ['default', printValueWithUnit(parameter.control, value)],
    ];
  },
};
