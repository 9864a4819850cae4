import { clamp } from '../base/numbers.ts';
import type { Engine, Watch } from '../engine/types.ts';
import type { Opened } from '../formats/open.ts';
import { documentOf, EMPTY_PROJECT } from '../project/defaults.ts';
import type { Cursor, Project } from '../project/types.ts';
import { meter } from '../render/progress.ts';
import type { EditorState, Message } from './state.ts';
import { FIRST_VIEW, following, showingAll } from './view.ts';

/** What only an editor on a terminal can do. */
export interface Session {
  quit(): void;
  suspend(): void;
  redraw(): void;
  /** An engine apart from the preview's, so that neither's crash costs the other. */
  startEngine(): Engine;
}

export interface EditorServices {
  readonly engine: Engine;
  readonly execute: (editor: Editor, line: string) => Promise<void>;
  /** Absent in scripts. */
  readonly session?: Session | undefined;
}

/** The state that commands act on, the same under the interface and in scripts. */
export class Editor {
  state: EditorState = {
    ...documentOf(EMPTY_PROJECT),
    saved: EMPTY_PROJECT,
    past: [],
    future: [],
    track: 0,
    view: FIRST_VIEW,
    inOutNext: false,
    commandHistory: [],
    waveforms: new Map(),
    keyframes: new Map(),
  };
  readonly engine: Engine;
  readonly session: Session | undefined;
  private readonly listeners = new Set<(previous: EditorState) => void>();

  constructor(private readonly services: EditorServices) {
    this.engine = services.engine;
    this.session = services.session;
  }

  /** Runs one line of the command language. */
  run(line: string): Promise<void> {
    return this.services.execute(this, line);
  }

  subscribe(listener: (previous: EditorState) => void): void {
    this.listeners.add(listener);
  }

  update(patch: Partial<EditorState>): void {
    const previous = this.state;
    const next = { ...previous, ...patch };
    const track = clamp(next.track, 0, next.project.tracks.length - 1);
    this.state = { ...next, track, view: following(next.view, next) };
    for (const listener of this.listeners) listener(previous);
  }

  say(text: string, tone: Message['tone'] = 'plain'): void {
    this.update({ message: { text, tone } });
  }

  /** Makes one undo step. An edit that places the cursor also stops playback; marking does not. */
  change(name: string, project: Project, cursor?: Cursor): void {
    const { state } = this;
    const before = { project: state.project, cursor: state.cursor };
    const after = { project, cursor: cursor ?? state.cursor };
    this.update({
      ...after,
      past: [...state.past, { name, before, after }],
      future: [],
      motion: cursor ? undefined : state.motion,
      view: state.project.tracks.length === 0 ? showingAll(state.view, after) : state.view,
      message: { text: name, tone: 'plain' },
    });
  }

  /** Starts afresh on another document. */
  adopt({ document, file, warnings }: Opened): void {
    this.update({
      ...document,
      file,
      saved: document.project,
      past: [],
      future: [],
      track: 0,
      view: showingAll(this.state.view, document),
      motion: undefined,
      dialog: undefined,
      message: undefined,
    });
    this.warn(warnings);
  }

  warn(warnings: readonly string[]): void {
    if (warnings.length > 0) this.say(warnings.join(' '), 'warning');
  }

  /** Shows `work`'s progress, once it has any, and lets the user cancel it. */
  async whileLoading<T>(title: string, work: (watch: Watch) => Promise<T>): Promise<T> {
    const controller = new AbortController();
    const cancel = (): void => controller.abort();
    this.update({ loading: { title, cancel, fraction: 0, detail: '' } });
    try {
      const onProgress = meter((progress) => this.update({ loading: { title, cancel, ...progress } }));
      return await work({ signal: controller.signal, onProgress });
    } finally {
      this.update({ loading: undefined });
    }
  }
}
