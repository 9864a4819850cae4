import type { ReactElement } from 'react';
import { Label } from '../components/common/Label.tsx';
import type { LineProps } from '../components/common/Line.tsx';
import { Line } from '../components/common/Line.tsx';
import { dialogRowTarget } from '../mouse/dialogs.ts';
import { THEME } from '../theme.ts';

interface ChoiceProps extends LineProps {
  readonly index: number;
  /** The index of the row that is chosen. */
  readonly chosen: number;
}

/** A row of a dialog's list. */
export function Choice({ index, chosen, children, ...line }: ChoiceProps): ReactElement {
  return (
    <Line
      mouse={dialogRowTarget(index)}
      {...(index === chosen && { backgroundColor: THEME.raised, color: THEME.bright })}
      {...line}
    >
      <Label color={THEME.accent}>{index === chosen ? ' ▸ ' : '   '}</Label>
      {children}
    </Line>
  );
}
