import type { ReactElement } from 'react';
import type { EditorState } from '../../../editor/core/state.ts';
import { useUi } from '../../context.tsx';
import { useEditor } from '../../hooks/useEditor.ts';
import { FOOTER_HEIGHT } from '../../sizes.ts';
import { widthOf, wrapped } from '../../text.ts';
import { THEME } from '../../theme.ts';
import { Area } from '../common/Area.tsx';
import { Label } from '../common/Label.tsx';
import { Line } from '../common/Line.tsx';
import { TextInput } from '../common/TextInput.tsx';
import { HintBar } from './HintBar.tsx';
import { RecordingStatus, recordingStatusOf } from './RecordingStatus.tsx';
import { TaskProgress, taskProgressOf } from './TaskProgress.tsx';

const TONE_COLOURS = { plain: THEME.text, success: THEME.success, warning: THEME.warning, error: THEME.error } as const;
const MAX_MESSAGE_ROWS = 4;

/** A capture is told of here while its own dialog is hidden. */
function captureOf({ view: { dialog }, tasks: { capture } }: EditorState) {
  if (!capture || dialog?.kind === 'record') return undefined;
  return capture.recording ? recordingStatusOf(capture) : 'live';
}

/** The message or the command line, over the hints. A long message grows upward, so that all of it can be read. */
export function Footer(): ReactElement {
  const { width } = useUi();
  const message = useEditor((state) => state.view.message);
  const field = useEditor(({ view: { dialog } }) => (dialog?.kind === 'prompt' ? dialog.field : undefined));
  const task = useEditor((state) => taskProgressOf(state, width));
  const capture = useEditor(captureOf);
  const lines = field ? [''] : wrapped(message?.text ?? '', width - 2).slice(0, MAX_MESSAGE_ROWS);
  if (!field && task && widthOf(lines.at(-1) + Object.values(task).join('')) + 2 > width) lines.push('');
  const captureStatus = capture && (
    <>
      {capture === 'live' ? (
        <Label color={THEME.success} bold>
          LIVE
        </Label>
      ) : (
        <RecordingStatus {...capture} />
      )}{' '}
    </>
  );
  const status = task ? <TaskProgress {...task} /> : captureStatus;
  return (
    <Area
      covers
      flexDirection="column"
      height={lines.length + 1}
      marginTop={FOOTER_HEIGHT - lines.length - 1}
      backgroundColor={THEME.background}
    >
      {field ? (
        <Line>
          <Label color={THEME.accent} bold>
            {' :'}
          </Label>
          <TextInput field={field} room={width - 3} />
        </Line>
      ) : (
        [...lines.entries()].map(([row, line]) => (
          <Line
            key={row}
            color={TONE_COLOURS[message?.tone ?? 'plain']}
            right={row === lines.length - 1 && status}
          >{` ${line}`}</Line>
        ))
      )}
      <HintBar />
    </Area>
  );
}
