import { Box } from 'ink';
import type { ReactElement } from 'react';
import { bindingFor } from '../../../editor/core/bindings.ts';
import { useEditor } from '../../hooks/useEditor.ts';
import { THEME } from '../../theme.ts';
import { Button } from '../common/Button.tsx';
import { Faint } from '../common/Label.tsx';
import { Panel } from '../common/Panel.tsx';

const KEY_ROWS = [
  ['', '/', '*', '-'],
  ['7', '8', '9', '+'],
  ['4', '5', '6'],
  ['1', '2', '3', 'enter'],
  ['0', '', '.'],
];
export const NUMBER_PAD_HEIGHT = 2 * KEY_ROWS.length + 2;

function PadKey({ legend, width }: { readonly legend: string; readonly width: number }): ReactElement {
  const binding = useEditor(({ view: { keymap } }) => bindingFor(keymap, `pad${legend}`, 'everywhere'));
  const centred = (text: string): string => text.padStart((width - 1 + text.length) >> 1);
  return (
    <Box width={width} flexShrink={0} flexDirection="column">
      {legend && (
        <>
          <Button mouse={binding && { command: binding.line }} color={THEME.bright} backgroundColor={THEME.raised} bold>
            {centred(legend).padEnd(width - 1)}
          </Button>
          <Faint>{centred(binding?.description ?? '')}</Faint>
        </>
      )}
    </Box>
  );
}

/** A map of the number pad, with what each key does. A click on a key does the same. */
export function NumberPad({ width }: { readonly width: number }): ReactElement {
  return (
    <Panel title="Number pad" height={NUMBER_PAD_HEIGHT}>
      {KEY_ROWS.map((row) => (
        <Box key={row.join()} height={2} paddingLeft={1}>
          {row.map((legend) => (
            <PadKey key={legend} legend={legend} width={(width - 3) >> 2} />
          ))}
        </Box>
      ))}
    </Panel>
  );
}
