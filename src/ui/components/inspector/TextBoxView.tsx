import type { ReactElement } from 'react';
import type { TextBox } from '../../../editor/core/dialog-state.ts';
import { linesOf } from '../../../editor/dialogs/text-box.ts';
import type { Size } from '../../../project/types.ts';
import { visibleItems } from '../../scrolling.ts';
import { THEME } from '../../theme.ts';
import { Label } from '../common/Label.tsx';
import { Line } from '../common/Line.tsx';
import { TextInput } from '../common/TextInput.tsx';

/** The lines of a text that is being typed, scrolled so that the cursor's line is in view. */
export function TextBoxView({ box, width, height }: Size & { readonly box: TextBox }): ReactElement {
  const current = box.above.length;
  return (
    <>
      {visibleItems(linesOf(box), current, height).items.map(({ item, index }) => (
        <Line key={index} {...(index === current && { backgroundColor: THEME.raised })}>
          <Label color={THEME.faint}>{`${String(index + 1).padStart(2)} `}</Label>
          {index === current ? <TextInput field={box.field} room={width - 3} /> : item}
        </Line>
      ))}
    </>
  );
}
