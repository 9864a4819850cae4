import type { ReactElement } from 'react';
import { clamp } from '../../../base/numbers.ts';
import { Label } from '../../components/common/Label.tsx';
import { THEME } from '../../theme.ts';

interface ThinBarProps {
  readonly fraction: number;
  readonly width: number;
  readonly color: string;
}

/** A progress bar that is thin enough to stay apart from the bars of neighbouring rows. */
export function ThinBar({ fraction, width, color }: ThinBarProps): ReactElement {
  const filled = Math.round(clamp(fraction, 0, 1) * width);
  return (
    <Label color={THEME.border}>
      <Label color={color}>{'━'.repeat(filled)}</Label>
      {'━'.repeat(width - filled)}
    </Label>
  );
}
