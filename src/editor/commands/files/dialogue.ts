// Speaks a dialogue script with espeak-ng, and rebuilds the timeline from the script.
import { basename, resolve } from 'node:path';
import { UserError } from '../../../base/errors.ts';
import { openProject } from '../../../formats/open.ts';
import { isDialogue } from '../../../formats/project-files.ts';
import { warn, whileLoading } from '../../core/actions.ts';
import type { Editor } from '../../core/editor.ts';
import { resolveProjectMedia } from '../../core/outside-media.ts';
import { rememberProject } from '../../persistence/open-document.ts';
import { cursorAt } from '../arguments/targets.ts';
import { path } from '../arguments/values.ts';
import { command, optional } from '../command.ts';

/** The script that the user has told each editor to speak. Its later changes are spoken too. */
const spokenScripts = new WeakMap<Editor, string>();

/** Makes the timeline again from the dialogue script that is open. */
export async function rebuildFromScript(editor: Editor, script: string): Promise<void> {
  const isStillOpen = rememberProject(editor);
  const maySpeak = spokenScripts.get(editor) === script;
  const { document, warnings } = await whileLoading(editor, 'Reading the script', (task) =>
    openProject(script, editor.engine, { ...task, maySpeak }),
  );
  if (!isStillOpen()) return;
  const { project } = document;
  editor.edit(`Rebuilt from ${basename(script)}`, project, cursorAt(project, editor.state.document.cursor.playhead));
  await resolveProjectMedia(editor);
  warn(editor, warnings);
}

export const SPEAK_COMMAND = command({
  name: 'speak',
  help: 'Runs espeak-ng to give the open dialogue script its voices, now and whenever the script changes. With a FILE, speaks that script for a later load.',
  parameters: { file: optional(path) },
  async run(editor, { file }) {
    const { imported } = editor.state.document;
    const script = file === undefined ? imported : resolve(file);
    if (script === undefined || !isDialogue(script))
      throw new UserError('speak needs a dialogue script; open a .dialogue file, or name one.');
    if (script === imported) {
      spokenScripts.set(editor, script);
      return rebuildFromScript(editor, script);
    }
    await whileLoading(editor, 'Speaking', (task) => openProject(script, editor.engine, { ...task, maySpeak: true }));
    editor.say(`Spoke ${basename(script)}; load now brings its voices.`);
  },
});
