import type { ReactElement } from 'react';
import { SWATCH } from '../../../terminal/appearance.ts';
import { Label } from './Label.tsx';

/** A patch of a colour, given as #rrggbb or #rrggbbaa. The light theme leaves it as it is. */
export function Swatch({ colour, width = 2 }: { readonly colour: string; readonly width?: number }): ReactElement {
  const opaque = colour.slice(0, 7);
  return (
    <Label color={opaque} backgroundColor={opaque}>
      {SWATCH.repeat(width)}
    </Label>
  );
}
