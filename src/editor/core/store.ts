import { clamp } from '../../base/numbers.ts';
import { withoutPasswords } from '../../base/words.ts';
import type { Engine } from '../../engine/types.ts';
import type { Cursor, Project } from '../../project/types.ts';
import type { DocumentState } from './document-state.ts';
import type { Editor, TerminalSession } from './editor.ts';
import type { EditorState, StateChanges } from './state.ts';
import { INITIAL_STATE } from './state.ts';
import type { Transaction } from './transaction.ts';
import { applyTransaction } from './transaction.ts';
import type { Message, ViewState } from './view-state.ts';
import { followingPlayhead, zoomedToAll } from './viewport.ts';

export interface EditorServices {
  readonly engine: Engine;
  readonly execute: (editor: Editor, line: string) => Promise<void>;
  readonly session?: TerminalSession | undefined;
  /** Prints the results of a script. */
  readonly print?: (...lines: readonly string[]) => void;
}

/** A part with no changes stays the same object, so that listeners can compare parts cheaply. */
function merged<Part>(part: Part, changes: Partial<Part> | undefined): Part {
  return changes ? { ...part, ...changes } : part;
}

/** Keeps the chosen track among the project's tracks, and the playhead on the screen. */
function viewFollowing(view: ViewState, document: DocumentState, before: DocumentState): ViewState {
  const track = clamp(view.track, 0, document.project.tracks.length - 1);
  const hasMoved = document.cursor.playhead !== before.cursor.playhead || document.project !== before.project;
  // The timeline must not scroll under the mouse during a drag.
  const viewport = hasMoved && !view.adjustment?.dragged ? followingPlayhead(view.viewport, document) : view.viewport;
  return track === view.track && viewport === view.viewport ? view : { ...view, track, viewport };
}

/** Holds the state, which is the same under the interface and in scripts, and tells listeners of each change. */
export class EditorStore implements Editor {
  readonly engine: Engine;
  readonly session: TerminalSession | undefined;
  readonly previewChecks = new Set<() => boolean>();
  private onPrint: Editor['print'] | undefined;
  private current = INITIAL_STATE;
  private readonly listeners = new Set<(previous: EditorState) => void>();

  constructor(private readonly services: EditorServices) {
    this.engine = services.engine;
    this.session = services.session;
  }

  get state(): EditorState {
    return this.current;
  }

  async run(line: string, onPrint?: Editor['print']): Promise<void> {
    if (!onPrint) return this.services.execute(this, line);
    this.onPrint = onPrint;
    try {
      await this.services.execute(this, line);
    } finally {
      this.onPrint = undefined;
    }
  }

  subscribe(listener: (previous: EditorState) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  dispatch(transaction: Transaction, changes: StateChanges = {}): void {
    this.commit(applyTransaction(this.current.document, transaction), changes);
  }

  edit(name: string, project: Project, cursor?: Cursor): void {
    const { document: before, view } = this.current;
    const document = applyTransaction(before, { kind: 'edit', name, project, cursor });
    const viewport = before.project.tracks.length === 0 ? zoomedToAll(view.viewport, document) : view.viewport;
    this.commit(document, {
      view: { viewport, message: { text: name, tone: 'plain' } },
      ...(cursor && { transport: { playback: undefined } }),
    });
  }

  update(changes: StateChanges): void {
    this.commit(this.current.document, changes);
  }

  say(text: string, tone: Message['tone'] = 'plain'): void {
    this.update({ view: { message: { text: withoutPasswords(text), tone } } });
  }

  print(lines: readonly string[]): void {
    if (this.onPrint) this.onPrint(lines);
    else this.services.print?.(...lines);
  }

  private commit(document: DocumentState, { view, transport, tasks }: StateChanges): void {
    const previous = this.current;
    this.current = {
      document,
      view: viewFollowing(merged(previous.view, view), document, previous.document),
      transport: merged(previous.transport, transport),
      tasks: merged(previous.tasks, tasks),
    };
    for (const listener of this.listeners) listener(previous);
  }
}
