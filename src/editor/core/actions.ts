// The usual changes of the view, the transport and the tasks.
import type { TaskOptions } from '../../engine/types.ts';
import { progressMeter } from '../../render/progress.ts';
import type { Dialog } from './dialog-state.ts';
import type { Editor } from './editor.ts';
import type { Focus, ResourceTab, ViewState } from './view-state.ts';
import type { Viewport } from './viewport.ts';

/** Warnings that are longer than this together are shown in a dialog. */
const MAX_MESSAGE_LENGTH = 280;

/** Shows a dialog, or a new state of the open one. Playback goes on. */
export function showDialog(editor: Editor, dialog: Dialog | undefined): void {
  editor.update({ view: { dialog } });
}

/** Shows a dialog that needs the user's attention, and so stops playback. */
export function openDialog(editor: Editor, dialog: Dialog): void {
  editor.update({ view: { dialog }, transport: { playback: undefined } });
}

export function closeDialog(editor: Editor): void {
  showDialog(editor, undefined);
}

export function stopPlayback(editor: Editor): void {
  editor.update({ transport: { playback: undefined } });
}

/** Playback belongs to the monitor that has the focus, so it stops. */
export function setFocus(editor: Editor, focus: Focus, others: Partial<ViewState> = {}): void {
  editor.update({ view: { focus, ...others }, transport: { playback: undefined } });
}

export function chooseTrack(editor: Editor, track: number): void {
  editor.update({ view: { track } });
}

/** Chooses a row in a tab of the resources. */
export function chooseResource(editor: Editor, tab: ResourceTab, resource: number): void {
  editor.update({ view: { tab, resource } });
}

/** Keeps the open trim or move as it is, so that the keys no longer adjust it. */
export function endAdjustment(editor: Editor): void {
  editor.update({ view: { adjustment: undefined } });
}

export function setViewport(editor: Editor, viewport: Viewport): void {
  editor.update({ view: { viewport } });
}

/** Shows the warnings, and keeps them for the command `notes`. */
export function warn(editor: Editor, warnings: readonly string[]): void {
  if (warnings.length === 0) return;
  const text = warnings.join(' ');
  editor.update({ view: { notes: warnings } });
  if (!editor.session) {
    for (const warning of warnings) editor.say(warning, 'warning');
  } else if (text.length <= MAX_MESSAGE_LENGTH || editor.state.view.isPlayer) {
    editor.say(text, 'warning');
  } else {
    showDialog(editor, { kind: 'help', page: 'notes', scroll: 0 });
    editor.say('The command notes shows these again.', 'warning');
  }
}

/** Shows the progress of `work`, once it reports any, and lets the user cancel it. */
export async function whileLoading<T>(
  editor: Editor,
  title: string,
  work: (options: TaskOptions) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  editor.update({ tasks: { loading: { title, cancel, fraction: 0, detail: '' } } });
  try {
    const onProgress = progressMeter((progress) =>
      editor.update({ tasks: { loading: { title, cancel, ...progress } } }),
    );
    return await work({ signal: controller.signal, onProgress });
  } finally {
    editor.update({ tasks: { loading: undefined } });
  }
}

export function isPreviewBusy({ previewChecks }: Editor): boolean {
  return [...previewChecks].some((isBusy) => isBusy());
}
