import { UsageError, UserError } from '../../../base/errors.ts';
import { withParameterChanges } from '../../../editing/keyframes.ts';
import type { MaskPoint } from '../../../editing/masks.ts';
import { maskNumbered, outlineOf, withMask, withOutline } from '../../../editing/masks.ts';
import { withTrack } from '../../../editing/tracks.ts';
import { MAX_MASK_POINTS, MAX_MASKS } from '../../../project/controls.ts';
import { choice, number } from '../../core/value-types.ts';
import { openTool, setTools } from '../../tools/tool.ts';
import { changeFor, describeValues, keyframeTargetOf, parameterNamedOnTrack } from '../arguments/parameters.ts';
import { CLIP_PLACE, trackOfKind } from '../arguments/targets.ts';
import type { ValueType } from '../arguments/values.ts';
import { either, text, track } from '../arguments/values.ts';
import { command, option, optional } from '../command.ts';
import { rectangle } from './picture.ts';

const maskNumber = number('MASK', 1, MAX_MASKS, true);

const outline: ValueType<MaskPoint[]> = {
  label: '"X,Y X,Y…"',
  parse(word, state) {
    const points = word
      .trim()
      .split(/\s+/)
      .map((point) => {
        const [x = 0, y = 0, inX = 0, inY = 0, outX = 0, outY = 0, ...rest] = point
          .split(',')
          .map((part) => number("A point's place", -100_000, 100_000).parse(part, state));
        if (rest.length > 0 || ![2, 6].includes(point.split(',').length))
          throw new UsageError(`"${point}" is not a point; write X,Y, or X,Y and the two offsets of each handle.`);
        return { x, y, in: { x: inX, y: inY }, out: { x: outX, y: outY } };
      });
    if (points.length < 3 || points.length > MAX_MASK_POINTS)
      throw new UsageError(`A mask has from 3 to ${MAX_MASK_POINTS} points, not ${points.length}.`);
    return points;
  },
};

export const MASK_COMMANDS = [
  command({
    name: 'mask',
    help: "Makes or changes one of a track's masks, in the track's pixels. A mask that adds hides everything outside it, and one that subtracts cuts a hole. With no arguments, opens the mask tool.",
    parameters: {
      which: optional(maskNumber),
      rectangle: option(rectangle),
      ellipse: option(rectangle),
      points: option(outline),
      mode: option(choice('add', 'subtract', 'other')),
      value: option(either(['up', 'down'], text('PERCENT'))),
      feather: option(either(['up', 'down'], text('PIXELS'))),
      ...CLIP_PLACE,
    },
    run(
      editor,
      { which = editor.state.view.tools.mask, points, ellipse, rectangle: box, mode, at, track: given, ...levels },
    ) {
      const { state } = editor;
      const [index, chosen] = trackOfKind(state, 'video', given);
      const shape = points ?? (ellipse ? outlineOf('ellipse', ellipse) : box && outlineOf('rectangle', box));
      setTools(editor, { mask: which });
      if (!(shape || mode || levels.value || levels.feather)) return openTool(editor, 'mask', index);
      const target = keyframeTargetOf(state, at);
      const drawn = shape ? withOutline(chosen, which, shape, target) : chosen;
      const mask = maskNumbered(drawn, which);
      if (!mask)
        throw new UserError(`${chosen.name} has no mask ${which}; give its --rectangle, --ellipse or --points.`);
      const subtracts = mode === 'other' ? !mask.subtracts : mode ? mode === 'subtract' : mask.subtracts;
      const changes = Object.entries(levels).flatMap(([part, word]) => {
        const { name, control } = parameterNamedOnTrack(drawn, `mask${which}-${part}`);
        return word === undefined ? [] : [[name, changeFor(`A mask's ${part}`, control, word, state)] as const];
      });
      const changed = withParameterChanges(
        withMask(drawn, which, { ...mask, subtracts }),
        Object.fromEntries(changes),
        target,
      );
      const what = describeValues(state, changed, [`mask${which}-value`, `mask${which}-feather`], target);
      editor.edit(`${what}; it ${subtracts ? 'subtracts' : 'adds'}`, withTrack(state.document.project, index, changed));
    },
  }),
  command({
    name: 'delete-mask',
    help: "Removes one of a track's masks, with its keyframes.",
    parameters: { which: optional(maskNumber), track: option(track) },
    run(editor, { which = editor.state.view.tools.mask, track: given }) {
      const [index, chosen] = trackOfKind(editor.state, 'video', given);
      if (!maskNumbered(chosen, which)) throw new UserError(`${chosen.name} has no mask ${which}.`);
      editor.edit(
        `${chosen.name}: deleted mask ${which}`,
        withTrack(editor.state.document.project, index, withMask(chosen, which, undefined)),
      );
    },
  }),
];
