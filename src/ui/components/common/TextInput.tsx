import type { ReactElement } from 'react';
import { printable } from '../../../base/words.ts';
import type { TextField } from '../../../editor/core/text-field.ts';
import { columnsOf, truncate } from '../../../terminal/cell-text.ts';
import { THEME } from '../../theme.ts';
import { Label } from './Label.tsx';

/** A text field and its cursor, scrolled so that the cursor lies within `room` columns. */
export function TextInput({ field, room }: { readonly field: TextField; readonly room: number }): ReactElement {
  const [underCursor = ' ', ...rest] = columnsOf(printable(field.after));
  return (
    <Label color={THEME.bright}>
      {truncate(printable(field.before), room - 2, 'end')}
      <Label color={THEME.background} backgroundColor={THEME.bright}>
        {underCursor}
      </Label>
      {rest.join('')}
    </Label>
  );
}
