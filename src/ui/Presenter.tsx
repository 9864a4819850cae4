import { setImmediate as nextTurn } from 'node:timers/promises';
import { Cancelled, messageOf } from '../base/errors.ts';
import { capitalised } from '../base/words.ts';
import { FilmstripFrames } from '../editor/background/filmstrip-frames.ts';
import { isPreviewBusy } from '../editor/core/actions.ts';
import type { Editor } from '../editor/core/editor.ts';
import type { EditorState } from '../editor/core/state.ts';
import { focusedSource } from '../editor/core/state.ts';
import type { Keyboard } from '../editor/input/keyboard.ts';
import { Meters } from '../editor/playback/meters.ts';
import { hasClips } from '../project/timeline.ts';
import { appearanceFor } from '../terminal/appearance.ts';
import type { Graphics, GraphicsChoice, WindowSize } from '../terminal/capabilities.ts';
import { chooseGraphics } from '../terminal/capabilities.ts';
import type { Protocol } from '../terminal/graphics.ts';
import type { MouseInput } from '../terminal/input.ts';
import { pictureAdvice } from '../terminal/multiplexer.ts';
import { PictureStream } from '../terminal/picture-stream.ts';
import { Screen } from '../terminal/screen.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { App } from './App.tsx';
import { UiProvider } from './context.tsx';
import { Mouse } from './mouse/mouse.ts';
import { filmstripProtocolFor, filmstripSupplyFor } from './screen/filmstrip-supply.ts';
import type { LayeredPicture } from './screen/frame.ts';
import { Frame } from './screen/frame.ts';
import { InkOutput } from './screen/ink-output.ts';
import { Pictures } from './screen/pictures.ts';
import { Regions } from './screen/regions.ts';
import type { Snapshot } from './screen/view-store.ts';
import { ViewStore } from './screen/view-store.ts';

/** While playing, the components that follow the playhead are brought up to date this often. */
const PLAYING_REFRESH_MS = 250;
/** The user counts as at work until this long after their last change. */
const QUIET_MS = 250;

/**
 * Keeps the terminal showing the editor's state. It hands the state to the Ink tree, adds the pictures and the
 * hand-painted parts to Ink's frame, and sends the result to the screen. When only a playhead has moved, Ink is left out.
 */
export class Presenter {
  private readonly screen: Screen;
  private readonly ink = new InkOutput(() => this.repaint());
  private readonly regions = new Regions();
  private readonly store: ViewStore;
  private readonly pictures: Pictures;
  private readonly filmstrips: FilmstripFrames;
  private readonly meters: Meters;
  private readonly mouse: Mouse;
  private window: WindowSize | undefined;
  /** The window and the graphics that the tree was last given. */
  private shownWith: { window: WindowSize; graphics: Graphics } | undefined;
  /** Absent from when Ink draws, or a filmstrip's frame arrives, until the new frame is needed. */
  private frame: Frame | undefined;
  private appearanceKey = '';
  private filmstripKey = '';
  private publishedAt = 0;
  /** Set while the user is at work. */
  private quietTimer: NodeJS.Timeout | undefined;
  private isScheduled = false;
  /** Updates run one after another. */
  private updating = Promise.resolve();

  constructor(
    private readonly editor: Editor,
    private readonly terminal: Terminal,
    keyboard: Keyboard,
    private readonly graphicsChoice: GraphicsChoice,
  ) {
    const schedule = (): void => this.schedule();
    this.screen = new Screen(terminal.link, schedule, () => terminal.origin);
    this.pictures = new Pictures(editor, () => new PictureStream(this.screen, terminal.link), schedule);
    this.filmstrips = new FilmstripFrames(editor, () => this.repaint());
    this.store = new ViewStore(this.snapshot());
    this.mouse = new Mouse(editor, keyboard, (id) => this.pictures.boxOf(id));
    this.meters = new Meters(
      editor.engine,
      schedule,
      (error) => error instanceof Cancelled || editor.say(`The sound cannot be made. ${messageOf(error)}`, 'error'),
    );
    editor.subscribe((previous) => this.onChange(previous));
    terminal.on('change', () => void this.redraw());
    terminal.on('overpainted', () => {
      this.screen.invalidatePictures();
      schedule();
    });
  }

  /** Measures the window again and paints all of it. */
  async redraw(): Promise<void> {
    const { columns, rows } = this.terminal;
    const pixels = await this.editor.engine.run('terminalPixels', null).catch(() => undefined);
    this.window = { pixels, width: columns, height: rows };
    this.appearanceKey = '';
    this.schedule();
    await this.updating;
  }

  /** How to get better than half-blocks, where a multiplexer is what stands in the way. */
  advice(): string | undefined {
    const { multiplexer, pane, capabilities } = this.terminal;
    const wasChosen = this.graphicsChoice !== 'auto' || this.editor.state.view.preferences.graphics !== 'auto';
    const isInTheWay = (multiplexer || capabilities.inTmux) && pane?.visible !== false;
    return isInTheWay && !wasChosen && this.graphics === 'blocks'
      ? `${capitalised(pictureAdvice(multiplexer, pane, capabilities))}.`
      : undefined;
  }

  async point(event: MouseInput): Promise<void> {
    // A click must land on the layout that the keys and clicks before it have led to.
    if (event.action === 'press') await this.updating;
    const height = this.shownWith?.window.height;
    if (height)
      await this.mouse.handle(
        event,
        this.regions.measure(height, ({ mouse, covers }) => mouse ?? covers),
      );
  }

