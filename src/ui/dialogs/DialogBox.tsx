import type { ReactElement } from 'react';
import type { Size } from '../../project/types.ts';
import type { PanelProps } from '../components/common/Panel.tsx';
import { Panel } from '../components/common/Panel.tsx';
import { useUi } from '../context.tsx';
import { FOOTER_HEIGHT, HEADER_HEIGHT } from '../sizes.ts';

/** The room inside the border of a dialog that would like to be `wantedWidth` wide, and as high as the screen allows. */
export function useDialogRoom(wantedWidth: number): Size {
  const { width, height } = useUi();
  return { width: Math.min(wantedWidth, width - 2) - 2, height: height - HEADER_HEIGHT - FOOTER_HEIGHT - 2 };
}

/** The border of a dialog. It is as high as its children. */
export function DialogBox({ innerWidth, ...panel }: PanelProps & { readonly innerWidth: number }): ReactElement {
  return <Panel covers isFocused width={innerWidth + 2} flexShrink={1} {...panel} />;
}
