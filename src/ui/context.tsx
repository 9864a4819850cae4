import type { ReactElement, ReactNode } from 'react';
import { createContext, useContext, useMemo } from 'react';
import type { Editor } from '../editor/core/editor.ts';
import type { Graphics } from '../terminal/capabilities.ts';
import type { Regions } from './screen/regions.ts';
import type { ViewStore } from './screen/view-store.ts';

export interface Ui {
  /** For handlers and effects. Components read the state through `useEditor`. */
  readonly editor: Editor;
  readonly store: ViewStore;
  readonly regions: Regions;
  /** The screen's size in cells. */
  readonly width: number;
  readonly height: number;
  readonly graphics: Graphics;
}

const UiContext = createContext<Ui | undefined>(undefined);

export function UiProvider({
  editor,
  store,
  regions,
  width,
  height,
  graphics,
  children,
}: Ui & { readonly children: ReactNode }): ReactElement {
  const ui = useMemo(
    () => ({ editor, store, regions, width, height, graphics }),
    [editor, store, regions, width, height, graphics],
  );
  return <UiContext value={ui}>{children}</UiContext>;
}

export function useUi(): Ui {
  const ui = useContext(UiContext);
  if (!ui) throw new Error('The components must be inside a UiProvider.');
  return ui;
}
