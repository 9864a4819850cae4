import type { Menu } from '../../editor/menus.ts';
import { MENUS } from '../../editor/menus.ts';
import { titleOf } from '../../editor/names.ts';
import type { EditorState } from '../../editor/state.ts';
import { isUnsaved } from '../../editor/state.ts';
import { describeChannels } from '../../formats/describe.ts';
import { hasClips } from '../../project/timeline.ts';
import { printRate } from '../../time/rate.ts';
import type { Pane } from './pane.ts';
import type { Span } from './rows.ts';
import { rowOf, widthOf, write } from './rows.ts';
import { FAINT, STRONG, THEME } from './theme.ts';

const BADGE = ' cutty ';

/** From this width on, the names of the menus always show; below it, only while one is open. */
const ROOMY = 100;

function menuName({ name }: Menu, width: number): string {
  return width >= 72 ? name : name.slice(0, 3);
}

/** Where each menu's name starts. */
export function menuColumns(width: number): number[] {
  let x = width >= ROOMY ? BADGE.length + 1 : 0;
  return MENUS.map((menu) => {
    const start = x;
    x += menuName(menu, width).length + (width >= 130 ? 2 : 1);
    return start;
  });
}

export function headerPane(state: EditorState, width: number): Pane {
  const { project, dialog } = state;
  const { format } = project;
  const showsMenus = width >= ROOMY || dialog?.kind === 'menu';
  const badge: Span = [BADGE, { colour: THEME.ground, ground: THEME.accent, bold: true, tag: 'run:menu' }];
  const row = rowOf(width, width >= ROOMY || !showsMenus ? [badge] : [], [], { ground: THEME.bar });
  const columns = menuColumns(width);
  const opened = dialog?.kind === 'menu' ? dialog.menu : -1;
  const drawMenu = (index: number): number => {
    const menu = MENUS[index] as Menu;
    const style = index === opened ? { colour: THEME.ground, ground: THEME.accent } : { colour: THEME.text };
    return write(row, columns[index] ?? 0, [
      [` ${menuName(menu, width)} `, { ...style, tag: `run:menu ${menu.name}` }],
    ]);
  };
  const start = showsMenus
    ? Math.max(...MENUS.map((_, index) => drawMenu(index)))
    : write(row, BADGE.length, [['  Menu ', { tag: 'run:menu' }]]);
  if (opened >= 0) drawMenu(opened);
  const title: Span[] = [
    [isUnsaved(state) ? ' ● ' : '   ', { colour: THEME.warning }],
    [`${titleOf(state)} `, STRONG],
  ];
  const facts = [
    hasClips(project, 'video') && `${format.width}×${format.height}  ${printRate(format.frameRate)} fps`,
    hasClips(project, 'audio') && `${format.sampleRate / 1000} kHz ${describeChannels(format.channels)}`,
  ].filter((fact) => fact !== false);
  const factsText = (): string => `${facts.join('  ·  ')} `;
  while (facts.length > 0 && start + widthOf(title) + factsText().length + 1 > width) facts.pop();
  write(row, start, title);
  if (facts.length > 0) write(row, width - factsText().length, [[factsText(), { ...FAINT, tag: 'run:format' }]]);
  return { id: 'header', box: { x: 0, y: 0, width, height: 1 }, rows: [row] };
}
