import type { Menu } from '../editor/menus.ts';
import { MENUS } from '../editor/menus.ts';
import { titleOf } from '../editor/names.ts';
import type { EditorState } from '../editor/state.ts';
import { isUnsaved } from '../editor/state.ts';
import { describeChannels } from '../formats/describe.ts';
import { hasClips } from '../project/timeline.ts';
import type { Graphics } from '../terminal/capabilities.ts';
import { printRate } from '../time/rate.ts';
import type { Pane } from './pane.ts';
import type { Span } from './rows.ts';
import { rowOf, widthOf, write } from './rows.ts';
import { FAINT, STRONG, THEME } from './theme.ts';

const BADGE = ' cutty ';

/** Where each menu's name starts. On a narrow screen they take the place of the badge. */
export function menuColumns(width: number): number[] {
  let x = width >= 100 ? BADGE.length + 1 : 0;
  return MENUS.map(({ name }) => {
    const start = x;
    x += name.length + (width >= 100 ? 2 : 1);
    return start;
  });
}

export function headerPane(state: EditorState, graphics: Graphics, width: number): Pane {
  const { project, dialog } = state;
  const { format } = project;
  const row = rowOf(
    width,
    width >= 100 ? [[BADGE, { colour: THEME.ground, ground: THEME.accent, bold: true }]] : [],
    [],
    { ground: THEME.bar },
  );
  const columns = menuColumns(width);
  const opened = dialog?.kind === 'menu' ? dialog.menu : -1;
  const drawMenu = (index: number): number => {
    const { name } = MENUS[index] as Menu;
    const style = index === opened ? { colour: THEME.ground, ground: THEME.accent } : { colour: THEME.text };
    return write(row, columns[index] ?? 0, [[` ${name} `, { ...style, tag: `run:menu ${name}` }]]);
  };
  const start = Math.max(...MENUS.map((_, index) => drawMenu(index)));
  if (opened >= 0) drawMenu(opened);
  const title: Span[] = [
    [isUnsaved(state) ? ' ● ' : '   ', { colour: THEME.warning }],
    [`${titleOf(state)} `, STRONG],
  ];
  const facts = [
    graphics === 'none' ? 'no picture' : graphics,
    hasClips(project, 'video') && `${format.width}×${format.height}  ${printRate(format.frameRate)} fps`,
    hasClips(project, 'audio') && `${format.sampleRate / 1000} kHz ${describeChannels(format.channels)}`,
  ].filter((fact) => fact !== false);
  const factsText = (): string => `${[...facts.slice(1), ...facts.slice(0, 1)].join('  ·  ')} `;
  while (facts.length > 0 && start + widthOf(title) + factsText().length + 1 > width) facts.pop();
  write(row, start, title);
  if (facts.length > 0) write(row, width - factsText().length, [[factsText(), { ...FAINT, tag: 'run:format' }]]);
  return { id: 'header', box: { x: 0, y: 0, width, height: 1 }, rows: [row] };
}
