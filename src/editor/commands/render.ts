import { basename } from 'node:path';
import { Cancelled, messageOf, UsageError, UserError } from '../../base/errors.ts';
import type { RenderRequest } from '../../render/job.ts';
import { RENDER_MODES } from '../../render/job.ts';
import { presetNames } from '../../render/presets.ts';
import { checkOutput, render } from '../../render/render.ts';
import { command, flag, option, optional } from '../command.ts';
import { askToOverwrite } from '../dialogs/question.ts';
import { openRenderDialog } from '../dialogs/render.ts';
import type { Editor } from '../editor.ts';
import { requestFor } from '../render-request.ts';
import { choice, path, text } from '../values.ts';

async function renderWithProgress(editor: Editor, request: RenderRequest): Promise<void> {
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  const title = basename(request.output);
  const engine = editor.session?.startEngine() ?? editor.engine;
  editor.update({ rendering: { title, cancel, fraction: 0, detail: '' } });
  try {
    const { summary, account, notices } = await render(engine, request, {
      signal: controller.signal,
      onProgress: (stage, progress) =>
        editor.update({ rendering: { title: stage === 'Rendering' ? title : stage, cancel, ...progress } }),
    });
    editor.say([`${summary}.`, ...account, ...notices].join(' '), 'success');
  } finally {
    if (engine !== editor.engine) engine.close();
    editor.update({ rendering: undefined });
  }
}

/** A script waits for its render; the editor goes on beside it, once the output is known to be writable. */
function start(editor: Editor, request: RenderRequest): Promise<void> | void {
  if (!editor.session) return renderWithProgress(editor, request);
  checkOutput(request);
  renderWithProgress(editor, request).catch((error: unknown) => {
    if (error instanceof Cancelled) editor.say('The render was cancelled; nothing was written.');
    else editor.say(messageOf(error), 'error');
  });
}

export const RENDER_COMMANDS = [
  command({
    name: 'render',
    help: 'Renders the whole project, or a range, to FILE. With no FILE, shows the render dialog.',
    parameters: {
      output: optional(path),
      preset: option(text('NAME', () => presetNames())),
      range: option(text('A-B|in-out|selection', () => ['in-out', 'selection'])),
      mode: option(choice(...RENDER_MODES)),
      noAudio: flag,
      noVideo: flag,
      noMetadata: flag,
      overwrite: flag,
    },
    async run(editor, { output, overwrite, ...wish }) {
      const { rendering } = editor.state;
      if (rendering) throw new UserError(`${rendering.title} is still rendering; wait for it, or use cancel.`);
      if (output === undefined && editor.session) return openRenderDialog(editor);
      if (output === undefined || output === '-') throw new UsageError('render needs a file name.');
      await editor.restock();
      const request = requestFor(editor.state, { ...wish, output });
      await askToOverwrite(editor, overwrite, (replace) => start(editor, { ...request, overwrite: replace }));
    },
  }),
  command({
    name: 'cancel',
    help: 'Stops the render, leaving no file; or else the making of proxies.',
    parameters: {},
    needsScreen: true,
    run(editor) {
      const activity = editor.state.rendering ?? editor.state.preparing;
      if (activity) activity.cancel();
      else editor.say('Nothing is rendering.');
    },
  }),
];
