import { existsSync } from 'node:fs';
import { join, parse, resolve } from 'node:path';
import { quote, splitComment } from '../base/command-line.ts';
import { atLine, Cancelled, UsageError, UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { meaningfulLines, readText } from '../base/input-file.ts';
import { fileOf } from '../base/media-name.ts';
import { isSameFile, unusedName } from '../base/output-file.ts';
import { commandSections } from '../editor/commands/help.ts';
import { parseCommand } from '../editor/commands/table.ts';
import type { Editor } from '../editor/core/editor.ts';
import { type EditorState, isUnsaved } from '../editor/core/state.ts';
import { createEditor } from '../editor/create-editor.ts';
import { unsavedWorkWarnings } from '../editor/persistence/journal-key.ts';
import { openDocument } from '../editor/persistence/open-document.ts';
import { LocalEngine } from '../engine/local.ts';
import { openProject } from '../formats/open.ts';
import { isProjectFile } from '../formats/project-files.ts';
import { refuseCycle } from '../formats/resolve-media.ts';
import { documentOf, EMPTY_PROJECT, NO_RESOLVED_MEDIA } from '../project/defaults.ts';
import { saveDocument } from '../project/file.ts';
import { isOwnProject, PROJECT_EXTENSION } from '../project/stored.ts';
import { print, type Status, withStatus } from './console.ts';

interface EditOptions {
  readonly command?: readonly string[];
  readonly script?: string;
  readonly list?: boolean;
}

interface ScriptLine {
  readonly line: string;
  /** Adds the line's file and number to an error. */
  readonly locateError: (error: unknown) => unknown;
}

/** Changes an error's message but keeps its class, which decides the exit code. */
function reworded(error: unknown, change: (message: string) => string): unknown {
  if (error instanceof UserError && !(error instanceof Cancelled)) error.message = change(error.message);
  return error;
}

function linesOf({ script, command = [] }: EditOptions): ScriptLine[] {
  const name = script === undefined || script === '-' ? 'standard input' : shortPath(script);
  const scripted = (script === undefined ? [] : meaningfulLines(readText(script))).map(({ number, text }) => ({
    line: splitComment(text).command,
    locateError: (error: unknown) => atLine(name, number, error),
  }));
  const isAlone = scripted.length + command.length === 1;
  const given = command.map((line, index) => ({
    line,
    locateError: (error: unknown) =>
      isAlone ? error : reworded(error, (message) => `Command ${index + 1}: ${message}`),
  }));
  return [...scripted, ...given];
}

function forwardMessages(status: Status, editor: Editor): void {
  editor.subscribe((previous) => {
    const { message } = editor.state.view;
    const { loading, rendering } = editor.state.tasks;
    const activity = rendering ?? loading;
    if (activity?.fraction) status.show(activity.title, activity);
    if (!message || message === previous.view.message) return;
    if (message.tone === 'warning') status.warn([message.text]);
    else status.tell(message.text);
  });
  status.signal.addEventListener('abort', () => (editor.state.tasks.rendering ?? editor.state.tasks.loading)?.cancel());
}

/** Saves to the file that the script last saved to, or else to the one named. No other file is ever replaced. */
async function saveAtEnd(editor: Editor, named: string, before: EditorState, existed: boolean): Promise<void> {
  const { state } = editor;
  const { file } = state.document;
  const isElsewhere = file !== undefined && file !== resolve(named) && !isSameFile(file, named);
  if (isElsewhere && state.document.wasSaved) {
    if (isUnsaved(state)) await editor.run('save');
    return;
  }
  // The script may open another project as a template for a new file, but never to replace an existing one.
  if (isElsewhere && existed) {
    if (!isUnsaved(state)) return;
    throw new UserError(
      `The script opened ${shortPath(file)} and changed it, so nothing was saved. End with "save" to write ${shortPath(file)}, or with "save ${named} --overwrite".`,
    );
  }
  if (existed && state.document.project === before.document.project && state.document.cursor === before.document.cursor)
    return;
  await refuseCycle(state.document.project, named);
  saveDocument(
    named,
    state.document,
    (file === undefined || isElsewhere ? before.document.stamp : state.document.stamp) ?? false,
  );
}

/** Runs the commands, and saves the project only if all of them succeed. */
export async function edit(file: string | undefined, options: EditOptions): Promise<void> {
  if (options.list) {
    return print(
      ...commandSections(false).flatMap(({ title, rows }) => [
        title,
        ...rows.flatMap(({ term, meaning }) => [`  ${term}`, `      ${meaning}`]),
        '',
      ]),
    );
  }
  if (file === undefined) throw new UsageError('Name the project to edit; see cutty edit --help.');
  if (!isProjectFile(file)) {
    throw new UsageError(
      `${file} is not a project; name a ${PROJECT_EXTENSION} file, and bring media in with -c "load FILE".`,
    );
  }
  const lines = linesOf(options);
  const eachLine = async (action: (line: string) => unknown): Promise<void> => {
    for (const { line, locateError } of lines) {
      try {
        await action(line);
      } catch (error) {
        throw locateError(error);
      }
    }
  };
  await eachLine(parseCommand);

  await withStatus(async (status) => {
    const editor = createEditor({ engine: new LocalEngine(), print });
    forwardMessages(status, editor);
    const isOwn = isOwnProject(file);
    const existed = !isOwn || existsSync(file);
    if (existed) await openDocument(editor, await openProject(file, editor.engine, status.watch('Indexing')));
    else
      await openDocument(editor, {
        document: documentOf(EMPTY_PROJECT),
        resolvedMedia: NO_RESOLVED_MEDIA,
        file: resolve(file),
        warnings: [],
      });
    status.warn(await unsavedWorkWarnings(file));
    const before = editor.state;
    await eachLine((line) => editor.run(line)).catch((error: unknown) => {
      throw isUnsaved(editor.state) ? reworded(error, (message) => `${message} The changes were not saved.`) : error;
    });
    if (!isOwn) {
      // Another editor's file may hold more than cutty can write back, so it is never replaced.
      const { dir, name } = parse(fileOf(file));
      if (isUnsaved(editor.state) && editor.state.document.exported !== editor.state.document.project)
        await editor.run(`save ${quote(editor.state.document.file ?? unusedName(join(dir, name), 'cutty'))}`);
      return;
    }
    await saveAtEnd(editor, file, before, existed);
  });
}
