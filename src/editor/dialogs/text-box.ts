// Typing a text of several lines. Each key changes the project at once, so the monitor follows, and all the typing is one
// undo step.
import type { Key } from '../../terminal/keys.ts';
import { closeDialog, showDialog } from '../core/actions.ts';
import type { TextBox } from '../core/dialog-state.ts';
import type { Editor } from '../core/editor.ts';
import type { EditorState } from '../core/state.ts';
import { editField, lineOf, textOf } from '../core/text-field.ts';

export function textBox(
  { document }: EditorState,
  title: string,
  lines: readonly string[],
  lineFor: TextBox['lineFor'],
): TextBox {
  const { project, cursor, history } = document;
  return {
    kind: 'text',
    title,
    above: lines.slice(0, -1),
    field: lineOf(lines.at(-1) ?? ''),
    below: [],
    lineFor,
    since: { project, cursor, history },
  };
}

export function linesOf({ above, field, below }: TextBox): string[] {
  return [...above, textOf(field), ...below];
}

function movedToLine(box: TextBox, index: number): TextBox {
  const lines = linesOf(box);
  const line = lines[index];
  if (line === undefined) return box;
  const characters = [...line];
  const column = [...box.field.before].length;
  const field = { before: characters.slice(0, column).join(''), after: characters.slice(column).join('') };
  return { ...box, above: lines.slice(0, index), field, below: lines.slice(index + 1) };
}

/** Puts text at the cursor. Each line break in it starts a new line. */
function withInserted(box: TextBox, text: string): TextBox {
  const lines = (box.field.before + text).split(/\r\n?|\n/);
  return { ...box, above: [...box.above, ...lines.slice(0, -1)], field: { ...box.field, before: lines.at(-1) ?? '' } };
}

function afterKey(box: TextBox, key: Key): TextBox {
  const { above, field, below } = box;
  const [previous, next] = [above.at(-1), below[0]];
  if (key.plain === 'enter') return withInserted(box, '\n');
  if (key.plain === 'up' || key.plain === 'down') return movedToLine(box, above.length + (key.plain === 'up' ? -1 : 1));
  if (key.plain === 'backspace' && field.before === '' && previous !== undefined)
    return { ...box, above: above.slice(0, -1), field: { ...field, before: previous } };
  if (key.plain === 'delete' && field.after === '' && next !== undefined)
    return { ...box, field: { ...field, after: next }, below: below.slice(1) };
  return { ...box, field: editField(field, key) };
}

async function show(editor: Editor, before: TextBox, box: TextBox): Promise<void> {
  showDialog(editor, box);
  if (linesOf(box).join('\n') === linesOf(before).join('\n')) return;
  await editor.run(box.lineFor(linesOf(box)));
  editor.dispatch(
    { kind: 'merge-steps', name: `Typed the ${box.title}`, since: box.since },
    { view: { message: undefined } },
  );
}

export function pasteIntoTextBox(editor: Editor, box: TextBox, text: string): Promise<void> {
  return show(editor, box, withInserted(box, text.replace(/[^\P{Cc}\r\n]+/gu, ' ')));
}

export async function handleTextBoxKey(editor: Editor, box: TextBox, key: Key): Promise<void> {
  if (key.plain === 'tab') return closeDialog(editor);
  return show(editor, box, afterKey(box, key));
}
