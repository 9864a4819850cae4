// Reads media again after it has changed on disk.

import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../../base/errors.ts';
import { replaceMedia } from '../../editing/resources.ts';
import { mediaAt } from '../../formats/open.ts';
import { checkMedia } from '../../formats/sequence.ts';
import { overrunWarnings } from '../../plan/overruns.ts';
import type { Media } from '../../project/types.ts';
import type { Flicks } from '../../time/flicks.ts';
import { warn } from '../core/actions.ts';
import type { Editor } from '../core/editor.ts';
import { resolveProjectMedia } from '../core/outside-media.ts';

/** Reloading is not an edit, so it makes no undo step and leaves a saved project saved. */
export async function reloadMedia(editor: Editor, paths: readonly string[]): Promise<void> {
  const errors: string[] = [];
  for (const previous of editor.state.document.project.media.filter(({ path }) => paths.includes(path))) {
    try {
      checkMedia(previous.path);
    } catch {
      continue;
    }
    try {
      const media = await mediaAt(editor.engine, previous.path, previous);
      const { project } = editor.state.document;
      if (
        media.path !== previous.path ||
        isDeepStrictEqual({ ...media, folder: previous.folder }, { ...previous, folder: previous.folder }) ||
        !project.media.includes(previous)
      )
        continue;
      editor.dispatch({ kind: 'reload-media', project: replaceMedia(project, previous.path, media) });
    } catch (error) {
      errors.push(messageOf(error));
    }
  }
  const without = <T>(byStream: ReadonlyMap<string, T>): Map<string, T> =>
    new Map([...byStream].filter(([key]) => !paths.includes(key.slice(key.indexOf(':') + 1))));
  const { waveforms, iFrames } = editor.state.tasks;
  editor.update({ tasks: { waveforms: without(waveforms), iFrames: without(iFrames) } });
  await resolveProjectMedia(editor);
  const durationOf = ({ path, duration }: Media): Flicks | undefined => (paths.includes(path) ? duration : undefined);
  warn(editor, [...errors, ...overrunWarnings(editor.state.document.project, { durationOf })]);
}
