// Loads the result of a render or a recording into the project that asked for it.
import { quote } from '../../base/command-line.ts';
import { shortPath } from '../../base/folders.ts';
import { joinWords } from '../../base/words.ts';
import type { InsertStrategy } from '../../editing/insert-media.ts';
import type { Editor } from '../core/editor.ts';
import { rememberProject } from '../persistence/open-document.ts';

export type Insertion = (files: readonly string[]) => Promise<void>;

/** Call this when the work starts, and its result when the work has ended and its outcome has been shown. */
export function prepareInsertion(editor: Editor, strategy: InsertStrategy): Insertion {
  const isStillOpen = rememberProject(editor);
  return async (files) => {
    const { message } = editor.state.view;
    if (!isStillOpen()) {
      const names = joinWords(files.map(shortPath), 'and');
      const warning = `Did not insert ${names}, because another project is open now; add it with load.`;
      return editor.say([message?.text, warning].filter(Boolean).join(' '), 'warning');
    }
    await editor.run(`load --as ${strategy} ${files.map(quote).join(' ')}`);
    if (message) editor.say(`${message.text} ${editor.state.view.message?.text}.`, message.tone);
  };
}
