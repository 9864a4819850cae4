import type { Key } from '../../terminal/keys.ts';
import type { Editor } from '../editor.ts';
import { cycled, movedInForm } from './list.ts';
import { editField, lineOf, textOf } from './text-field.ts';
import type { Form } from './types.ts';

function withChange(form: Form, key: Key): Form {
  const field = form.fields[form.chosen];
  if (!field) return form;
  const step = { left: -1, right: 1, space: 1 }[key.plain] ?? 0;
  const value = field.choices ? lineOf(cycled(field.choices, textOf(field.value), step)) : editField(field.value, key);
  const derived = (textOf(value) !== textOf(field.value) && field.derive?.(textOf(value))) || {};
  const fields = form.fields.map((each) =>
    each === field
      ? { ...each, value }
      : each.name in derived
        ? { ...each, value: lineOf(derived[each.name] ?? '') }
        : each,
  );
  return { ...form, fields };
}

export async function handleFormKey(editor: Editor, form: Form, key: Key): Promise<void> {
  const valuesOf = ({ fields }: Form): Record<string, string> =>
    Object.fromEntries(fields.map(({ name, value }) => [name, textOf(value)]));
  if (key.plain === 'enter') {
    for (const line of form.linesFor(valuesOf(form), editor.state)) await editor.run(line);
    if (editor.state.dialog === form) editor.update({ dialog: undefined });
    return;
  }
  const chosen = movedInForm(form.chosen, form.fields.length, key);
  const next = chosen === undefined ? withChange(form, key) : { ...form, chosen };
  editor.update({ dialog: next });
  const settled = chosen !== undefined || form.fields[form.chosen]?.choices;
  if (form.live && settled) for (const line of form.linesFor(valuesOf(next), editor.state)) await editor.run(line);
}
