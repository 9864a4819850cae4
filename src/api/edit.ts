// Runs a script of editor commands on a project, and then saves it.
import { existsSync } from 'node:fs';
import { join, parse, resolve } from 'node:path';
import { quote, splitComment } from '../base/command-line.ts';
import { atLine, Cancelled, UsageError, UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { meaningfulLines, readText } from '../base/input-file.ts';
import { fileOf } from '../base/media-name.ts';
import { isSameFile, unusedName } from '../base/output-file.ts';
import { parseCommand } from '../editor/commands/table.ts';
import { warn } from '../editor/core/actions.ts';
import type { Editor } from '../editor/core/editor.ts';
import { type EditorState, isUnsaved } from '../editor/core/state.ts';
import type { Message } from '../editor/core/view-state.ts';
import { createEditor } from '../editor/create-editor.ts';
import { unsavedWorkWarnings } from '../editor/persistence/journal-key.ts';
import { isProjectFile } from '../formats/project-files.ts';
import { refuseCycle } from '../formats/resolve-media.ts';
import { saveDocument } from '../project/file.ts';
import { isOwnProject, PROJECT_EXTENSION } from '../project/stored.ts';
import { withCall } from './call.ts';
import { followEditor, openInEditor } from './screenless-editor.ts';
import type { CallOptions } from './types.ts';

export interface EditOptions extends CallOptions {
  /** A file of commands, which run first. */
  readonly script?: string | undefined;
  readonly commands: readonly string[];
  /** Called with the lines that a command prints. */
  readonly print: (...lines: readonly string[]) => void;
  /** Called with what each command says that it has done. */
  readonly onMessage: (message: string) => void;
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

function linesOf({ script, commands }: EditOptions): ScriptLine[] {
  const name = script === undefined || script === '-' ? 'standard input' : shortPath(script);
  const scripted = (script === undefined ? [] : meaningfulLines(readText(script))).map(({ number, text }) => ({
    line: splitComment(text).command,
    locateError: (error: unknown) => atLine(name, number, error),
  }));
  const isAlone = scripted.length + commands.length === 1;
  const given = commands.map((line, index) => ({
    line,
    locateError: (error: unknown) =>
      isAlone ? error : reworded(error, (message) => `Command ${index + 1}: ${message}`),
  }));
  return [...scripted, ...given];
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

/** Another editor's file may hold more than cutty can write back, so it is never replaced. */
async function saveBeside(editor: Editor, named: string): Promise<void> {
  const { dir, name } = parse(fileOf(named));
  const { exported, project, file } = editor.state.document;
  if (isUnsaved(editor.state) && exported !== project)
    await editor.run(`save ${quote(file ?? unusedName(join(dir, name), 'cutty'))}`);
}

async function forEachLine(lines: readonly ScriptLine[], action: (line: string) => unknown): Promise<void> {
  for (const { line, locateError } of lines) {
    try {
      await action(line);
    } catch (error) {
      throw locateError(error);
    }
  }
}

/** Runs the commands, and saves the project only if all of them succeed. */
export async function edit(file: string, options: EditOptions): Promise<void> {
  if (!isProjectFile(file)) {
    throw new UsageError(
      `${file} is not a project; name a ${PROJECT_EXTENSION} file, and bring media in with -c "load FILE".`,
    );
  }
  const lines = linesOf(options);
  await forEachLine(lines, parseCommand);

  await withCall(options, (call) => {
    const editor = createEditor({ engine: call.engine, print: options.print });
    const forward = ({ tone, text }: Message): void =>
      tone === 'warning' ? call.warn([text]) : call.notify(options.onMessage, text);
    return followEditor(editor, call, forward, async () => {
      const existed = existsSync(file);
      warn(editor, await openInEditor(editor, file, call));
      call.warn(await unsavedWorkWarnings(file));
      const before = editor.state;
      await forEachLine(lines, (line) => editor.run(line)).catch((error: unknown) => {
        throw isUnsaved(editor.state) ? reworded(error, (message) => `${message} The changes were not saved.`) : error;
      });
      while (editor.state.document.outer) await editor.run('close-nested');
      await (isOwnProject(file) ? saveAtEnd(editor, file, before, existed) : saveBeside(editor, file));
    });
  });
}
