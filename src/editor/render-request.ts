import type { RENDER_MODES, RenderRequest } from '../render/job.ts';
import { treatmentFor } from '../render/job.ts';
import { choosePreset } from '../render/presets.ts';
import { rangeToRender } from '../render/range.ts';
import type { EditorState } from './state.ts';

/** A render as the command and the dialog put it. */
export interface RenderWish {
  readonly output: string;
  readonly preset: string | undefined;
  readonly range: string | undefined;
  readonly mode: (typeof RENDER_MODES)[number] | undefined;
  readonly noAudio: boolean;
  readonly noVideo: boolean;
  readonly noMetadata: boolean;
}

export function requestFor(state: EditorState, wish: RenderWish): RenderRequest {
  return {
    project: state.project,
    shelf: state.shelf,
    protectedFiles: state.file === undefined ? [] : [state.file],
    range: rangeToRender(state, wish.range, 'the timeline'),
    output: wish.output,
    preset: choosePreset(wish),
    treatment: treatmentFor(wish.mode, wish.preset),
    video: !wish.noVideo,
    audio: !wish.noAudio,
    metadata: !wish.noMetadata,
    overwrite: false,
  };
}
