import { Cancelled, messageOf } from '../../base/errors.ts';
import { capitalised } from '../../base/words.ts';
import type { Editor } from '../../editor/editor.ts';
import type { Keyboard } from '../../editor/keyboard.ts';
import { Meters } from '../../editor/meters.ts';
import { monitored } from '../../editor/state.ts';
import { resized } from '../../editor/view.ts';
import { hasClips } from '../../project/timeline.ts';
import type { Size } from '../../project/types.ts';
import type { GraphicsChoice } from '../../terminal/capabilities.ts';
import { chooseGraphics, colourDepthOf } from '../../terminal/capabilities.ts';
import type { Box } from '../../terminal/cells.ts';
import { overlap } from '../../terminal/cells.ts';
import { Feed } from '../../terminal/feed.ts';
import type { Pointing } from '../../terminal/input.ts';
import { lacksUnicode } from '../../terminal/look.ts';
import { pictureAdvice } from '../../terminal/multiplexer.ts';
import { Screen } from '../../terminal/screen.ts';
import type { Terminal } from '../../terminal/terminal.ts';
import { helpContent } from './dialogs/help.ts';
import { sceneColumns } from './dialogs/scenes.ts';
import { InkPanes } from './ink-panes.ts';
import type { Layout } from './layout.ts';
import { isTooSmall, layoutFor } from './layout.ts';
import { paintMeters } from './meters.ts';
import { barOf, monitorsOf } from './monitors.ts';
import { paintBlocks, paintDelivery, paintLevels, paintNotice, paintPlayheads, paintTransport } from './overlay.ts';
import { Pictures } from './pictures.ts';
import { Pointer } from './pointer.ts';
import type { Row } from './rows.ts';
import { rowOf } from './rows.ts';
import type { Scene } from './scene.ts';
import { composeScene, isOutdated } from './scene.ts';
import { THEME } from './theme.ts';

interface Window extends Size {
  readonly pixels: Size;
}

/** Keeps the terminal showing the editor's state, drawing once for any number of changes. */
export class Presenter {
  private readonly screen: Screen;
  private readonly ink = new InkPanes();
  private readonly pictures: Pictures;
  private readonly pointer: Pointer;
  private readonly meters: Meters;
  /** The cells that the program monitor's picture covers. */
  private picture: Box | undefined;
  private scene: Scene | undefined;
  private window: Window | undefined;
  private look = '';
  private scheduled = false;

  constructor(
    private readonly editor: Editor,
    private readonly terminal: Terminal,
    keyboard: Keyboard,
    private readonly graphics: GraphicsChoice,
  ) {
    this.screen = new Screen(
      terminal.link,
      () => this.schedule(),
      () => terminal.origin,
    );
    this.pictures = new Pictures(
      editor,
      () => new Feed(this.screen, terminal.link),
      () => this.schedule(),
    );
    this.pointer = new Pointer(editor, keyboard);
    this.meters = new Meters(
      editor.engine,
      () => this.schedule(),
      (error) => error instanceof Cancelled || editor.say(`The sound cannot be made. ${messageOf(error)}`, 'error'),
    );
    editor.subscribe(() => this.schedule());
    terminal.on('change', () => void this.redraw());
    terminal.on('overpainted', () => {
      this.screen.forgetPictures();
      this.schedule();
    });
  }

  /** Measures the window again and paints all of it. */
  async redraw(): Promise<void> {
    const { columns, rows } = this.terminal;
    const pixels = await this.editor.engine.run('terminalPixels', null).catch(() => ({ width: 0, height: 0 }));
    this.window = { pixels, width: columns, height: rows };
    this.scene = undefined;
    this.look = '';
    this.draw();
  }

  /** How to get better than half-blocks, where a multiplexer is what stands in the way. */
  advice(): string | undefined {
    const { multiplexer, pane, capabilities } = this.terminal;
    const wasChosen = this.graphics !== 'auto' || this.editor.state.preferences.graphics !== 'auto';
    return (multiplexer || capabilities.inTmux) &&
      !wasChosen &&
      pane?.visible !== false &&
      this.scene?.graphics === 'blocks'
      ? `${capitalised(pictureAdvice(multiplexer, pane, capabilities))}.`
      : undefined;
  }

  async point(event: Pointing): Promise<void> {
    if (this.window && !isTooSmall(this.window))
      await this.pointer.handle(event, this.currentScene(this.window), this.picture);
  }

  private schedule(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    setImmediate(() => {
      this.scheduled = false;
      this.draw();
    });
  }

