import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { EditorState } from '../../../editor/core/state.ts';
import { timeText } from '../../../editor/core/state.ts';
import { markedRegionOf } from '../../../project/timeline.ts';
import { lengthOf } from '../../../time/flicks.ts';
import { useEditor } from '../../hooks/useEditor.ts';
import { wheelOnPatchbay } from '../../mouse/patchbay.ts';
import { THEME } from '../../theme.ts';
import { Area } from '../common/Area.tsx';
import { Button } from '../common/Button.tsx';
import { Label } from '../common/Label.tsx';
import { Line } from '../common/Line.tsx';
import { PATCHBAY_WIDTH } from './Patchbay.tsx';

function statusOf(state: EditorState) {
  const region = markedRegionOf(state.document);
  return {
    markedLength: region && timeText(state, lengthOf(region)),
    isSelection: state.document.cursor.selection !== undefined,
    autoKey: state.view.autoKey,
    alignsToSamples: state.document.project.settings.align === 'samples',
  };
}

/** The corner over the patchbay: the length of what is marked, the modes that are on, and the tracks out of sight. */
export function TimelineCorner({
  tracksAbove,
  tracksBelow,
}: Readonly<Record<'tracksAbove' | 'tracksBelow', number>>): ReactElement {
  const { markedLength, isSelection, autoKey, alignsToSamples } = useEditor(statusOf);
  const hidden = [tracksAbove > 0 && `↑ ${tracksAbove}`, tracksBelow > 0 && `↓ ${tracksBelow}`]
    .filter(Boolean)
    .join('  ');
  return (
    <Area width={PATCHBAY_WIDTH} flexDirection="column" mouse={{ onWheel: wheelOnPatchbay }}>
      <Box height={1} paddingX={1} columnGap={1}>
        <Line flexGrow={1} flexBasis={0} color={isSelection ? THEME.bright : THEME.marked}>
          {markedLength && `${isSelection ? 'sel' : '[ ]'} ${markedLength}`}
        </Line>
        {autoKey && (
          <Button mouse={{ command: 'auto-key' }} color={THEME.background} backgroundColor={THEME.playhead} bold>
            {' KEY '}
          </Button>
        )}
      </Box>
      <Line
        paddingX={1}
        backgroundColor={THEME.bar}
        color={THEME.faint}
        right={alignsToSamples && <Label color={THEME.warning}>samples</Label>}
      >
        {hidden && `${hidden} more`}
      </Line>
    </Area>
  );
}
