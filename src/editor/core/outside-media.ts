// Looks up what a project needs from outside itself.
import type { ForeignFamily } from '../../effects/foreign.ts';
import { foreignEffects } from '../../formats/foreign-effects.ts';
import { resolveMedia } from '../../formats/resolve-media.ts';
import type { Editor } from './editor.ts';

/** Looks again for the project's media and nested projects. */
export async function resolveProjectMedia(editor: Editor): Promise<void> {
  const { project, file } = editor.state.document;
  const resolvedMedia = await resolveMedia(project, file, editor.engine);
  if (editor.state.document.project.media === project.media) editor.dispatch({ kind: 'resolve-media', resolvedMedia });
}

/** Makes FFmpeg's filters, the LADSPA plugins or both available as effects. */
export async function loadEffects(editor: Editor, ...families: readonly (ForeignFamily | undefined)[]): Promise<void> {
  const foreign = await foreignEffects(editor.engine, families);
  const { resolvedMedia } = editor.state.document;
  if (foreign.size !== resolvedMedia.foreign.size)
    editor.dispatch({ kind: 'resolve-media', resolvedMedia: { ...resolvedMedia, foreign } });
}
