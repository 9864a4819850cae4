import { Box } from 'ink';
import type { ReactElement } from 'react';
import { capitalised } from '../../../base/words.ts';
import { keyFor } from '../../../editor/core/bindings.ts';
import { chosenIndex, detailsOf, resourcesIn } from '../../../editor/core/resources.ts';
import type { EditorState } from '../../../editor/core/state.ts';
import { RESOURCE_TABS } from '../../../editor/core/view-state.ts';
import { useEditor } from '../../hooks/useEditor.ts';
import { useMeasured } from '../../hooks/useRegion.ts';
import { focusPane } from '../../mouse/panes.ts';
import type { MouseTarget } from '../../mouse/types.ts';
import { byWheel } from '../../mouse/types.ts';
import { visibleRange } from '../../scrolling.ts';
import { wrapped } from '../../text.ts';
import { THEME } from '../../theme.ts';
import { Button } from '../common/Button.tsx';
import { Line } from '../common/Line.tsx';
import { Panel } from '../common/Panel.tsx';
import { Rule } from '../common/Rule.tsx';
import { ResourceItem } from './ResourceItem.tsx';

const MAX_DETAIL_ROWS = 5;
/** What an empty tab suggests: a command, and what it does. */
const FIRST_STEPS = {
  media: ['load', 'adds footage'],
  clips: ['make-clip', 'keeps what is marked'],
  labels: ['label', 'sets one at the playhead'],
} as const;
const MOUSE: MouseTarget = {
  onPress: (event) => focusPane(event, 'resources'),
  onWheel: (event) => event.editor.run(`choose ${byWheel(event, 'previous', 'next')}`),
};

function listOf(state: EditorState) {
  const { tab, keymap, focus } = state.view;
  const items = resourcesIn(state.document.project, tab);
  const chosen = chosenIndex(state);
  const [command, effect] = FIRST_STEPS[tab];
  const isFocused = focus === 'resources';
  return {
    tab,
    chosen,
    isFocused,
    count: items.length,
    details: isFocused && items[chosen] ? detailsOf(state, items[chosen]) : [],
    firstStep: `${keyFor(keymap, command) ?? `:${command}`} ${effect}`,
  };
}

/** The project's media, clips and labels, in three tabs. */
export function Resources(): ReactElement {
  const { tab, chosen, isFocused, count, details, firstStep } = useEditor(listOf);
  const [ref, { width, height }] = useMeasured();
  const detailLines = details
    .flatMap((line) => wrapped(line, width - 2))
    .slice(0, Math.min(MAX_DETAIL_ROWS, Math.max(0, height - 5)));
  const listHeight = height - (detailLines.length > 0 ? detailLines.length + 1 : 0);
  const gap = 3 * count - 1 <= listHeight ? 1 : 0;
  const { indexes, hasMore } = visibleRange(count, chosen, Math.floor((listHeight + gap) / (2 + gap)));
  const tabs = RESOURCE_TABS.map((each) => (
    <Button
      key={each}
      mouse={{ command: `list ${each}` }}
      color={each === tab ? THEME.bright : THEME.faint}
      bold={each === tab}
    >
      {` ${capitalised(each)}${each === tab && count > 0 ? ` ${count}` : ''} `}
    </Button>
  ));
  return (
    <Panel title={tabs} note={hasMore ? '↓' : undefined} isFocused={isFocused} mouse={MOUSE} flexGrow={1} flexBasis={0}>
      <Box ref={ref} flexGrow={1} flexBasis={0} flexDirection="column">
        <Box flexGrow={1} flexDirection="column" rowGap={gap}>
          {count === 0 && <Line color={THEME.faint}>{` ${firstStep}`}</Line>}
          {indexes.map((index) => (
            <ResourceItem key={index} index={index} isChosen={isFocused && index === chosen} />
          ))}
        </Box>
        {detailLines.length > 0 && <Rule />}
        {detailLines.map((line) => (
          <Line key={line} color={THEME.faint}>{` ${line}`}</Line>
        ))}
      </Box>
    </Panel>
  );
}
