import type { Key } from '../../terminal/keys.ts';
import type { Editor } from '../editor.ts';
import { cycled, movedInForm } from './list.ts';
import { editField, lineOf, textOf } from './text-field.ts';
import type { Field, Form } from './types.ts';

function valuesOf({ fields }: Form): Record<string, string> {
  return Object.fromEntries(fields.map(({ name, value }) => [name, textOf(value)]));
}

/** What `chosen` counts. */
export function shownFields(form: Form): Field[] {
  return form.fields.filter(({ shown }) => shown?.(valuesOf(form)) ?? true);
}

function withChange(form: Form, key: Key): Form {
  const field = shownFields(form)[form.chosen];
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
  if (key.plain === 'enter') {
    for (const line of form.linesFor(valuesOf(form), editor.state)) await editor.run(line);
    if (editor.state.dialog === form) editor.update({ dialog: undefined });
    return;
  }
  const chosen = movedInForm(form.chosen, shownFields(form).length, key);
  const next = chosen === undefined ? withChange(form, key) : { ...form, chosen };
  editor.update({ dialog: next });
  const settled = chosen !== undefined || shownFields(form)[form.chosen]?.choices;
  if (form.live && settled) for (const line of form.linesFor(valuesOf(next), editor.state)) await editor.run(line);
}