  private fitLook(): void {
    const { capabilities } = this.terminal;
    const { theme, glyphs } = this.editor.state.preferences;
    const look = {
      depth: colourDepthOf(capabilities, process.env),
      light:
        theme === 'auto'
          ? (capabilities.lightGround ?? /;(7|15)$/.test(process.env.COLORFGBG ?? ''))
          : theme === 'light',
      ascii: glyphs === 'auto' ? lacksUnicode(process.env) : glyphs === 'ascii',
    };
    if (JSON.stringify(look) !== this.look) this.screen.reset(look);
    this.look = JSON.stringify(look);
  }

  private draw(): void {
    const { window } = this;
    if (!window) return;
    const scene = this.currentScene(window);
    const { state } = this.editor;
    const monitors = isTooSmall(window) ? [] : monitorsOf(state, scene.layout, scene.graphics);
    // The engine starts on the pictures before Ink does its slower work.
    const { capabilities: known, link, pane } = this.terminal;
    const { graphics } = scene;
    const cell = this.terminal.cellSize(window.pixels, graphics);
    const pictures = this.pictures.follow(scene, monitors, { graphics, cell, known });
    const rows = Array.from({ length: window.height }, () => rowOf(window.width));
    this.ink.paint(rows, scene.under);
    for (const monitor of monitors) {
      const preview = this.pictures.previewOf(monitor.id);
      const text = monitor.notice ?? preview?.trouble;
      // Its ends would stick out from behind a dialog.
      if (text && !state.dialog) paintNotice(rows, monitor.area, text, monitor.notice ? THEME.faint : THEME.error);
      paintTransport(rows, monitor, state);
      if (monitor.id === (state.focus === 'viewer' ? 'viewer' : 'program'))
        paintDelivery(rows, monitor, { graphics, link, preview });
    }
    const glimpses = scene.glimpses.flatMap(({ id }) => pictures.get(id) ?? []);
    const others = [...pictures.values()].filter((picture) => !glimpses.includes(picture));
    for (const picture of others) if (picture.protocol === 'blocks') paintBlocks(rows, picture);
    if (!isTooSmall(window)) this.paintMoving(rows, scene.layout);
    this.picture = pictures.get('program')?.box;
    this.ink.paint(rows, scene.over);
    for (const glimpse of glimpses) if (glimpse.protocol === 'blocks') paintBlocks(rows, glimpse);
    // Text cannot lie over pixels.
    const clear = others.filter((picture) => !scene.over.some(({ box }) => overlap(box, picture.box)));
    this.fitLook();
    this.screen.draw(
      rows,
      [...clear, ...glimpses].filter(({ protocol }) => protocol !== 'blocks' && pane?.visible !== false),
    );
  }

  private paintMoving(rows: Row[], layout: Layout): void {
    const { state } = this.editor;
    if (!state.player) paintPlayheads(rows, layout, state);
    paintLevels(rows, layout, state);
    if (state.preferences.meters === 'off' || !hasClips(monitored(state).project, 'audio')) return;
    this.meters.follow(state);
    paintMeters(rows, layout, state, this.meters);
  }

  private currentScene(window: Window): Scene {
    const { editor } = this;
    if (this.scene && !isOutdated(this.scene, editor.state)) return this.scene;
    const layout = layoutFor(window, editor.state, this.scene?.layout.lanes[0]?.track ?? 0);
    // Only here is it known how far the timeline, the viewer's bar and the help reach.
    const { view, viewer, dialog, preferences } = editor.state;
    const fitted = resized(view, Math.max(2, window.width - layout.patchbayWidth), editor.state);
    if (fitted !== view) editor.update({ view: fitted });
    const bar = viewer && resized(viewer.view, barOf(layout).width, viewer);
    if (bar && bar !== viewer.view) editor.update({ viewer: { ...viewer, view: bar } });
    const scroll = dialog?.kind === 'help' ? helpContent(dialog, editor.state, window).scroll : undefined;
    if (dialog?.kind === 'help' && scroll !== undefined && scroll !== dialog.scroll)
      editor.update({ dialog: { ...dialog, scroll } });
    if (dialog?.kind === 'scenes' && dialog.columns !== sceneColumns(window))
      editor.update({ dialog: { ...dialog, columns: sceneColumns(window) } });
    const choice = this.graphics === 'auto' ? preferences.graphics : this.graphics;
    this.scene = composeScene(editor.state, layout, chooseGraphics(choice, this.terminal.capabilities, process.env));
    return this.scene;
  }
}
