import type { ReactElement } from 'react';
import type { FieldList } from '../../editor/core/dialog-state.ts';
import { textOf } from '../../editor/core/text-field.ts';
import { shownFields } from '../../editor/dialogs/form.ts';
import { Faint } from '../components/common/Label.tsx';
import { TextInput } from '../components/common/TextInput.tsx';
import { visibleItems, visibleRange } from '../scrolling.ts';
import { Choice } from './Choice.tsx';

interface FieldsProps {
  readonly form: FieldList;
  readonly width: number;
  /** How many fields can be seen at once. */
  readonly room: number;
}

/** The sentence about the chosen field, and a note for the border if more fields lie below. */
export function fieldNotesOf(form: FieldList, room: number): { about: string; more: string | undefined } {
  const fields = shownFields(form);
  const field = fields[form.chosen];
  return {
    about: field?.describe(textOf(field.value)) ?? '',
    more: visibleRange(fields.length, form.chosen, room).hasMore ? '↓ more' : undefined,
  };
}

/** The rows of a form. The chosen field has a cursor, or arrows if its value comes from a list. */
export function Fields({ form, width, room }: FieldsProps): ReactElement {
  const fields = shownFields(form);
  const labelWidth = Math.max(...fields.map(({ label }) => label.length)) + 2;
  return (
    <>
      {visibleItems(fields, form.chosen, room).items.map(
        ({ item: { label, value, choices, blank = 'as it is' }, index }) => {
          const text = textOf(value);
          const input = choices ? (
            `‹ ${text || blank} ›`
          ) : (
            <>
              {'  '}
              <TextInput field={value} room={width - labelWidth - 6} />
              {text === '' && <Faint>{blank}</Faint>}
            </>
          );
          return (
            <Choice key={index} index={index} chosen={form.chosen}>
              <Faint>{label.padEnd(labelWidth)}</Faint>
              {index === form.chosen ? input : `  ${text || blank}`}
            </Choice>
          );
        },
      )}
    </>
  );
}
