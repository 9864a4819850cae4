import type { ReactElement } from 'react';
import type { MediaKind } from '../../../project/types.ts';
import { FADER_WIDTH, faderBarTarget, levelAtColumn } from '../../mouse/patchbay.ts';
import { THEME } from '../../theme.ts';
import { Button } from '../common/Button.tsx';
import { Label } from '../common/Label.tsx';

interface FaderProps {
  readonly track: number;
  readonly kind: MediaKind;
  readonly level: number;
}

/** A slider for a track's opacity or gain. */
export function Fader({ track, kind, level }: FaderProps): ReactElement {
  const distances = Array.from({ length: FADER_WIDTH }, (_, column) => Math.abs(levelAtColumn(kind, column) - level));
  const knob = distances.indexOf(Math.min(...distances));
  return (
    <Button mouse={faderBarTarget(track, kind)}>
      <Label color={THEME.accent}>{'━'.repeat(knob)}</Label>
      <Label color={THEME.bright}>●</Label>
      <Label color={THEME.border}>{'─'.repeat(FADER_WIDTH - knob - 1)}</Label>
    </Button>
  );
}
