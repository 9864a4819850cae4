import { UserError } from '../../base/errors.ts';
import { clamp } from '../../base/numbers.ts';
import { isSameValue } from '../../base/patch.ts';
import { withoutPasswords } from '../../base/words.ts';
import { withWholeFrames } from '../../editing/whole-frames.ts';
import type { ForeignFamily } from '../../effects/foreign.ts';
import type { Engine, TaskOptions } from '../../engine/types.ts';
import { foreignEffects } from '../../formats/foreign-effects.ts';
import type { OpenedProject } from '../../formats/open.ts';
import { resolveMedia } from '../../formats/resolve-media.ts';
import { documentOf, EMPTY_PROJECT, NO_RESOLVED_MEDIA } from '../../project/defaults.ts';
import { hasTooManyEdits, limitOnEdits } from '../../project/limits.ts';
import type { Cursor, Project } from '../../project/types.ts';
import { progressMeter } from '../../render/progress.ts';
import { SECOND } from '../../time/flicks.ts';
import { journalKey } from '../persistence/journal-key.ts';
import { afterUndoOrRedo, EMPTY_HISTORY, withStep } from './history.ts';
import { DEFAULT_PREFERENCES } from './preferences.ts';
import type { EditorState, Message, MonitorSource } from './state.ts';
import { focusedSource } from './state.ts';
import { followingPlayhead, INITIAL_VIEWPORT, zoomedToAll } from './viewport.ts';

/** What only an editor on a terminal can do. */
export interface TerminalSession {
  /** The lines are left on the terminal. */
  quit(farewell?: readonly string[]): void;
  suspend(): void;
  redraw(): void;
  bell(): void;
  /** Runs `action` between two commands of the user's, so that neither works on a project that the other is changing. */
  enqueue(action: () => Promise<void>): void;
  /** An engine apart from the preview's, so that neither's crash costs the other. */
  startEngine(priority?: 'lowest'): Engine;
  /** The present work is saved or given up, and needs no journal. */
  closeJournal(): void;
  /** Journals under `key`. With `restore`, brings back what was lost there, and says whether anything was. */
  openJournal(key: string, restore: boolean): Promise<boolean>;
}

export interface EditorServices {
  readonly engine: Engine;
  readonly execute: (editor: Editor, line: string) => Promise<void>;
  /** Absent in scripts. */
  readonly session?: TerminalSession | undefined;
  /** Takes the results of a script. */
  readonly print?: (...lines: readonly string[]) => void;
}

/** Longer warnings get a window. */
const LONGEST_MESSAGE = 280;

/** The state that commands act on, the same under the interface and in scripts. */
export class Editor {
  state: EditorState = {
    ...documentOf(EMPTY_PROJECT),
    saved: EMPTY_PROJECT,
    history: EMPTY_HISTORY,
    track: 0,
    viewport: INITIAL_VIEWPORT,
    resolvedMedia: NO_RESOLVED_MEDIA,
    focus: 'timeline',
    earlierViewers: new Map(),
    tab: 'media',
    resource: 0,
    loop: false,
    autoKey: false,
    hiddenOverlays: [],
    lastTransitions: { video: { name: 'dissolve', length: SECOND }, audio: { name: 'crossfade', length: SECOND } },
    tools: { grip: 0, curve: 'fade', effect: 0, mask: 1, point: 0, eyedropper: { x: 0.5, y: 0.5 }, magnification: 1 },
    preferences: DEFAULT_PREFERENCES,
    keymap: [],
    playsInToOutNext: false,
    commandHistory: [],
    notes: [],
    proxies: { files: new Map() },
    waveforms: new Map(),
    iFrames: new Map(),
  };
  readonly engine: Engine;
  readonly session: TerminalSession | undefined;
  /** Each says whether a monitor or a display is still making its picture. */
  readonly previewChecks = new Set<() => boolean>();
  /** Counts the documents that have been opened. */
  private openings = 0;
  private readonly listeners = new Set<(previous: EditorState) => void>();

  constructor(private readonly services: EditorServices) {
    this.engine = services.engine;
    this.session = services.session;
  }

  get isPreviewBusy(): boolean {
    return [...this.previewChecks].some((isBusy) => isBusy());
  }

  /** Runs one line of the command language. */
  run(line: string): Promise<void> {
    return this.services.execute(this, line);
  }

