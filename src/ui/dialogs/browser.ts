import { printable, printBytes } from '../../base/words.ts';
import { visibleEntries } from '../../editor/dialogs/browser.ts';
import { lineOf } from '../../editor/dialogs/text-field.ts';
import type { Browser } from '../../editor/dialogs/types.ts';
import type { Size } from '../../engine/types.ts';
import { shortened } from '../../terminal/cells.ts';
import { FOOTER_ROWS } from '../layout.ts';
import { rowOf, windowAround } from '../rows.ts';
import { THEME } from '../theme.ts';
import { fieldSpans } from '../widgets.ts';
import { choiceRow, type DialogContent, framed, innerWidth } from './content.ts';

export function browserContent(browser: Browser, screen: Size): DialogContent {
  const width = innerWidth(screen, 84);
  const room = Math.min(22, screen.height - FOOTER_ROWS - 5);
  const entries = visibleEntries(browser);
  const first = windowAround(browser.chosen, entries.length, room);
  const folder = shortened(printable(browser.folder.replace(/\/?$/, '/')), width - 24, 'end');
  const rows = [
    rowOf(width, [[` ${folder}`, { colour: THEME.faint }], ...fieldSpans(lineOf(browser.filter), 22)]),
    rowOf(width),
    ...entries
      .slice(first, first + room)
      .map(({ name, isFolder, bytes }, offset) =>
        choiceRow(
          width,
          first + offset === browser.chosen,
          [isFolder ? [`${name}/`, { colour: THEME.accent }] : [name]],
          [[isFolder ? '' : `${printBytes(bytes)} `, { colour: THEME.faint }]],
        ),
      ),
  ];
  if (entries.length === 0)
    rows.push(rowOf(width, [['   Nothing here has that in its name.', { colour: THEME.faint }]]));
  while (rows.length < room + 2) rows.push(rowOf(width));
  const note = entries.length > room ? `${browser.chosen + 1} of ${entries.length}` : '';
  return framed(screen, browser.command === 'open' ? 'Open' : 'Add footage', rows, note);
}
