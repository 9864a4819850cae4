import { Box } from 'ink';
import type { ReactElement } from 'react';
import { splitWords } from '../../../base/command-line.ts';
import { usageOf } from '../../../editor/commands/command.ts';
import { commandNamed } from '../../../editor/commands/table.ts';
import type { EditorState } from '../../../editor/core/state.ts';
import { textOf } from '../../../editor/core/text-field.ts';
import { literalTextOf } from '../../../editor/dialogs/text-prompt.ts';
import { useUi } from '../../context.tsx';
import type { Hint } from '../../hints.ts';
import { CANCEL_HINT, widthOfHints } from '../../hints.ts';
import { useEditor } from '../../hooks/useEditor.ts';
import { THEME } from '../../theme.ts';
import { Hints } from '../common/Hints.tsx';
import { Faint, Label } from '../common/Label.tsx';
import { Line } from '../common/Line.tsx';
import { commandHints } from './command-hints.ts';
import { dialogHints } from './dialog-hints.ts';

function hintsOf(state: EditorState, screenWidth: number): { left: readonly Hint[]; right?: readonly Hint[] } {
  const { dialog, repeatCount } = state.view;
  const { loading } = state.tasks;
  if (loading?.fraction) return { left: [CANCEL_HINT] };
  if (dialog) return { left: dialogHints(dialog) };
  if (!repeatCount) return commandHints(state, screenWidth);
  return {
    left: [
      { keys: `${repeatCount.digits || '…'}×`, meaning: 'the next key' },
      { keys: 'space', meaning: 'ends the number' },
      CANCEL_HINT,
    ],
  };
}

/** On the command line, the completions or the usage of the command take the place of the hints. */
function commandHelpOf({
  view: { dialog },
  tasks: { loading },
}: EditorState): { completions?: string; usage?: string; help?: string } | undefined {
  if (dialog?.kind !== 'prompt' || loading?.fraction || literalTextOf(dialog) !== undefined) return undefined;
  if (dialog.candidates?.length)
    return { completions: dialog.candidates.map((each) => each.replace(/^.*\/(?=.)/, '')).join('  ') };
  const command = commandNamed(splitWords(textOf(dialog.field), true)[0]?.text ?? '');
  return command && { usage: `${usageOf(command)}  `, help: command.help };
}

/** The bottom row: the keys that are of most use just now. */
export function HintBar(): ReactElement {
  const { width } = useUi();
  const { left, right = [] } = useEditor((state) => hintsOf(state, width));
  const commandHelp = useEditor(commandHelpOf);
  if (commandHelp)
    return (
      <Line backgroundColor={THEME.bar} paddingLeft={1}>
        {commandHelp.completions}
        <Label color={THEME.accent}>{commandHelp.usage}</Label>
        <Faint>{commandHelp.help}</Faint>
      </Line>
    );
  return (
    <Box height={1} flexShrink={0} justifyContent="space-between" backgroundColor={THEME.bar}>
      <Hints hints={left} room={right.length > 0 ? width - widthOfHints(right) - 1 : width} />
      <Hints hints={right} room={width} />
    </Box>
  );
}
