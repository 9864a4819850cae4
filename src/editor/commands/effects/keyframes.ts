// The command `keys`, which cuts, copies, pastes, lists and reshapes the keyframes in a range.
import { UserError } from '../../../base/errors.ts';
import { pluralise } from '../../../base/words.ts';
import type { Parameter } from '../../../editing/keyframes.ts';
import {
  clampToControl,
  withKeyframesChanged,
  withKeyframesPasted,
  withoutKeyframes,
  withParameters,
} from '../../../editing/keyframes.ts';
import { withTrack } from '../../../editing/tracks.ts';
import { familyOf, printValue } from '../../../project/controls.ts';
import type { Curve, Keyframe } from '../../../project/curves.ts';
import { KEYFRAME_SHAPES, keyframesIn } from '../../../project/curves.ts';
import { markedRegionOf } from '../../../project/timeline.ts';
import type { Project, Track } from '../../../project/types.ts';
import type { Flicks, Range } from '../../../time/flicks.ts';
import { later, lengthOf, MAX_TIME, minus, plus, ZERO } from '../../../time/flicks.ts';
import type { Editor } from '../../core/editor.ts';
import type { EditorState } from '../../core/state.ts';
import { timeText } from '../../core/state.ts';
import { choice } from '../../core/value-types.ts';
import type { KeyframeClipboard } from '../../core/view-state.ts';
import { curveName, isShown, parametersNamed, parametersOf } from '../arguments/parameters.ts';
import { checkArmed, insertionRange } from '../arguments/targets.ts';
import { range, track } from '../arguments/values.ts';
import { command, flag, option, optional, required } from '../command.ts';

const ACTIONS = ['cut', 'copy', 'paste', 'clear', 'list', 'copy-default', 'paste-default', ...KEYFRAME_SHAPES] as const;

/** A track, with the parameters that the command acts on. */
interface Target {
  readonly index: number;
  readonly track: Track;
  readonly parameters: readonly Parameter[];
}

function targetsFor(state: EditorState, name: string | undefined, given: number | undefined): Target[] {
  const { project, resolvedMedia } = state.document;
  if (given === undefined) checkArmed(state);
  const isIncluded = (parameter: Parameter): boolean =>
    name === undefined ? isShown(state, parameter.name) : [parameter.name, familyOf(parameter.name)].includes(name);
  const targets = project.tracks.flatMap((track, index) =>
    (given === undefined ? track.arm : index === given)
      ? [{ index, track, parameters: parametersOf(resolvedMedia)(track).filter(isIncluded) }]
      : [],
  );
  if (name !== undefined && targets[0] && targets.every(({ parameters }) => parameters.length === 0))
    parametersNamed(targets[0].track, name, resolvedMedia);
  return targets;
}

function copied(
  targets: readonly Target[],
  length: Flicks,
  keyframesOf: (parameter: Parameter) => readonly Keyframe[],
): KeyframeClipboard {
  const tracks = targets.map(({ track: { kind }, parameters }) => ({
    kind,
    keyframes: new Map(
      parameters
        .map((parameter) => [parameter.name, keyframesOf(parameter)] as const)
        .filter(([, keyframes]) => keyframes.length > 0),
    ),
  }));
  return { length, tracks };
}

function withCurves(
  project: Project,
  targets: readonly Target[],
  change: (parameter: Parameter, target: Target) => Curve,
): Project {
  return targets.reduce(
    (changed, target) =>
      withTrack(
        changed,
        target.index,
        withParameters(
          target.track,
          target.parameters.map((parameter) => ({ ...parameter, curve: change(parameter, target) })),
        ),
      ),
    project,
  );
}

