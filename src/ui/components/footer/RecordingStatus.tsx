import type { ReactElement } from 'react';
import type { Capture } from '../../../editor/core/task-state.ts';
import { printClock } from '../../../time/print.ts';
import { THEME } from '../../theme.ts';
import { Faint, Label, Strong } from '../common/Label.tsx';

interface RecordingStatusProps {
  readonly phase: 'waiting' | 'paused' | 'recording';
  readonly recorded?: string;
  readonly limit?: string | undefined;
}

export function recordingStatusOf({ status, limit }: Capture): RecordingStatusProps {
  if (!status?.isOpen) return { phase: 'waiting' };
  return {
    phase: status.isPaused ? 'paused' : 'recording',
    recorded: printClock(status.recorded, 1),
    limit: limit ? printClock(limit, 0) : undefined,
  };
}

export function RecordingStatus({ phase, recorded, limit }: RecordingStatusProps): ReactElement {
  if (phase === 'waiting') return <Label color={THEME.warning}>Waiting for the source…</Label>;
  return (
    <Label>
      {phase === 'paused' ? (
        <Strong color={THEME.background} backgroundColor={THEME.warning}>
          {' PAUSED '}
        </Strong>
      ) : (
        <Strong backgroundColor={THEME.offline[1]}>{' ● REC '}</Strong>
      )}
      <Strong>{` ${recorded}`}</Strong>
      {limit && <Faint>{` of ${limit}`}</Faint>}
    </Label>
  );
}
