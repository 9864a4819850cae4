import { quote } from '../../../base/command-line.ts';
import { matchesFor } from '../../../editor/dialogs/palette.ts';
import type { OpenMenu, Palette } from '../../../editor/dialogs/types.ts';
import { keyFor } from '../../../editor/keymap.ts';
import type { MenuEntry } from '../../../editor/menus.ts';
import { MENUS } from '../../../editor/menus.ts';
import type { EditorState } from '../../../editor/state.ts';
import type { Size } from '../../../project/types.ts';
import { menuColumns } from '../header.ts';
import { FOOTER_ROWS } from '../layout.ts';
import type { Row } from '../rows.ts';
import { rowOf, windowAround, wrap } from '../rows.ts';
import { FAINT, THEME } from '../theme.ts';
import { fieldSpans, legendOf } from '../widgets.ts';
import type { DialogContent } from './content.ts';
import { choiceRow, framed, innerWidth } from './content.ts';

function keyText(state: EditorState, line: string): string {
  return legendOf(keyFor(state.keymap, line) ?? keyFor(state.keymap, `prompt ${quote(line)}`) ?? '');
}

export function menuContent({ menu, chosen }: OpenMenu, state: EditorState, screen: Size): DialogContent {
  const groups = MENUS[menu]?.groups ?? [];
  const entries = groups.flat();
  const width = Math.max(...entries.map(([label, line]) => label.length + keyText(state, line).length)) + 7;
  const entryRow = (entry: MenuEntry): Row => {
    const [label, line, checked] = entry;
    const index = entries.indexOf(entry);
    const fill = { tag: `row:${index}`, ...(index === chosen && { ground: THEME.video[0], colour: THEME.bright }) };
    return rowOf(
      width,
      [[checked?.(state) ? ' ✓ ' : '   ', { colour: THEME.success }], [label]],
      [[`${keyText(state, line)} `, index === chosen ? {} : FAINT]],
      fill,
    );
  };
  const room = screen.height - FOOTER_ROWS - 3;
  const rule =
    entries.length + groups.length - 1 <= room ? [rowOf(width, [], [], { text: '─', colour: THEME.border })] : [];
  const all = groups.flatMap((group, index) => [...(index > 0 ? rule : []), ...group.map(entryRow)]);
  const first = windowAround(chosen, all.length, room);
  const rows = all.slice(first, first + room);
  const x = Math.min(menuColumns(screen.width)[menu] ?? 0, screen.width - width - 2);
  return {
    title: '',
    note: first + room < all.length ? '↓' : '',
    rows,
    box: { x, y: 1, width: width + 2, height: rows.length + 2 },
  };
}

/** For the whole of what the chosen entry says, where a dialog's field is being filled. */
const HELP_ROWS = 4;

export function paletteContent(palette: Palette, state: EditorState, screen: Size): DialogContent {
  const width = innerWidth(screen, 90);
  const room = Math.min(14, screen.height - FOOTER_ROWS - 6 - (palette.back ? HELP_ROWS : 0));
  const matches = matchesFor(palette);
  const first = windowAround(palette.chosen, matches.length, room);
  const rows = matches
    .slice(first, first + room)
    .map(({ title, about, line, note }, offset) =>
      choiceRow(
        width,
        first + offset,
        palette.chosen,
        [[`${title} `.padEnd(palette.list ? 20 : 27)], [about, FAINT]],
        [[`${note ?? keyText(state, line)} `, { colour: THEME.accent }]],
      ),
    );
  if (rows.length === 0) rows.push(rowOf(width, [['   Nothing is called anything like that.', FAINT]]));
  while (rows.length < room) rows.push(rowOf(width));
  const help = ['', ...wrap(matches[palette.chosen]?.about ?? '', width - 5)];
  for (let y = 0; palette.back && y < HELP_ROWS; y++) rows.push(rowOf(width, [[`   ${help[y] ?? ''}`]]));
  return framed(screen, palette.list?.title ?? 'Find a command', [
    rowOf(width, [[' › ', { colour: THEME.accent }], ...fieldSpans(palette.field, width - 4)]),
    rowOf(width),
    ...rows,
  ]);
}