  private get graphics(): Graphics {
    const choice = this.graphicsChoice === 'auto' ? this.editor.state.view.preferences.graphics : this.graphicsChoice;
    return chooseGraphics(choice, this.terminal.capabilities, process.env);
  }

  private snapshot(): Snapshot {
    return { state: this.editor.state, pictureErrors: this.pictures.errors };
  }

  private onChange(previous: EditorState): void {
    const { document, view, transport } = this.editor.state;
    if (document !== previous.document || view !== previous.view || transport !== previous.transport)
      this.waitForQuiet();
    this.schedule();
  }

  private waitForQuiet(): void {
    clearTimeout(this.quietTimer);
    this.quietTimer = setTimeout(() => {
      this.quietTimer = undefined;
      this.schedule();
    }, QUIET_MS).unref();
  }

  private repaint(): void {
    this.frame = undefined;
    this.schedule();
  }

  /** Any number of changes in one turn of the event loop lead to one update. */
  private schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    this.updating = this.updating.then(async () => {
      await nextTurn();
      this.isScheduled = false;
      if (this.window) await this.update(this.window);
    });
  }

  private async update(window: WindowSize): Promise<void> {
    const { graphics, shownWith } = this;
    const needsTree = window !== shownWith?.window || graphics !== shownWith.graphics;
    if (needsTree) {
      await this.layOut(window, graphics);
      // The engine starts on the first pictures before Ink does its slow first drawing.
      this.followPictures(window);
      this.showTree(window, graphics, false);
    } else if (this.store.isOutdated(this.snapshot())) {
      // Pictures are asked for only afterwards, since decoding takes every core and would delay the answer to a key.
      await this.publish(window);
    }
    this.draw(window);
    const isDue = !this.editor.state.transport.playback || performance.now() - this.publishedAt > PLAYING_REFRESH_MS;
    if (isDue && this.store.getSnapshot().state !== this.editor.state) await this.publish(window);
  }

  /** Lays the tree out for a new window without drawing it, so that the panes know their sizes when they are drawn. */
  private async layOut(window: WindowSize, graphics: Graphics): Promise<void> {
    this.shownWith = { window, graphics };
    this.showTree(window, graphics, true);
    await this.publish(window);
  }

  private showTree({ width, height }: WindowSize, graphics: Graphics, isHidden: boolean): void {
    const { editor, store, regions } = this;
    this.ink.show(
      <UiProvider {...{ editor, store, regions, width, height, graphics }}>
        <App isHidden={isHidden} />
      </UiProvider>,
      width,
    );
  }

  /** Resolves when React has rendered the present state. A pane that finds itself resized takes a second pass. */
  private async publish({ height }: WindowSize): Promise<void> {
    this.publishedAt = performance.now();
    for (let pass = 0; pass < 2 && (pass === 0 || this.store.isOutdated(this.snapshot())); pass++) {
      if (this.store.isOutdated(this.snapshot())) this.frame = undefined;
      this.store.publish(this.snapshot());
      await nextTurn();
      if (this.frame) continue;
      for (const { onLayout, box } of this.regions.measure(height, (region) => region.onLayout)) onLayout?.(box);
      await nextTurn();
    }
  }

  private followPictures(window: WindowSize): { frame: Frame; pictures: LayeredPicture[]; protocol: Protocol } {
    const { graphics, terminal } = this;
    const facts = { graphics, cell: terminal.cellSize(window.pixels, graphics), capabilities: terminal.capabilities };
    const protocol =
      terminal.pane?.visible === false ? 'blocks' : filmstripProtocolFor(facts, this.screen.isPassedThrough);
    const filmstripKey = JSON.stringify([protocol, facts.cell]);
    if (!this.frame || filmstripKey !== this.filmstripKey) {
      this.filmstripKey = filmstripKey;
      this.filmstrips.forgetMissing();
      const supply = graphics === 'none' ? undefined : filmstripSupplyFor(this.filmstrips, protocol, facts);
      this.frame = new Frame(this.ink.rows(), this.regions, window, this.store.getSnapshot().state, supply);
    }
    return { frame: this.frame, pictures: this.pictures.follow(this.frame, facts), protocol };
  }

  private draw(window: WindowSize): void {
    const { frame, pictures, protocol } = this.followPictures(window);
    const { state } = this.editor;
    const { link, pane, capabilities } = this.terminal;
    const hasMeters = state.view.preferences.meters === 'on' && hasClips(focusedSource(state).project, 'audio');
    if (hasMeters) this.meters.follow(state);
    const meters = hasMeters ? this.meters : undefined;
    const previewOf = (id: string) => this.pictures.previewOf(id);
    const cells = frame.cells({ state, meters, link, graphics: this.graphics, previewOf }, pictures);
    const appearance = appearanceFor(state.view.preferences, capabilities, process.env);
    if (JSON.stringify(appearance) !== this.appearanceKey) this.screen.reset(appearance);
    this.appearanceKey = JSON.stringify(appearance);
    this.screen.draw(
      cells,
      pictures.filter(({ protocol }) => protocol !== 'blocks' && pane?.visible !== false),
      { protocol, mustYield: Boolean(this.quietTimer || state.transport.playback) || isPreviewBusy(this.editor) },
    );
    if (!this.quietTimer) this.filmstrips.work();
    // A monitor counts as busy until just after its last picture, so the filmstrips need one more update.
    if (!this.quietTimer && isPreviewBusy(this.editor)) this.waitForQuiet();
    if (this.store.isOutdated(this.snapshot())) this.schedule();
  }
}
