import { Box } from 'ink';
import type { ReactElement } from 'react';
import { memo } from 'react';
import { Paragraph } from './components/common/Paragraph.tsx';
import { Footer } from './components/footer/Footer.tsx';
import { Header } from './components/Header.tsx';
import { Meters } from './components/monitors/Meters.tsx';
import { Monitors } from './components/monitors/Monitors.tsx';
import { SidePane } from './components/side/SidePane.tsx';
import { Timeline } from './components/timeline/Timeline.tsx';
import { useUi } from './context.tsx';
import { DialogLayer } from './dialogs/DialogLayer.tsx';
import { useEditor } from './hooks/useEditor.ts';
import { paneWidthsOf } from './pane-widths.ts';
import { SMALLEST_SCREEN } from './sizes.ts';

/** The panes between the header and the timeline. */
function UpperPanes(): ReactElement {
  const { width } = useUi();
  const { viewer, meters, side } = useEditor((state) => paneWidthsOf(state, width));
  return (
    <Box flexGrow={1} flexBasis={0}>
      {side < width && <Monitors viewerWidth={viewer} />}
      {meters > 0 && <Meters width={meters} />}
      {side > 0 && <SidePane width={side} />}
    </Box>
  );
}

const Workspace = memo(function Workspace(): ReactElement {
  const { width, height } = useUi();
  const isPlayer = useEditor(({ view: { isPlayer: player } }) => player === true);
  if (width < SMALLEST_SCREEN.width || height < SMALLEST_SCREEN.height)
    return (
      <Paragraph
        height={height}
      >{`cutty needs a window of ${SMALLEST_SCREEN.width}×${SMALLEST_SCREEN.height} or more.`}</Paragraph>
    );
  return (
    <>
      <Box height={height} flexDirection="column" flexShrink={0}>
        {!isPlayer && <Header />}
        <UpperPanes />
        {!isPlayer && <Timeline />}
        <Footer />
      </Box>
      <DialogLayer />
    </>
  );
});

/** The whole interface. While it is hidden it is laid out, so that panes learn their sizes, but Ink has no rows to draw. */
export function App({ isHidden = false }: { readonly isHidden?: boolean }): ReactElement {
  const { width } = useUi();
  return (
    <Box width={width} flexDirection="column" position={isHidden ? 'absolute' : 'relative'}>
      <Workspace />
    </Box>
  );
}
