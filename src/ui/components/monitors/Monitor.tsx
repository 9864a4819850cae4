import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { EditorState } from '../../../editor/core/state.ts';
import { useUi } from '../../context.tsx';
import { useAtPlayhead, useEditor, usePictureError } from '../../hooks/useEditor.ts';
import { useMeasured } from '../../hooks/useRegion.ts';
import type { MonitorId } from '../../monitor-content.ts';
import { focusedMonitorId, monitorContentOf, noticeFor } from '../../monitor-content.ts';
import { monitorTarget } from '../../mouse/panes.ts';
import type { Canvas, LiveData } from '../../overlay/canvas.ts';
import { paintPictureRate, paintTimecode } from '../../overlay/playhead.ts';
import { wrapped } from '../../text.ts';
import { THEME } from '../../theme.ts';
import { Label } from '../common/Label.tsx';
import type { PanelProps } from '../common/Panel.tsx';
import { Panel } from '../common/Panel.tsx';

interface MonitorProps extends PanelProps {
  readonly id: MonitorId;
  /** Limits the picture, so that the two sides of a cut are compared at one size. */
  readonly pictureWidth?: number;
}

/** The picture, or a sentence that says why there is none. */
function Screen({ id, width }: { readonly id: MonitorId; readonly width: number | undefined }): ReactElement {
  const { graphics } = useUi();
  const noticeIn = (state: EditorState): string | undefined => {
    const content = monitorContentOf(state, id);
    return content && noticeFor(state, content, graphics);
  };
  const [ref, size] = useMeasured({
    picture: { id, sourceIn: (state) => (noticeIn(state) ? undefined : monitorContentOf(state, id)) },
  });
  const notice = useAtPlayhead(noticeIn);
  const error = usePictureError(id);
  // The ends of the sentence would stick out from behind a dialog.
  const hasDialog = useEditor(({ view: { dialog } }) => dialog !== undefined);
  const text = hasDialog ? undefined : (notice ?? error);
  return (
    <Box
      ref={ref}
      width={width}
      flexGrow={1}
      flexBasis={0}
      flexDirection="column"
      alignItems="center"
      justifyContent="center"
    >
      {text &&
        wrapped(text, size.width - 4)
          .slice(0, size.height)
          .map((line) => (
            <Label key={line} color={notice ? THEME.faint : THEME.error}>
              {line}
            </Label>
          ))}
    </Box>
  );
}

/** A picture in a panel, with the time in its bottom border. The children go under the picture. */
export function Monitor({ id, pictureWidth, children, ...panel }: MonitorProps): ReactElement {
  const paintBorders = (canvas: Canvas, live: LiveData): void => {
    const content = monitorContentOf(live.state, id);
    if (content) paintTimecode(canvas, content, live.state);
    if (content && id === focusedMonitorId(live.state)) paintPictureRate(canvas, content, live);
  };
  return (
    <Panel mouse={monitorTarget(id)} paintLive={paintBorders} {...panel}>
      <Screen id={id} width={pictureWidth} />
      {children}
    </Panel>
  );
}
