import { shownFields } from '../../../editor/dialogs/form.ts';
import { textOf } from '../../../editor/dialogs/text-field.ts';
import type { FieldList, Form } from '../../../editor/dialogs/types.ts';
import type { Size } from '../../../project/types.ts';
import { FOOTER_ROWS } from '../layout.ts';
import type { Row, Span } from '../rows.ts';
import { rowOf, windowAround, wrap } from '../rows.ts';
import { FAINT } from '../theme.ts';
import type { DialogContent } from './content.ts';
import { choiceRow, framed, innerWidth, valueSpans } from './content.ts';

/** The fields that fit in `room` rows, and a note on the chosen one. */
export function fieldRows(
  form: FieldList,
  width: number,
  room: number,
): { rows: Row[]; footnote: string[]; more: string } {
  const { chosen } = form;
  const fields = shownFields(form);
  const labelWidth = Math.max(...fields.map(({ label }) => label.length)) + 2;
  const first = windowAround(chosen, fields.length, room);
  const rows = fields.slice(first, first + room).map(({ label, value, choices, blank = 'as it is' }, offset) => {
    const isChosen = first + offset === chosen;
    const spans = valueSpans(textOf(value) || blank, choices ? undefined : value, isChosen, width - labelWidth - 6);
    const hint: Span[] = isChosen && !choices && textOf(value) === '' ? [[blank, FAINT]] : [];
    return choiceRow(width, first + offset, chosen, [[label.padEnd(labelWidth), FAINT], ...spans, ...hint]);
  });
  const field = fields[chosen];
  return {
    rows,
    footnote: wrap(field?.describe(textOf(field.value)) ?? '', width - 5),
    more: first + room < fields.length ? '↓ more' : '',
  };
}

export function formContent(form: Form, screen: Size): DialogContent {
  const width = innerWidth(screen, 62);
  const {
    rows,
    footnote: [about = '', second = ''],
    more,
  } = fieldRows(form, width, screen.height - FOOTER_ROWS - 7);
  const footnote = [about, second].map((line) => rowOf(width, [[`   ${line}`, FAINT]]));
  return framed(screen, form.title, [rowOf(width), ...rows, rowOf(width), ...footnote], more);
}
