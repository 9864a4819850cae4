import { isDeepStrictEqual } from 'node:util';
import { useSyncExternalStore } from 'react';
import { useSyncExternalStoreWithSelector } from 'use-sync-external-store/with-selector';
import type { Dialog } from '../../editor/core/dialog-state.ts';
import type { EditorState } from '../../editor/core/state.ts';
import { useUi } from '../context.tsx';
import type { Snapshot } from '../screen/view-store.ts';

function useSnapshot<T>(subscription: 'subscribe' | 'subscribeToPlayhead', select: (snapshot: Snapshot) => T): T {
  const { store } = useUi();
  return useSyncExternalStoreWithSelector(store[subscription], store.getSnapshot, undefined, select, isDeepStrictEqual);
}

/**
 * Reads from the editor's state. The component renders again only when the selected value differs, compared deeply, so
 * a selector may build the very object that the component shows. It is not run when only a playhead has moved.
 */
export function useEditor<T>(select: (state: EditorState) => T): T {
  return useSnapshot('subscribe', ({ state }) => select(state));
}

/** As `useEditor`, for values that depend on a playhead. While playing they are read a few times a second. */
export function useAtPlayhead<T>(select: (state: EditorState) => T): T {
  return useSnapshot('subscribeToPlayhead', ({ state }) => select(state));
}

/** The open dialog. It is compared by identity, since a dialog is replaced whenever it changes and may be large. */
export function useDialog(): Dialog | undefined {
  const { store } = useUi();
  return useSyncExternalStore(store.subscribe, () => store.getSnapshot().state.view.dialog);
}

/** Why the picture with this id cannot be shown. */
export function usePictureError(id: string): string | undefined {
  return useSnapshot('subscribe', ({ pictureErrors }) => pictureErrors.get(id));
}