/** Each target track gets the next of the clipboard's tracks that is of its kind. */
function paste(editor: Editor, targets: readonly Target[], at: Flicks, asDefault: boolean): void {
  const { project } = editor.state.document;
  const { keyframeClipboard } = editor.state.view;
  if (!keyframeClipboard) throw new UserError('No keyframes have been copied.');
  const waiting = [...keyframeClipboard.tracks];
  const keyframesByTarget = new Map(
    targets.map((target) => {
      const index = waiting.findIndex(({ kind }) => kind === target.track.kind);
      return [target, index < 0 ? undefined : waiting.splice(index, 1)[0]?.keyframes];
    }),
  );
  let count = 0;
  const changed = withCurves(project, targets, (parameter, target) => {
    const keyframes = keyframesByTarget.get(target)?.get(parameter.name);
    if (!keyframes?.[0]) return parameter.curve;
    count += asDefault ? 1 : keyframes.length;
    if (asDefault) return { ...parameter.curve, value: clampToControl(parameter.control, keyframes[0].value) };
    return withKeyframesPasted(parameter, { start: at, end: plus(at, keyframeClipboard.length) }, keyframes);
  });
  if (count === 0) throw new UserError('None of the copied curves is shown on an armed track.');
  editor.edit(`Pasted ${pluralise(count, asDefault ? 'default' : 'keyframe')}`, changed);
}

function listing(state: EditorState, targets: readonly Target[], region: Range): string[] {
  return targets.flatMap(({ track, parameters }) =>
    parameters.flatMap(({ name, control, curve }) =>
      keyframesIn(curve, region).map((keyframe) =>
        [track.name, name, timeText(state, keyframe.time), printValue(control, keyframe.value), keyframe.shape].join(
          '\t',
        ),
      ),
    ),
  );
}

export const KEYS_COMMAND = command({
  name: 'keys',
  help: 'Acts on the keyframes in the range, in the marked region or at the playhead, on the curves that the armed tracks show. Both ends are included, and --here ignores the marks.',
  parameters: {
    action: required(choice(...ACTIONS)),
    given: optional(range),
    curve: option(curveName),
    track: option(track),
    here: flag,
  },
  run(editor, { action, given, curve: name, track: chosen, here }) {
    const { state } = editor;
    const { project, cursor } = state.document;
    const { preferences } = state.view;
    const targets = targetsFor(state, name, chosen);
    const playhead = { start: cursor.playhead, end: cursor.playhead };
    const region = here
      ? playhead
      : (given ?? markedRegionOf(state.document) ?? (action === 'list' ? { start: ZERO, end: MAX_TIME } : playhead));
    if (action === 'paste' || action === 'paste-default')
      return paste(editor, targets, given?.start ?? insertionRange(state).start, action !== 'paste');
    if (action === 'copy-default') {
      const asKeyframe = ({ control, curve }: Parameter): Keyframe[] => [
        { time: ZERO, value: curve.value, shape: control.choices ? 'step' : preferences['key-shape'] },
      ];
      editor.update({ view: { keyframeClipboard: copied(targets, ZERO, asKeyframe) } });
      return editor.say('Copied the default keyframes');
    }
    const found = listing(state, targets, region);
    if (action === 'list') editor.print(found);
    if (found.length === 0) return editor.say('There are no keyframes here.');
    if (action === 'cut' || action === 'copy') {
      const keyframesOf = ({ curve }: Parameter): Keyframe[] =>
        keyframesIn(curve, region).map((keyframe) => ({
          ...keyframe,
          time: later(ZERO, minus(keyframe.time, region.start)),
        }));
      editor.update({ view: { keyframeClipboard: copied(targets, lengthOf(region), keyframesOf) } });
    }
    const count = pluralise(found.length, 'keyframe');
    if (action === 'copy' || action === 'list') return editor.say(action === 'copy' ? `Copied ${count}` : count);
    if (action === 'cut' || action === 'clear')
      return editor.edit(
        `${action === 'cut' ? 'Cut' : 'Cleared'} ${count}`,
        withCurves(project, targets, ({ curve }) => withoutKeyframes(curve, region)),
      );
    const shaped = ({ control, curve }: Parameter): Curve =>
      control.choices
        ? curve
        : withKeyframesChanged(curve, keyframesIn(curve, region), ({ time, value }) => ({
            time,
            value,
            shape: action,
          }));
    editor.edit(`Made ${count} ${action}`, withCurves(project, targets, shaped));
  },
});
