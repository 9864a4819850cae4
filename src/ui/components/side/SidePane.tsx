import { Box } from 'ink';
import type { ReactElement } from 'react';
import { activeTool } from '../../../editor/tools/table.ts';
import { useEditor } from '../../hooks/useEditor.ts';
import { useMeasured } from '../../hooks/useRegion.ts';
import { Inspector } from '../inspector/Inspector.tsx';
import { EffectForm } from './EffectForm.tsx';
import { NUMBER_PAD_HEIGHT, NumberPad } from './NumberPad.tsx';
import { Resources } from './Resources.tsx';
import { Scope } from './Scope.tsx';
import { TOOL_FACT_ROWS, ToolPanel } from './ToolPanel.tsx';

/** The column at the right of the monitors. It holds the open tool and the scope, or else the resources and the number pad. */
export function SidePane({ width }: { readonly width: number }): ReactElement {
  const [ref, { height }] = useMeasured();
  const { tool, scope, wantsPad } = useEditor((state) => ({
    tool: activeTool(state),
    scope: state.view.focus === 'resources' ? undefined : state.view.tools.scope,
    wantsPad: state.view.preferences.pad === 'on' && state.view.focus !== 'resources',
  }));
  const showsScope = scope && (!tool || height >= TOOL_FACT_ROWS + 8);
  const toolHeight = showsScope
    ? Math.max(TOOL_FACT_ROWS + 2, tool === 'effect' || tool === 'inspector' ? height >> 1 : 0)
    : height;
  const showsResources = !tool && !scope;
  return (
    <Box ref={ref} width={width} flexShrink={0} flexDirection="column">
      {tool &&
        (tool === 'effect' ? (
          <EffectForm width={width} height={toolHeight} />
        ) : tool === 'inspector' ? (
          <Inspector width={width} height={toolHeight} />
        ) : (
          <ToolPanel tool={tool} height={toolHeight} />
        ))}
      {showsScope && <Scope scope={scope} />}
      {showsResources && <Resources />}
      {showsResources && wantsPad && height >= NUMBER_PAD_HEIGHT + 8 && width >= 35 && <NumberPad width={width} />}
    </Box>
  );
}
