// The copy of the editor's state that React reads. The presenter decides when it is brought up to date, so that any
// number of changes cost one render, and a playhead that moves costs none.
import type { EditorState } from '../../editor/core/state.ts';
import type { Document } from '../../project/types.ts';

export interface Snapshot {
  readonly state: EditorState;
  /** Why a picture cannot be shown, by the picture's id. */
  readonly pictureErrors: ReadonlyMap<string, string>;
}

function differs<T extends object>(before: T, now: T, ignored: readonly (keyof T)[]): boolean {
  const names = Object.keys({ ...before, ...now }) as (keyof T)[];
  return before !== now && names.some((name) => !ignored.includes(name) && before[name] !== now[name]);
}

function differsBeyondPlayhead<T extends Document>(before: T | undefined, now: T | undefined): boolean {
  if (!before || !now) return before !== now;
  return differs(before, now, ['cursor']) || differs(before.cursor, now.cursor, ['playhead']);
}

export class ViewStore {
  private readonly listeners = new Set<() => void>();
  private readonly playheadListeners = new Set<() => void>();

  constructor(private snapshot: Snapshot) {}

  readonly getSnapshot = (): Snapshot => this.snapshot;

  /** The listener is not told when only a playhead has moved. */
  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  readonly subscribeToPlayhead = (listener: () => void): (() => void) => {
    this.playheadListeners.add(listener);
    return () => this.playheadListeners.delete(listener);
  };

  /** Whether more than a playhead has changed since the last snapshot. */
  isOutdated({ state, pictureErrors }: Snapshot): boolean {
    const { state: shown } = this.snapshot;
    return (
      pictureErrors !== this.snapshot.pictureErrors ||
      state.tasks !== shown.tasks ||
      differs(shown.transport, state.transport, ['playback', 'stepped']) ||
      differs(shown.view, state.view, ['viewer']) ||
      differsBeyondPlayhead(shown.document, state.document) ||
      differsBeyondPlayhead(shown.view.viewer, state.view.viewer)
    );
  }

  publish(snapshot: Snapshot): void {
    const listeners = [...(this.isOutdated(snapshot) ? this.listeners : []), ...this.playheadListeners];
    this.snapshot = snapshot;
    for (const listener of listeners) listener();
  }
}
