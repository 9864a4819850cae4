// The camera and projector tools.
import type { Device, Justification } from '../../editing/camera-projector.ts';
import { DEVICES, fittedSizeAt, JUSTIFICATIONS, justifiedPosition, settingOf } from '../../editing/camera-projector.ts';
import { sizeOf } from '../../project/timeline.ts';
import type { Size } from '../../project/types.ts';
import { changeValues, parameterNamedOnTrack } from '../commands/arguments/parameters.ts';
import { cycled } from '../dialogs/list.ts';
import type { Tool } from './tool.ts';
import { factOf, pictureTrack } from './tool.ts';

export function deviceTool(device: Device): Tool {
  return {
    grips: [],
    move(editor, by) {
      const { project, cursor } = editor.state.document;
      const [index, chosen] = pictureTrack(editor.state);
      const { source, fitted } = fittedSizeAt(chosen, project.format, cursor.playhead);
      const zoom = DEVICES.reduce((product, each) => product * settingOf(chosen, each, cursor.playhead).zoom, 1);
      const scale = (side: keyof Size): number => (device === 'projector' ? 1 : source[side] / fitted[side] / zoom);
      changeValues(editor, index, {
        [`${device}-x`]: (x) => x + by.x * scale('width'),
        [`${device}-y`]: (y) => y + by.y * scale('height'),
      });
    },
    resize: (editor, factor) =>
      changeValues(editor, pictureTrack(editor.state)[0], { [`${device}-zoom`]: (zoom) => zoom * factor }),
    selectNext(editor, step) {
      const { project, cursor } = editor.state.document;
      const [, chosen] = pictureTrack(editor.state);
      const now = settingOf(chosen, device, cursor.playhead);
      const distanceTo = (where: Justification): number => {
        const { x, y } = justifiedPosition(chosen, project.format, cursor.playhead, device, where, now.zoom);
        return Math.hypot(x - now.x, y - now.y);
      };
      const nearest = JUSTIFICATIONS.reduce((best, each) => (distanceTo(each) < distanceTo(best) ? each : best));
      return editor.run(`${device} ${cycled(JUSTIFICATIONS, nearest, step)}`);
    },
    remove: (editor) => editor.run(`${device} reset`),
    facts(state) {
      const [, chosen] = pictureTrack(state);
      const { width, height } = sizeOf(chosen, state.document.project.format);
      return [
        ...['x', 'y', 'zoom'].map((part) => factOf(state, part, parameterNamedOnTrack(chosen, `${device}-${part}`))),
        ['track', `${width}×${height}, ${chosen.fit}`],
      ];
    },
  };
}
