import { Box } from 'ink';
import type { ReactElement } from 'react';
import { shortPath } from '../../base/folders.ts';
import { clamp } from '../../base/numbers.ts';
import type { BatchDialog } from '../../editor/core/dialog-state.ts';
import { printRenderOptions } from '../../render/options/render-options.ts';
import { truncate } from '../../terminal/cell-text.ts';
import { Faint, Label } from '../components/common/Label.tsx';
import { Line } from '../components/common/Line.tsx';
import { visibleItems } from '../scrolling.ts';
import { fitted } from '../text.ts';
import { THEME } from '../theme.ts';
import { Choice } from './Choice.tsx';
import { DialogBox, useDialogRoom } from './DialogBox.tsx';

/** The jobs of a batch list. A job that cannot be read shows why. */
export function BatchList({ dialog: { path, entries, chosen } }: { readonly dialog: BatchDialog }): ReactElement {
  const { width, height } = useDialogRoom(110);
  const room = clamp(entries.length, 6, height - 3);
  const column = (text: string): string => `${fitted(text, Math.floor(width / 4), 'end')} `;
  return (
    <DialogBox title="Batch" note={truncate(shortPath(path), width - 16, 'end')} innerWidth={width}>
      <Line paddingLeft={10} color={THEME.faint}>{`${column('Source')}${column('Output')}Options`}</Line>
      <Box height={room} flexDirection="column" flexShrink={0}>
        {entries.length === 0 && <Faint>{'   There are no jobs yet; a adds this project.'}</Faint>}
        {visibleItems(entries, chosen, room).items.map(({ item: { job }, index }) => (
          <Choice key={index} index={index} chosen={chosen}>
            <Faint>{String(index + 1).padStart(2)}</Faint>
            {job instanceof Error ? (
              <Label color={THEME.error}>{`  !  ${job.message}`}</Label>
            ) : (
              <>
                {job.enabled ? <Label color={THEME.success}>{' on  '}</Label> : <Faint>{' off '}</Faint>}
                <Label color={job.enabled ? undefined : THEME.faint}>
                  {column(shortPath(job.source)) + column(shortPath(job.output))}
                </Label>
                <Faint>{printRenderOptions(job.options)}</Faint>
              </>
            )}
          </Choice>
        ))}
      </Box>
    </DialogBox>
  );
}
