import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import type { Keymap } from '../editor/keymap.ts';
import type { EditorState } from '../editor/state.ts';
import type { Graphics } from '../terminal/capabilities.ts';
import { CellRows } from './CellRows.tsx';
import type { DialogContent } from './dialogs/content.ts';
import { Header } from './Header.tsx';
import { type Layout, SMALLEST } from './layout.ts';
import { Panel } from './Panel.tsx';
import type { Row } from './rows.ts';
import { SidePanels } from './SidePanels.tsx';
import { Timeline } from './timeline/Timeline.tsx';

/** All that Ink draws from. Nothing here may show the playhead: it moves without a render. */
export interface Scene {
  readonly state: EditorState;
  readonly keymap: Keymap;
  readonly graphics: Graphics;
  readonly layout: Layout;
  readonly label: number;
  readonly dialog: DialogContent | undefined;
  readonly footer: readonly Row[];
}

export function isTooSmall({ screen }: Layout): boolean {
  return screen.width < SMALLEST.width || screen.height < SMALLEST.height;
}

export function App({ state, keymap, graphics, layout, label, dialog, footer }: Scene): ReactElement {
  const { screen, program, side } = layout;
  if (isTooSmall(layout)) {
    return (
      <Box width={screen.width}>
        <Text>{`cutty needs a window of ${SMALLEST.width}×${SMALLEST.height} or more.`}</Text>
      </Box>
    );
  }
  return (
    <Box flexDirection="column" width={screen.width} height={screen.height}>
      <Header state={state} graphics={graphics} width={screen.width} />
      <Box flexShrink={0}>
        <Panel title="Program" width={program.width} height={program.height} />
        {side.width > 0 && (
          <SidePanels project={state.project} label={label} keymap={keymap} width={side.width} height={side.height} />
        )}
      </Box>
      <Timeline state={state} layout={layout} />
      {dialog && (
        <Box position="absolute" marginLeft={dialog.box.x} marginTop={dialog.box.y}>
          <Panel
            title={dialog.title}
            note={dialog.note ?? ''}
            width={dialog.box.width}
            height={dialog.box.height}
            rows={dialog.rows}
            focused
          />
        </Box>
      )}
      <Box position="absolute" marginTop={screen.height - footer.length}>
        <CellRows rows={footer} />
      </Box>
    </Box>
  );
}
