import { Box } from 'ink';
import type { ReactElement } from 'react';
import { capitalised } from '../../../base/words.ts';
import { keyFor } from '../../../editor/core/bindings.ts';
import { chosenIndex, listedResources, openFolderOf, searchOf } from '../../../editor/core/resource-list.ts';
import { detailsOf, resourcesIn } from '../../../editor/core/resources.ts';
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
import { Label } from '../common/Label.tsx';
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
  const items = listedResources(state);
  const chosen = chosenIndex(state);
  const [command, effect] = FIRST_STEPS[tab];
  const isFocused = focus === 'resources';
  return {
    tab,
    chosen,
    isFocused,
    count: items.length,
    total: resourcesIn(state.document.project, tab).length,
    folder: openFolderOf(state),
    search: searchOf(state),
    details: isFocused && items[chosen] ? detailsOf(state, items[chosen]) : [],
    firstStep: `${keyFor(keymap, command) ?? `:${command}`} ${effect}`,
  };
}

/** The project's media, clips and labels, in three tabs. */
export function Resources(): ReactElement {
  const { tab, chosen, isFocused, count, total, folder, search, details, firstStep } = useEditor(listOf);
  const [ref, { width, height }] = useMeasured();
  const detailLines = details
    .flatMap((line) => wrapped(line, width - 2))
    .slice(0, Math.min(MAX_DETAIL_ROWS, Math.max(0, height - 5)));
  const listHeight = height - (search || folder ? 1 : 0) - (detailLines.length > 0 ? detailLines.length + 1 : 0);
  const gap = 3 * count - 1 <= listHeight ? 1 : 0;
  const { indexes, hasMore } = visibleRange(count, chosen, Math.floor((listHeight + gap) / (2 + gap)));
  const tabs = RESOURCE_TABS.map((each) => (
    <Button
      key={each}
      mouse={{ command: `list ${each}` }}
      color={each === tab ? THEME.bright : THEME.faint}
      bold={each === tab}
    >
      {` ${capitalised(each)}${each === tab && total > 0 ? ` ${total}` : ''} `}
    </Button>
  ));
  return (
    <Panel title={tabs} note={hasMore ? '↓' : undefined} isFocused={isFocused} mouse={MOUSE} flexGrow={1} flexBasis={0}>
      <Box ref={ref} flexGrow={1} flexBasis={0} flexDirection="column">
        {search ? (
          <Line color={THEME.faint} mouse={{ command: 'search --clear' }} right={`${count} of ${total}  × `}>
            {' Search: '}
            <Label color={THEME.accent}>{search}</Label>
          </Line>
        ) : (
          folder && (
            <Line color={THEME.label} mouse={{ command: 'open-folder ..' }}>{` ${folder.replaceAll('/', ' › ')}`}</Line>
          )
        )}
        <Box flexGrow={1} flexDirection="column" rowGap={gap}>
          {count === 0 && <Line color={THEME.faint}>{` ${search ? 'Nothing matches' : firstStep}`}</Line>}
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
