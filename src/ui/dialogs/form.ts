import { shownFields } from '../../editor/dialogs/form.ts';
import { textOf } from '../../editor/dialogs/text-field.ts';
import type { Form } from '../../editor/dialogs/types.ts';
import type { Size } from '../../project/types.ts';
import { FOOTER_ROWS } from '../layout.ts';
import { rowOf, windowAround, wrap } from '../rows.ts';
import { FAINT } from '../theme.ts';
import type { DialogContent } from './content.ts';
import { choiceRow, framed, innerWidth, valueSpans } from './content.ts';

export function formContent(form: Form, screen: Size): DialogContent {
  const { title, chosen } = form;
  const fields = shownFields(form);
  const width = innerWidth(screen, 62);
  const labelWidth = Math.max(...fields.map(({ label }) => label.length)) + 2;
  const room = screen.height - FOOTER_ROWS - 7;
  const first = windowAround(chosen, fields.length, room);
  const rows = fields
    .map(({ label, value, choices }, index) =>
      choiceRow(width, index, chosen, [
        [label.padEnd(labelWidth), FAINT],
        ...valueSpans(
          textOf(value) || 'as it is',
          choices ? undefined : value,
          index === chosen,
          width - labelWidth - 6,
        ),
      ]),
    )
    .slice(first, first + room);
  const field = fields[chosen];
  const [about = '', more = ''] = wrap(field?.describe(textOf(field.value)) ?? '', width - 5);
  const footnote = [about, more].map((line) => rowOf(width, [[`   ${line}`, FAINT]]));
  return framed(
    screen,
    title,
    [rowOf(width), ...rows, rowOf(width), ...footnote],
    first + room < fields.length ? '↓ more' : '',
  );
}
