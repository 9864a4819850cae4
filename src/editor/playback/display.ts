// Full screen on an attached display, which follows the monitor that has the focus.
import { Cancelled, UsageError } from '../../base/errors.ts';
import type { DisplayOptions } from '../../engine/types.ts';
import type { Editor } from '../core/editor.ts';
import type { EditorState } from '../core/state.ts';
import { focusedSource } from '../core/state.ts';
import { Preview } from './preview.ts';
import { steppedFrameOf } from './stepping.ts';

export function displayOptionsOf(
  { view: { preferences } }: EditorState,
  given: { [Part in keyof DisplayOptions]?: DisplayOptions[Part] | undefined },
): DisplayOptions {
  const part = (name: 'device' | 'monitor' | 'mode'): string =>
    (given[name] ?? preferences[`display-${name}`]).replace(/^auto$/, '');
  const device = part('device');
  const defaultOutput = (device || process.env.DISPLAY)?.includes(':') ? 'x11' : 'drm';
  const output = given.output ?? (preferences.display === 'auto' ? defaultOutput : preferences.display);
  if (output === 'x11' && given.mode)
    throw new UsageError('An X display keeps its own mode; a mode can be chosen only with drm.');
  return { output, device, monitor: part('monitor'), mode: part('mode') };
}

/** Resolves once the display is open. `onClosed` gets the error if the display closes by failing. */
export async function openDisplay(
  editor: Editor,
  options: DisplayOptions,
  onClosed: (failure?: unknown) => void,
): Promise<void> {
  await editor.state.transport.display?.close();
  const name = await editor.engine.run('openDisplay', options);
  const controller = new AbortController();
  let reportedError: string | undefined;
  const preview: Preview = new Preview(editor.engine, () => {
    if (preview.error && preview.error !== reportedError) editor.say(preview.error, 'error');
    reportedError = preview.error;
  });
  const follow = (): void => {
    const { resolvedMedia } = editor.state.document;
    const { playback } = editor.state.transport;
    const { proxies } = editor.state.tasks;
    const { project, cursor } = focusedSource(editor.state);
    const moment = { time: cursor.playhead, frameStart: steppedFrameOf(editor.state) };
    preview.follow({ project, resolvedMedia, proxies, ...moment, speed: playback?.speed ?? 0, isThumbnail: false });
  };
  const isBusy = (): boolean => preview.busy;
  const unsubscribe = editor.subscribe(follow);
  editor.previewChecks.add(isBusy);
  const whenClosed = editor.engine
    .run('holdDisplay', null, { signal: controller.signal })
    .catch((error: unknown) => (error instanceof Cancelled ? undefined : error))
    .then((failure) => {
      unsubscribe();
      editor.previewChecks.delete(isBusy);
      preview.follow(undefined);
      editor.update({ transport: { display: undefined } });
      onClosed(failure);
    });
  const close = (): Promise<void> => {
    controller.abort();
    return whenClosed;
  };
  editor.update({ transport: { display: { name, close } } });
}
