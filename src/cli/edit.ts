import { edit as editProject } from '../api/edit.ts';
import { UsageError } from '../base/errors.ts';
import { commandSections } from '../editor/commands/help.ts';
import { print, withStatus } from './console.ts';
import { callOptionsOf } from './library.ts';

interface EditOptions {
  readonly command?: readonly string[];
  readonly script?: string;
  readonly list?: boolean;
}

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
  await withStatus((status) =>
    editProject(file, {
      ...callOptionsOf(status),
      // Most commands end at once, and a bar for each would only flicker.
      onProgress: (progress) => progress.fraction > 0 && status.show(progress.title, progress),
      script: options.script,
      commands: options.command ?? [],
      print,
      onMessage: (message) => status.tell(message),
    }),
  );
}
