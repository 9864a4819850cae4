// What the inspector shows now, and which of its rows is chosen.
import type { EditorState } from '../core/state.ts';
import { clipPage } from './clip-page.ts';
import type { InspectorPage, InspectorRow } from './row.ts';
import { trackPage } from './track-page.ts';
import { transitionPage } from './transition-page.ts';

const PAGES = { clip: clipPage, transition: transitionPage, track: trackPage };

export interface Inspection extends InspectorPage {
  /** The rows that can be chosen. */
  readonly choosable: readonly InspectorRow[];
  readonly chosen: InspectorRow | undefined;
}

/** The chosen row is remembered by its id, so the same setting stays chosen from clip to clip. */
export function inspectionOf(state: EditorState): Inspection {
  const { inspected, row } = state.view.tools;
  const page = PAGES[inspected](state);
  const choosable = page.rows.filter(({ kind }) => kind !== 'heading');
  return { ...page, choosable, chosen: choosable.find(({ id }) => id === row) ?? choosable[0] };
}
