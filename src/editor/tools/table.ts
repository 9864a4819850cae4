import type { EditorState } from '../core/state.ts';
import type { ToolName } from '../core/view-state.ts';
import { CLIP_TOOL } from './clip.ts';
import { CROP_TOOL } from './crop.ts';
import { CURVE_TOOL } from './curve.ts';
import { deviceTool } from './devices.ts';
import { EFFECT_TOOL } from './effect.ts';
import { EYEDROPPER_TOOL } from './eyedropper.ts';
import { INSPECTOR_TOOL } from './inspector.ts';
import { MASK_TOOL } from './mask.ts';
import type { Tool } from './tool.ts';

export const TOOLS: Readonly<Record<ToolName, Tool>> = {
  camera: deviceTool('camera'),
  projector: deviceTool('projector'),
  crop: CROP_TOOL,
  mask: MASK_TOOL,
  eyedropper: EYEDROPPER_TOOL,
  curve: CURVE_TOOL,
  effect: EFFECT_TOOL,
  inspector: INSPECTOR_TOOL,
  clip: CLIP_TOOL,
};

/** The open tool, for as long as the timeline has the focus and a track that it can work on. */
export function activeTool({ document: { project }, view }: EditorState): ToolName | undefined {
  const { focus, track, adjustment } = view;
  const { active } = view.tools;
  const suits =
    active === 'effect'
      ? project.tracks[track]?.effects.length
      : project.tracks.some(
          (each, index) =>
            active === 'curve' || active === 'inspector' || (each.kind === 'video' && (each.arm || index === track)),
        );
  return suits && focus === 'timeline' && !adjustment ? active : undefined;
}
