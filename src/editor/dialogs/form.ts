// The values and the keys of any form. forms.ts defines particular forms.
import type { Key } from '../../terminal/keys.ts';
import { closeDialog, showDialog } from '../core/actions.ts';
import type { Field, FieldList, Form } from '../core/dialog-state.ts';
import type { Editor } from '../core/editor.ts';
import { editField, lineOf, textOf } from '../core/text-field.ts';
import { cycled, movedInForm } from './list.ts';

export function valuesOf({ fields }: FieldList): Record<string, string> {
  return Object.fromEntries(fields.map(({ name, value }) => [name, textOf(value)]));
}

/** The fields that are shown. The form's `chosen` is an index into these. */
export function shownFields(form: FieldList): Field[] {
  return form.fields.filter(({ shown }) => shown?.(valuesOf(form)) ?? true);
}

export function withValues<List extends FieldList>(form: List, values: Readonly<Record<string, string>>): List {
  return {
    ...form,
    fields: form.fields.map((each) =>
      each.name in values ? { ...each, value: lineOf(values[each.name] ?? '') } : each,
    ),
  };
}

/** The form after a key press, which either chooses another field or changes the chosen one. */
export function afterKey<List extends FieldList>(form: List, key: Key): List {
  const field = shownFields(form)[form.chosen];
  const chosen = movedInForm(form.chosen, shownFields(form).length, key);
  if (chosen !== undefined || !field) return { ...form, chosen: chosen ?? 0 };
  const step = { left: -1, right: 1, space: 1 }[key.plain] ?? 0;
  const value = field.choices ? lineOf(cycled(field.choices, textOf(field.value), step)) : editField(field.value, key);
  const derived = (textOf(value) !== textOf(field.value) && field.derive?.(textOf(value))) || {};
  return withValues(
    { ...form, fields: form.fields.map((each) => (each === field ? { ...each, value } : each)) },
    derived,
  );
}

export async function handleFormKey(editor: Editor, form: Form, key: Key): Promise<void> {
  if (key.plain === 'enter') {
    for (const line of form.linesFor(valuesOf(form), editor.state.view.preferences)) await editor.run(line);
    if (editor.state.view.dialog === form) closeDialog(editor);
    return;
  }
  const next = afterKey(form, key);
  showDialog(editor, next);
  const isCommitted = next.chosen !== form.chosen || shownFields(form)[form.chosen]?.choices;
  if (form.live && isCommitted)
    for (const line of form.linesFor(valuesOf(next), editor.state.view.preferences)) await editor.run(line);
}
