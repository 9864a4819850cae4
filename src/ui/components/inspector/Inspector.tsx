import { Box } from 'ink';
import type { ReactElement } from 'react';
import { capitalised } from '../../../base/words.ts';
import type { EditorState } from '../../../editor/core/state.ts';
import { INSPECTED } from '../../../editor/core/view-state.ts';
import { inspectionOf } from '../../../editor/inspector/page.ts';
import type { Size } from '../../../project/types.ts';
import { useAtPlayhead, useDialog } from '../../hooks/useEditor.ts';
import { visibleItems } from '../../scrolling.ts';
import { wrapped } from '../../text.ts';
import { THEME } from '../../theme.ts';
import { Button } from '../common/Button.tsx';
import { Faint } from '../common/Label.tsx';
import { Line } from '../common/Line.tsx';
import { Panel } from '../common/Panel.tsx';
import { Rule } from '../common/Rule.tsx';
import { InspectorRow, lookOf } from './InspectorRow.tsx';
import { KeyframeStrip } from './KeyframeStrip.tsx';
import { TextBoxView } from './TextBoxView.tsx';

const HELP_ROWS = 2;
/** Below this height, the rows of settings get the room that the help would take. */
const HEIGHT_FOR_HELP = 14;

function contentOf(state: EditorState) {
  const { title, range, rows, chosen, notice } = inspectionOf(state);
  const { playhead } = state.document.cursor;
  const keyTimes = chosen?.keyTimes ?? [];
  return {
    inspected: state.view.tools.inspected,
    title,
    notice,
    rows: rows.map((row) => lookOf(row, playhead)),
    chosen: chosen ? rows.indexOf(chosen) : 0,
    help: chosen?.help ?? '',
    strip:
      range && keyTimes.length > 0 ? { range: { start: range.start, end: range.end }, keyTimes, playhead } : undefined,
  };
}

/** Every setting of the clip, the transition or the track at the playhead. */
export function Inspector({ width, height }: Size): ReactElement {
  const { inspected, title, notice, rows, chosen, help, strip } = useAtPlayhead(contentOf);
  const dialog = useDialog();
  const typed = dialog?.kind === 'text' ? dialog : undefined;
  const inner = width - 2;
  const showsHelp = height >= HEIGHT_FOR_HELP && !typed && !notice;
  const room = Math.max(1, height - 3 - (showsHelp ? HELP_ROWS + 1 : 0) - (strip && !typed ? 1 : 0));
  const { items, hasMore } = visibleItems(rows, chosen, room);
  const tabs = INSPECTED.map((each) => (
    <Button
      key={each}
      mouse={{ command: `inspect ${each}` }}
      color={each === inspected ? THEME.bright : THEME.faint}
      bold={each === inspected}
    >
      {` ${capitalised(each)} `}
    </Button>
  ));
  const faintLines = (text: string): ReactElement[] =>
    wrapped(text, inner - 2).map((line) => <Line key={line} color={THEME.faint}>{` ${line}`}</Line>);
  return (
    <Panel title={tabs} height={height} isFocused>
      <Line
        color={THEME.bright}
        right={hasMore && !typed && <Faint>{'↓ '}</Faint>}
      >{` ${typed ? `The ${typed.title}` : title}`}</Line>
      <Box height={room} flexDirection="column" flexShrink={0}>
        {typed ? (
          <TextBoxView box={typed} width={inner} height={room} />
        ) : (
          items.map(({ item, index }) => (
            <InspectorRow key={item.id} {...item} isChosen={index === chosen} width={inner} />
          ))
        )}
        {notice && faintLines(notice)}
      </Box>
      {strip && !typed && <KeyframeStrip {...strip} width={inner} />}
      {showsHelp && <Rule />}
      {showsHelp && faintLines(help).slice(0, HELP_ROWS)}
    </Panel>
  );
}
