// Commands that place a track's picture: camera, projector, overlay mode, fit, size and crop.
import { UsageError } from '../../../base/errors.ts';
import type { Device, Rectangle } from '../../../editing/camera-projector.ts';
import { crop, fittedSizeAt, JUSTIFICATIONS, justifiedPosition, settingOf } from '../../../editing/camera-projector.ts';
import { changeTrack, withTrack } from '../../../editing/tracks.ts';
import { controlsOf } from '../../../project/controls.ts';
import type { Control } from '../../../project/definitions.ts';
import { MAX_PICTURE_SIDE } from '../../../project/limits.ts';
import { OVERLAY_MODES } from '../../../project/modes.ts';
import { FITS } from '../../../project/types.ts';
import { choice, number } from '../../core/value-types.ts';
import { openTool } from '../../tools/tool.ts';
import { size } from '../arguments/format-values.ts';
import { changeValues, valueTypeFor } from '../arguments/parameters.ts';
import { CLIP_PLACE, clipFor, trackOfKind } from '../arguments/targets.ts';
import type { ValueType } from '../arguments/values.ts';
import { either, track } from '../arguments/values.ts';
import type { Command } from '../command.ts';
import { command, option, optional, required } from '../command.ts';

function deviceCommand(device: Device, help: string): Command {
  const part = (name: string): ValueType<number> =>
    valueTypeFor(
      `The ${device}'s ${name}`,
      controlsOf({ kind: 'video', masks: [] }).get(`${device}-${name}`) as Control,
    );
  const labelled = (name: string): ValueType<number> => ({ ...part(name), label: name.toUpperCase() });
  return command({
    name: device,
    help,
    parameters: {
      where: optional(choice(...JUSTIFICATIONS, 'reset')),
      x: option(labelled('x')),
      y: option(labelled('y')),
      zoom: option(labelled('zoom')),
      ...CLIP_PLACE,
    },
    run(editor, { where, x, y, zoom, at, track: given }) {
      const { state } = editor;
      const [index, chosen] = trackOfKind(state, 'video', given);
      const time = at ?? state.document.cursor.playhead;
      const scale = zoom ?? (where === 'reset' ? 1 : undefined);
      const place =
        where === 'reset'
          ? { x: 0, y: 0 }
          : where &&
            justifiedPosition(
              chosen,
              state.document.project.format,
              time,
              device,
              where,
              scale ?? settingOf(chosen, device, time).zoom,
            );
      const levels = Object.entries({ x: x ?? place?.x, y: y ?? place?.y, zoom: scale });
      const changes = levels.flatMap(([name, level]) =>
        level === undefined ? [] : [[`${device}-${name}`, () => level] as const],
      );
      if (changes.length === 0) return openTool(editor, device, index);
      changeValues(editor, index, Object.fromEntries(changes), at);
    },
  });
}

/** A rectangle in X11's geometry notation. */
export const rectangle: ValueType<Rectangle> = {
  label: 'WxH+X+Y',
  parse(word, state) {
    const [, sides = '', x = '0', y = '0'] = /^([^+-]+)(?:([+-]\d+)([+-]\d+))?$/.exec(word) ?? [];
    if (sides === '')
      throw new UsageError(`"${word}" is not a rectangle; write its size and corner, as in 1280x720+320+180.`);
    const place = number('A corner', -MAX_PICTURE_SIDE, MAX_PICTURE_SIDE, true);
    return { ...size.parse(sides, state), x: place.parse(x, state), y: place.parse(y, state) };
  },
};

export const PICTURE_COMMANDS = [
  deviceCommand(
    'camera',
    'Moves and zooms the window on the footage, in its pixels from its centre, or justifies or resets it. With nothing given, opens its tool.',
  ),
  deviceCommand(
    'projector',
    "Moves and zooms the track on the output, in that one's pixels from its centre, or justifies or resets it. With nothing given, opens its tool.",
  ),
  command({
    name: 'mode',
    help: 'Sets how a track is blended with the tracks under it.',
    parameters: { mode: required({ ...choice(...OVERLAY_MODES), label: 'MODE' }), ...CLIP_PLACE },
    run: (editor, { mode, at, track: given }) =>
      changeValues(
        editor,
        trackOfKind(editor.state, 'video', given)[0],
        { mode: () => OVERLAY_MODES.indexOf(mode) },
        at,
      ),
  }),
  command({
    name: 'fit',
    help: 'Sets how footage of another size is scaled on a track: to fit, to fill, stretched, or not at all.',
    parameters: { fit: required(choice(...FITS)), track: option(track) },
    run(editor, { fit, track: given }) {
      const [index, chosen] = trackOfKind(editor.state, 'video', given);
      editor.edit(`${chosen.name}: fit ${fit}`, changeTrack(editor.state.document.project, index, { fit }));
    },
  }),
  command({
    name: 'track-size',
    help: "Sets a track's size in pixels, or to the size of the footage at the playhead, or to the output's size.",
    parameters: { wanted: required(either(['output', 'footage'], size)), track: option(track) },
    run(editor, { wanted, track: given }) {
      const { project, cursor } = editor.state.document;
      const [index, chosen] = trackOfKind(editor.state, 'video', given);
      if (wanted === 'footage') clipFor(editor.state, { at: undefined, track: index });
      const { width, height } =
        wanted === 'output'
          ? project.format
          : wanted === 'footage'
            ? fittedSizeAt(chosen, project.format, cursor.playhead).source
            : wanted;
      const { size: _, ...unsized } = chosen;
      editor.edit(
        `${chosen.name}: ${width}×${height}`,
        withTrack(project, index, wanted === 'output' ? unsized : { ...chosen, size: { width, height } }),
      );
    },
  }),
  command({
    name: 'crop',
    help: 'Crops the output to a rectangle of the picture. With no rectangle, opens the crop tool.',
    parameters: { part: optional(rectangle) },
    run(editor, { part }) {
      if (!part) return openTool(editor, 'crop');
      const { project } = editor.state.document;
      const { width, height } = project.format;
      if (part.x < 0 || part.y < 0 || part.x + part.width > width || part.y + part.height > height)
        throw new UsageError(`That rectangle reaches outside the picture, which is ${width}×${height}.`);
      editor.edit(`Cropped to ${part.width}×${part.height}`, crop(project, part));
    },
  }),
];
