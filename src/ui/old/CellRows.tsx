import chalk from 'chalk';
import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import { type Cell, sameStyle } from '../../terminal/cells.ts';
import { componentsOf } from '../../terminal/colour.ts';
import type { Row } from './rows.ts';
import { BLANK } from './theme.ts';

function styled(text: string, { colour, ground, bold }: Cell): string {
  let style = bold ? chalk.bold : chalk;
  if (colour !== BLANK.colour) style = style.rgb(...componentsOf(colour));
  if (ground !== BLANK.ground) style = style.bgRgb(...componentsOf(ground));
  return style(text);
}

/** One string a row: an element for each run of cells would cost Ink several times as much. */
function textOf(row: Row): string {
  let text = '';
  let run = '';
  for (const [x, cell] of row.entries()) {
    run += cell.text;
    const next = row[x + 1];
    if (next && sameStyle(cell, next)) continue;
    text += styled(run, cell);
    run = '';
  }
  return text;
}

export function CellRows({ rows }: { readonly rows: readonly Row[] }): ReactElement {
  return (
    <Box flexDirection="column" flexShrink={0}>
      {rows.map((row, y) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a row's place is its identity
        <Box key={y} height={1} width={row.length} flexShrink={0}>
          <Text wrap="truncate">{textOf(row)}</Text>
        </Box>
      ))}
    </Box>
  );
}
