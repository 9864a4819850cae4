import { Box } from 'ink';
import type { ReactElement } from 'react';
import { printable } from '../../base/words.ts';
import { titleOf } from '../../editor/core/project-name.ts';
import type { EditorState } from '../../editor/core/state.ts';
import { isUnsaved } from '../../editor/core/state.ts';
import { MENUS } from '../../editor/dialogs/menus.ts';
import { describeChannels } from '../../formats/describe.ts';
import { hasClips } from '../../project/timeline.ts';
import { printRate } from '../../time/rate.ts';
import { useUi } from '../context.tsx';
import { useEditor } from '../hooks/useEditor.ts';
import { useMeasured } from '../hooks/useRegion.ts';
import { ALWAYS_SHOWS_MENUS_FROM, BADGE, menuColumnOf, menuTitleOf } from '../menu-bar.ts';
import { widthOf } from '../text.ts';
import { THEME } from '../theme.ts';
import { AtColumn } from './common/AtColumn.tsx';
import { Button } from './common/Button.tsx';
import { Label, Strong } from './common/Label.tsx';

const SELECTED = { color: THEME.background, backgroundColor: THEME.accent };

function formatFactsOf({ document: { project } }: EditorState): string[] {
  const { width, height, frameRate, sampleRate, channels } = project.format;
  return [
    hasClips(project, 'video') && `${width}×${height}  ${printRate(frameRate)} fps`,
    hasClips(project, 'audio') && `${sampleRate / 1000} kHz ${describeChannels(channels)}`,
  ].filter((fact) => fact !== false);
}

function MenuBar({ openMenu }: { readonly openMenu: number | undefined }): ReactElement {
  const { width } = useUi();
  const origin = menuColumnOf(0, width);
  const items = MENUS.map(({ name }, index) => ({
    name,
    index,
    x: menuColumnOf(index, width) - origin,
    title: ` ${menuTitleOf(name, width)} `,
  }));
  // Neighbours share the space between them on a narrow screen, so the open menu's title is drawn last.
  const inOrder = items.toSorted((a, b) => Number(a.index === openMenu) - Number(b.index === openMenu));
  return (
    <Box width={Math.max(...items.map(({ x, title }) => x + title.length))} flexShrink={0}>
      {inOrder.map(({ name, index, x, title }) => (
        <AtColumn key={name} x={x} width={title.length}>
          <Button mouse={{ command: `menu ${name}` }} {...(index === openMenu && SELECTED)}>
            {title}
          </Button>
        </AtColumn>
      ))}
    </Box>
  );
}

/** While a nested project is open, the name of the project around it leads back there. */
function outerTitleOf(state: EditorState): string {
  const { outer } = state.document;
  return outer ? ` ${printable(titleOf({ ...state, document: outer.document }))} ›` : '';
}

/** The project's name and, where there is room, its format. */
function ProjectTitle(): ReactElement {
  const [ref, { width }] = useMeasured();
  const title = useEditor(titleOf);
  const outerTitle = useEditor(outerTitleOf);
  const hasChanges = useEditor(isUnsaved);
  const facts = useEditor(formatFactsOf);
  const factsText = [facts, facts.slice(0, 1)]
    .map((each) => each.join('  ·  '))
    .find((text) => widthOf(outerTitle + title + text) + 6 <= width);
  return (
    <Box ref={ref} flexGrow={1} flexBasis={0}>
      {outerTitle && (
        <Button mouse={{ command: 'close-nested' }} color={THEME.accent}>
          {widthOf(outerTitle + title) + 3 <= width ? outerTitle : ' ‹'}
        </Button>
      )}
      <Box flexGrow={1}>
        <Label>
          <Label color={THEME.warning}>{hasChanges ? ' ● ' : outerTitle ? ' ' : '   '}</Label>
          <Strong>{title}</Strong>
        </Label>
      </Box>
      {factsText && <Button mouse={{ command: 'format' }} color={THEME.faint}>{`${factsText} `}</Button>}
    </Box>
  );
}

/** The top row: the menus and the project's title. */
export function Header(): ReactElement {
  const isWide = useUi().width >= ALWAYS_SHOWS_MENUS_FROM;
  const openMenu = useEditor(({ view: { dialog } }) => (dialog?.kind === 'menu' ? dialog.menu : undefined));
  const showsMenus = isWide || openMenu !== undefined;
  return (
    <Box height={1} flexShrink={0} backgroundColor={THEME.bar}>
      {(isWide || !showsMenus) && (
        <Box marginRight={1} flexShrink={0}>
          <Button mouse={{ command: 'menu' }} bold {...SELECTED}>
            {BADGE}
          </Button>
        </Box>
      )}
      {showsMenus ? <MenuBar openMenu={openMenu} /> : <Button mouse={{ command: 'menu' }}>{' Menu '}</Button>}
      <ProjectTitle />
    </Box>
  );
}
