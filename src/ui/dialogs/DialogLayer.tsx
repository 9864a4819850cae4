import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { Dialog } from '../../editor/core/dialog-state.ts';
import { useUi } from '../context.tsx';
import { useDialog, useEditor } from '../hooks/useEditor.ts';
import { FOOTER_HEIGHT, HEADER_HEIGHT } from '../sizes.ts';
import { BatchList } from './BatchList.tsx';
import { FileBrowser } from './FileBrowser.tsx';
import { FormDialog } from './FormDialog.tsx';
import { HelpDialog } from './HelpDialog.tsx';
import { JobMonitor } from './jobs/JobMonitor.tsx';
import { MenuDropdown } from './MenuDropdown.tsx';
import { PaletteDialog } from './PaletteDialog.tsx';
import { QuestionDialog } from './QuestionDialog.tsx';
import { RecordDialog } from './RecordDialog.tsx';
import { RenderForm } from './RenderForm.tsx';
import { SceneGrid } from './SceneGrid.tsx';
import { WelcomeDialog } from './WelcomeDialog.tsx';

/** Two have no box of their own: the footer shows the prompt, and the inspector the text that is being typed. */
function elementFor(dialog: Dialog): ReactElement | undefined {
  switch (dialog.kind) {
    case 'welcome':
      return <WelcomeDialog dialog={dialog} />;
    case 'question':
      return <QuestionDialog dialog={dialog} />;
    case 'help':
      return <HelpDialog dialog={dialog} />;
    case 'browser':
      return <FileBrowser dialog={dialog} />;
    case 'render':
      return <RenderForm dialog={dialog} />;
    case 'batch':
      return <BatchList dialog={dialog} />;
    case 'jobs':
      return <JobMonitor dialog={dialog} />;
    case 'menu':
      return <MenuDropdown dialog={dialog} />;
    case 'palette':
      return <PaletteDialog dialog={dialog} />;
    case 'record':
      return <RecordDialog />;
    case 'scenes':
      return <SceneGrid dialog={dialog} />;
    case 'form':
      return <FormDialog dialog={dialog} />;
    case 'prompt':
    case 'text':
      return undefined;
  }
}

/**
 * The open dialog, centred on a second screen that lies under the first in Ink's output. `Frame` copies the dialog's
 * box onto the first screen. Were Ink to draw it there, a border that cut through a wide character would shift the row.
 */
export function DialogLayer(): ReactElement | undefined {
  const { height } = useUi();
  const dialog = useDialog();
  const coversHeader = useEditor((state) => state.view.isPlayer === true && state.view.dialog?.kind === 'jobs');
  const element = dialog && elementFor(dialog);
  return (
    element && (
      <Box
        height={height}
        paddingTop={coversHeader ? 0 : HEADER_HEIGHT}
        paddingBottom={FOOTER_HEIGHT}
        flexShrink={0}
        flexDirection="column"
        alignItems="center"
        justifyContent="center"
      >
        {element}
      </Box>
    )
  );
}
