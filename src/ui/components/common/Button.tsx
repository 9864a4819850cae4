import type { ComponentProps, ReactElement } from 'react';
import type { MouseTarget } from '../../mouse/types.ts';
import { Area } from './Area.tsx';
import { Label } from './Label.tsx';

/** A piece of text that answers the mouse. */
export function Button({
  mouse,
  ...text
}: ComponentProps<typeof Label> & { readonly mouse: MouseTarget | undefined }): ReactElement {
  return (
    <Area mouse={mouse}>
      <Label {...text} />
    </Area>
  );
}