  /** Returns what ends the subscription. */
  subscribe(listener: (previous: EditorState) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  update(patch: Partial<EditorState>): void {
    const previous = this.state;
    const next = { ...previous, ...patch };
    const track = clamp(next.track, 0, next.project.tracks.length - 1);
    const moved = next.cursor.playhead !== previous.cursor.playhead || next.project !== previous.project;
    // The ground must not shift under a drag.
    const viewport = moved && !next.adjustment?.dragged ? followingPlayhead(next.viewport, next) : next.viewport;
    this.state = { ...next, track, viewport };
    for (const listener of this.listeners) listener(previous);
  }

  /** Updates the monitor that has the focus. */
  monitor(patch: Partial<MonitorSource>, rest: Partial<EditorState> = {}): void {
    const { viewer, focus } = this.state;
    if (focus !== 'viewer' || !viewer) {
      this.update({ ...patch, ...rest });
      return;
    }
    const next = { ...viewer, ...patch };
    this.update({ viewer: { ...next, viewport: followingPlayhead(next.viewport, next) }, ...rest });
  }

  /** Changes the marks of the monitor that has the focus. The viewer's are no part of the project, or of undo. */
  mark(name: string, project: Project): void {
    if (focusedSource(this.state) === this.state) this.edit(name, project);
    else this.monitor({ project }, { message: { text: name, tone: 'plain' } });
  }

  print(lines: readonly string[]): void {
    this.services.print?.(...lines);
  }

  /** Looks again for the project's media and nested projects. */
  async restock(): Promise<void> {
    const { project, file } = this.state;
    const resolvedMedia = await resolveMedia(project, file, this.engine);
    if (this.state.project.media === project.media) this.update({ resolvedMedia });
  }

  /** Makes FFmpeg's filters, the LADSPA plugins or both known. */
  async learnEffects(...families: readonly (ForeignFamily | undefined)[]): Promise<void> {
    const foreign = await foreignEffects(this.engine, families);
    if (foreign.size !== this.state.resolvedMedia.foreign.size)
      this.update({ resolvedMedia: { ...this.state.resolvedMedia, foreign } });
  }

  say(text: string, tone: Message['tone'] = 'plain'): void {
    this.update({ message: { text: withoutPasswords(text), tone } });
  }

  /** Makes one undo step. An edit that places the cursor also stops playback; marking does not. */
  edit(name: string, project: Project, cursor?: Cursor): void {
    if (hasTooManyEdits(project)) throw new UserError(`That would be too much: ${limitOnEdits()}.`);
    const { state } = this;
    const after = { project: withWholeFrames(state.project, project), cursor: cursor ?? state.cursor };
    this.update({
      ...after,
      history: withStep(state.history, name, state, after),
      playback: cursor ? undefined : state.playback,
      viewport: state.project.tracks.length === 0 ? zoomedToAll(state.viewport, after) : state.viewport,
      message: { text: name, tone: 'plain' },
    });
  }

  /** Undoes or redoes one step, and returns its name. */
  travel(direction: 'undo' | 'redo'): string | undefined {
    const { history, project: present, saved } = this.state;
    const travel = afterUndoOrRedo(history, present, direction);
    if (!travel) return undefined;
    // Back at what was saved, there is nothing left to save.
    const project = isSameValue(travel.project, saved) ? saved : travel.project;
    this.update({ project, cursor: travel.cursor, history: travel.history, playback: undefined });
    return travel.name;
  }

  /** Starts afresh on another document. `restoring` names the files whose unsaved work, if any, is to come back. */
  async adopt(
    { document, resolvedMedia, file, stamp, imported, warnings }: OpenedProject,
    restoring?: readonly string[],
  ): Promise<boolean> {
    this.session?.closeJournal();
    this.openings++;
    this.update({
      ...document,
      resolvedMedia,
      file,
      stamp,
      imported,
      saved: document.project,
      wasSaved: false,
      history: EMPTY_HISTORY,
      track: 0,
      viewport: zoomedToAll(this.state.viewport, document),
      focus: 'timeline',
      viewer: undefined,
      tools: { ...this.state.tools, active: undefined, magnification: 1 },
      resource: 0,
      playback: undefined,
      dialog: undefined,
      message: undefined,
    });
    this.warn(warnings);
    return (await this.session?.openJournal(journalKey(restoring ?? []), restoring !== undefined)) ?? false;
  }

  /** For work that ends later. Returns a test of whether the project that is open now is still the open one. */
  rememberProject(): () => boolean {
    const { openings } = this;
    const { file } = this.state;
    return () => this.openings === openings || (file !== undefined && this.state.file === file);
  }

  warn(warnings: readonly string[]): void {
    if (warnings.length === 0) return;
    this.update({ notes: warnings });
    if (!this.session) for (const warning of warnings) this.say(warning, 'warning');
    else if (warnings.join(' ').length <= LONGEST_MESSAGE || this.state.isPlayer)
      this.say(warnings.join(' '), 'warning');
    else
      this.update({
        dialog: { kind: 'help', page: 'notes', scroll: 0 },
        message: { text: 'The command notes shows these again.', tone: 'warning' },
      });
  }

  /** Shows `work`'s progress, once it has any, and lets the user cancel it. */
  async whileLoading<T>(title: string, work: (watch: TaskOptions) => Promise<T>): Promise<T> {
    const controller = new AbortController();
    const cancel = (): void => controller.abort();
    this.update({ loading: { title, cancel, fraction: 0, detail: '' } });
    try {
      const onProgress = progressMeter((progress) => this.update({ loading: { title, cancel, ...progress } }));
      return await work({ signal: controller.signal, onProgress });
    } finally {
      this.update({ loading: undefined });
    }
  }
}
