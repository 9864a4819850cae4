// The command that makes a clip a picture in picture.
import { UserError } from '../../../base/errors.ts';
import { JUSTIFICATIONS } from '../../../editing/camera-projector.ts';
import { distanceToPlace, outlineOf } from '../../../editing/clip-outline.ts';
import { clipCurveOf } from '../../../project/clip-controls.ts';
import { valueAt } from '../../../project/curves.ts';
import type { EditorState } from '../../core/state.ts';
import { choice, number } from '../../core/value-types.ts';
import { ownFieldsOf } from '../arguments/clip-fields.ts';
import type { ClipTarget } from '../arguments/clip-targets.ts';
import { applyClipChanges, clipTargetsFor, nameOfTargets } from '../arguments/clip-targets.ts';
import { CLIP_PLACE } from '../arguments/targets.ts';
import { command, option, required } from '../command.ts';

const USUAL_SCALE = 30;
/** In percent of the output's shorter side. */
export const USUAL_MARGIN = 4;

/** A setting that has keyframes gets a new one, so that the clip is in its place at this time. */
function withValue(state: EditorState, target: ClipTarget, name: string, value: number): ClipTarget {
  const field = ownFieldsOf(state, target).find((each) => each.name === name);
  const { autoKey, preferences } = state.view;
  const shape = autoKey || field?.keyTimes?.length ? preferences['key-shape'] : undefined;
  return { ...target, settings: field?.set([String(value)], shape) ?? target.settings };
}

export const INSET_COMMAND = command({
  name: 'inset',
  help: `Makes the picked clips, or the clip at the playhead, a picture in picture. A clip that is not small yet is scaled to ${USUAL_SCALE} %. The margin is in percent of the output's shorter side, ${USUAL_MARGIN} unless given.`,
  parameters: {
    where: required({ ...choice(...JUSTIFICATIONS), label: 'top-left|top|…|bottom-right' }),
    scale: option(number('PERCENT', 0.1, 10_000)),
    margin: option(number('PERCENT', 0, 45)),
    ...CLIP_PLACE,
  },
  run(editor, { where, scale, margin = USUAL_MARGIN, ...place }) {
    const { state } = editor;
    const { project, cursor } = state.document;
    const { format } = project;
    const all = clipTargetsFor(state, place);
    const changes = all
      .filter(({ kind }) => kind === 'video')
      .map((target) => {
        const settingAt = (name: string): number => valueAt(clipCurveOf(target.settings, 'video', name), target.time);
        const scaled = withValue(
          state,
          target,
          'scale',
          scale ?? (settingAt('scale') < 100 ? settingAt('scale') : USUAL_SCALE),
        );
        const clip = { ...target.found.clip, settings: scaled.settings };
        const outline = outlineOf(format, target.track, clip, place.at ?? cursor.playhead, target.time);
        const distance = distanceToPlace(
          format,
          outline,
          where,
          (Math.min(format.width, format.height) * margin) / 100,
        );
        return (['x', 'y'] as const).reduce(
          (each, axis) => withValue(state, each, axis, Math.round(settingAt(axis) + distance[axis] / outline.zoom)),
          scaled,
        );
      });
    if (changes.length === 0) throw new UserError(`${nameOfTargets(all)} has no picture here.`);
    applyClipChanges(editor, `${nameOfTargets(changes)}: inset at the ${where.replace('-', ' ')}`, changes);
  },
});
