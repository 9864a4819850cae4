import { quote } from '../base/command-line.ts';
import { Cancelled } from '../base/errors.ts';
import { text } from '../base/option-types.ts';
import { renderSourceOf } from '../editor/background/renders.ts';
import { parseCommand } from '../editor/commands/table.ts';
import type { Editor } from '../editor/core/editor.ts';
import { resolveProjectMedia } from '../editor/core/outside-media.ts';
import { isUnsaved } from '../editor/core/state.ts';
import type { Message } from '../editor/core/view-state.ts';
import { createEditor } from '../editor/create-editor.ts';
import { unsavedWorkWarnings } from '../editor/persistence/journal-key.ts';
import type { RenderSource } from '../render/options/requests.ts';
import type { Call } from './call.ts';
import { startEngine, withCall, withLibraryErrors } from './call.ts';
import { FILE } from './options.ts';
import type { ProjectWithSnapshot } from './project.ts';
import { SNAPSHOT } from './project.ts';
import type { ProjectDescription } from './project-description.ts';
import { describeProject } from './project-description.ts';
import { followEditor, openInEditor } from './screenless-editor.ts';
import type { ProjectOptions } from './types.ts';

export class EditedProject implements ProjectWithSnapshot {
  private readonly editor: Editor;
  private readonly printed: string[] = [];
  private lastCall: Promise<unknown> = Promise.resolve();

  private constructor(private readonly options: ProjectOptions) {
    const print = (...lines: readonly string[]): void => void this.printed.push(...lines);
    this.editor = createEditor({ engine: startEngine(options.inProcess), print });
  }

  static async open(file: string, options: ProjectOptions): Promise<EditedProject> {
    const project = new EditedProject(options);
    await project.inTurn(async (call) => {
      call.warn([...(await openInEditor(project.editor, file, call)), ...(await unsavedWorkWarnings(file))]);
    });
    return project;
  }

  get file(): string | undefined {
    return this.editor.state.document.file;
  }

  get isUnsaved(): boolean {
    return isUnsaved(this.editor.state);
  }

  run(...commands: readonly string[]): Promise<string[]> {
    return this.inTurn(async (call) => {
      // A typing mistake in a late command should not leave the early ones done.
      for (const line of commands) parseCommand(text('command').read(line, 'A command'));
      this.printed.length = 0;
      for (const line of commands) {
        if (call.signal.aborted) throw new Cancelled();
        await this.editor.run(line);
      }
      return this.printed.splice(0);
    });
  }

  save(file?: string, options?: { readonly overwrite?: boolean | undefined }): Promise<void> {
    return this.inTurn(() => {
      const name = file === undefined ? '' : quote(FILE.read(file, 'The name'));
      return this.editor.run(`save ${name}${options?.overwrite ? ' --overwrite' : ''}`);
    });
  }

  describe(): ProjectDescription {
    const { file = '', project, resolvedMedia } = this.editor.state.document;
    return describeProject(file, project, resolvedMedia, []);
  }

  [SNAPSHOT](): Promise<RenderSource> {
    return this.inTurn(async () => {
      await resolveProjectMedia(this.editor);
      return { ...renderSourceOf(this.editor.state), name: 'the project' };
    });
  }

  /** Runs `work` after the earlier calls, so that no two change the project at once. */
  private inTurn<T>(work: (call: Call) => Promise<T>): Promise<T> {
    const { editor } = this;
    const followed = (call: Call): Promise<T> =>
      followEditor(
        editor,
        call,
        (message) => this.forward(call, message),
        () => work(call),
      );
    const result = this.lastCall.then(() => withLibraryErrors(() => withCall(this.options, followed, editor.engine)));
    this.lastCall = result.catch(() => {});
    return result;
  }

  private forward(call: Call, { tone, text }: Message): void {
    if (tone === 'warning' || tone === 'error') call.warn([text]);
    else call.notify(this.options.onMessage, text);
  }
}
