import type { ReactElement } from 'react';
import { titleOf } from '../editor/names.ts';
import { type EditorState, isUnsaved } from '../editor/state.ts';
import { describeChannels } from '../formats/describe.ts';
import { hasClips } from '../project/timeline.ts';
import type { Graphics } from '../terminal/capabilities.ts';
import { printRate } from '../time/rate.ts';
import { CellRows } from './CellRows.tsx';
import { rowOf, type Span } from './rows.ts';
import { THEME } from './theme.ts';

interface HeaderProps {
  readonly state: EditorState;
  readonly graphics: Graphics;
  readonly width: number;
}

export function Header({ state, graphics, width }: HeaderProps): ReactElement {
  const { format } = state.project;
  const facts = [
    hasClips(state.project, 'video') && `${format.width}×${format.height}  ${printRate(format.frameRate)} fps`,
    hasClips(state.project, 'audio') &&
      width >= 100 &&
      `${format.sampleRate / 1000} kHz ${describeChannels(format.channels)}`,
    graphics === 'none' ? 'no picture' : graphics,
  ];
  const left: Span[] = [
    [' cutty ', { colour: THEME.ground, ground: THEME.accent, bold: true }],
    [isUnsaved(state) ? ' ● ' : '   ', { colour: THEME.warning }],
    [titleOf(state), { colour: THEME.bright, bold: true }],
  ];
  const right: Span[] = [[`${facts.filter(Boolean).join('  ·  ')} `, { colour: THEME.faint }]];
  return <CellRows rows={[rowOf(width, left, right, { ground: THEME.bar })]} />;
}
