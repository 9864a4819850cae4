import { Box } from 'ink';
import type { ReactElement } from 'react';
import { capitalised, printable } from '../../../base/words.ts';
import { chosenTrack } from '../../../editor/commands/arguments/targets.ts';
import type { EditorState } from '../../../editor/core/state.ts';
import type { ToolName } from '../../../editor/core/view-state.ts';
import { heldClip } from '../../../editor/tools/clip.ts';
import { activeTool, TOOLS } from '../../../editor/tools/table.ts';
import type { Fact } from '../../../editor/tools/tool.ts';
import { pictureTrack } from '../../../editor/tools/tool.ts';
import { titleOfClip } from '../../../project/timeline.ts';
import { truncate } from '../../../terminal/cell-text.ts';
import { hex } from '../../../terminal/colour.ts';
import { useAtPlayhead } from '../../hooks/useEditor.ts';
import { THEME } from '../../theme.ts';
import { toolHints } from '../../tool-hints.ts';
import { Faint, Label } from '../common/Label.tsx';
import { Line } from '../common/Line.tsx';
import { Panel } from '../common/Panel.tsx';
import { Swatch } from '../common/Swatch.tsx';

export const TOOL_FACT_ROWS = 5;
const TERM_WIDTH = 11;
const MAX_NAME_WIDTH = 16;

function clipName(state: EditorState): string | undefined {
  const held = heldClip(state);
  return held && truncate(printable(titleOfClip(held.target.found.clip)), MAX_NAME_WIDTH);
}

function contentOf(state: EditorState, tool: ToolName) {
  // A selector may run once more after its tool has closed, before the panel is taken away.
  if (activeTool(state) !== tool) return undefined;
  const { grips, facts } = TOOLS[tool];
  const gripFacts: Fact[] = grips.length > 0 ? [['holding', grips[state.view.tools.grip] ?? '']] : [];
  const [, track] = tool === 'curve' ? chosenTrack(state, undefined) : pictureTrack(state);
  return {
    facts: [...facts(state), ...gripFacts],
    hints: toolHints(state, tool),
    trackName: tool === 'crop' || tool === 'eyedropper' ? undefined : tool === 'clip' ? clipName(state) : track.name,
    pickedColour: hex(state.view.tools.colour ?? 0),
  };
}

/** The values that the open tool changes, and its keys. */
export function ToolPanel({
  tool,
  height,
}: {
  readonly tool: ToolName;
  readonly height: number;
}): ReactElement | undefined {
  const content = useAtPlayhead((state) => contentOf(state, tool));
  if (!content) return undefined;
  return (
    <Panel title={capitalised(tool)} note={content.trackName} height={height} isFocused>
      <Box minHeight={TOOL_FACT_ROWS + 1} flexDirection="column" flexShrink={0}>
        {content.facts.map(([term, value, hasKeyframe]) => (
          <Line key={term}>
            <Faint>{` ${term.padEnd(TERM_WIDTH)}`}</Faint>
            <Label color={THEME.bright}>{value}</Label>
            {hasKeyframe && <Label color={THEME.label}>{' ◆'}</Label>}
            {term === 'colour' && ' '}
            {term === 'colour' && <Swatch colour={content.pickedColour} width={4} />}
          </Line>
        ))}
      </Box>
      {content.hints.slice(0, Math.max(0, height - TOOL_FACT_ROWS - 3)).map(({ keys, meaning, mouse }) => (
        <Line key={meaning} mouse={mouse}>
          <Label color={THEME.accent}>{` ${keys.padEnd(TERM_WIDTH)}`}</Label>
          <Faint>{meaning}</Faint>
        </Line>
      ))}
    </Panel>
  );
}
