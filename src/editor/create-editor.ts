import { execute } from './commands/table.ts';
import type { Editor } from './core/editor.ts';
import type { EditorServices } from './core/store.ts';
import { EditorStore } from './core/store.ts';

/** An editor on an empty project, which knows every command. */
export function createEditor(services: Omit<EditorServices, 'execute'>): Editor {
  return new EditorStore({ ...services, execute });
}
