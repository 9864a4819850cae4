import { createElement } from 'react';
import { firstIndexWhere } from '../base/numbers.ts';
import type { Editor } from '../editor/editor.ts';
import type { Keymap } from '../editor/keymap.ts';
import { Preview } from '../editor/preview.ts';
import type { EditorState } from '../editor/state.ts';
import { resized } from '../editor/view.ts';
import type { Size } from '../engine/types.ts';
import { displaySizeOf } from '../render/images.ts';
import { cellSizeOf, chooseGraphics, colourDepthOf, type GraphicsChoice } from '../terminal/capabilities.ts';
import { overlap } from '../terminal/cells.ts';
import { type Placement, placePicture } from '../terminal/graphics.ts';
import { Screen } from '../terminal/screen.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { App, isTooSmall, type Scene } from './App.tsx';
import { helpContent } from './dialogs/help.ts';
import { dialogContent } from './dialogs/index.ts';
import { footerRows } from './footer.ts';
import { InkFrames } from './ink-frames.ts';
import { inside, layoutFor } from './layout.ts';
import { hasPicture, paintOverlay } from './overlay.ts';
import { BLANK } from './theme.ts';

function labelBehindPlayhead({ project, cursor }: EditorState): number {
  return firstIndexWhere(project.labels, ({ time }) => time > cursor.playhead) - 1;
}

function needsInk(drawn: Scene, state: EditorState): boolean {
  const { cursor: _, motion: __, ...rest } = state;
  return (
    drawn.state.cursor.selection !== state.cursor.selection ||
    drawn.label !== labelBehindPlayhead(state) ||
    Object.entries(rest).some(([name, value]) => drawn.state[name as keyof EditorState] !== value)
  );
}

/** Keeps the terminal showing the editor's state, drawing once for any number of changes. */
export class Presenter {
  private readonly screen: Screen;
  private readonly ink = new InkFrames();
  private readonly preview: Preview;
  private scene: Scene | undefined;
  private placement: Placement | undefined;
  private window: { pixels: Size; columns: number; rows: number } | undefined;
  private scheduled = false;

  constructor(
    private readonly editor: Editor,
    private readonly terminal: Terminal,
    private readonly keymap: Keymap,
    private readonly graphics: GraphicsChoice,
  ) {
    this.screen = new Screen((text) => terminal.write(text), BLANK);
    this.preview = new Preview(editor.engine, () => this.schedule());
    editor.subscribe(() => this.schedule());
    terminal.on('change', () => void this.redraw());
  }

  /** Measures the window again and paints all of it. */
  async redraw(): Promise<void> {
    const { columns, rows } = this.terminal;
    const pixels = await this.editor.engine.run('terminalPixels', null).catch(() => ({ width: 0, height: 0 }));
    this.window = { pixels, columns, rows };
    this.scene = undefined;
    this.screen.reset(columns, rows, colourDepthOf(this.terminal.capabilities, process.env));
    this.draw();
  }

  private schedule(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    setImmediate(() => {
      this.scheduled = false;
      this.draw();
    });
  }

  private draw(): void {
    if (!this.window) return;
    const stale = !this.scene || needsInk(this.scene, this.editor.state);
    const scene =
      stale || !this.scene ? this.compose({ width: this.window.columns, height: this.window.rows }) : this.scene;
    const { state } = this.editor;
    const small = isTooSmall(scene.layout);
    // The engine starts on the picture before Ink does its slower work.
    this.preview.follow(state, !small && hasPicture(scene, state) ? this.placement : undefined);
    if (stale) this.screen.setLayout(this.ink.render(createElement(App, scene), this.window.columns, this.window.rows));
    this.scene = scene;

    const { picture } = this.preview;
    // Text cannot lie over pixels.
    const hidden =
      !picture || picture.protocol === 'blocks' || (scene.dialog && overlap(scene.dialog.box, picture.box));
    this.screen.draw((rows) => small || paintOverlay(rows, scene, state, this.preview), hidden ? undefined : picture);
  }

  private compose(screen: Size): Scene {
    const { editor, keymap } = this;
    const layout = layoutFor(screen, editor.state.project.tracks);
    // Only here is it known how far the timeline and the help reach.
    const view = resized(editor.state.view, Math.max(2, screen.width - layout.patchbayWidth), editor.state);
    if (view !== editor.state.view) editor.update({ view });
    const { dialog } = editor.state;
    if (dialog?.kind === 'help') {
      const { scroll } = helpContent(dialog, keymap, screen);
      if (scroll !== dialog.scroll) editor.update({ dialog: { ...dialog, scroll } });
    }

    const { state } = editor;
    const scene = {
      state,
      keymap,
      layout,
      graphics: chooseGraphics(this.graphics, this.terminal.capabilities, process.env),
      label: labelBehindPlayhead(state),
      dialog: isTooSmall(layout) ? undefined : dialogContent(state, keymap, screen),
      footer: footerRows(state, keymap, screen.width),
    };
    const placement = this.placementFor(scene);
    if (JSON.stringify(placement) !== JSON.stringify(this.placement)) this.placement = placement;
    return scene;
  }

  private placementFor({ graphics, layout, state }: Scene): Placement | undefined {
    if (graphics === 'none') return undefined;
    const { capabilities } = this.terminal;
    const { width, height } = displaySizeOf(state.project.format);
    const cell = cellSizeOf(capabilities, this.window?.pixels, layout.screen.width, layout.screen.height, graphics);
    return placePicture(graphics, width / height, inside(layout.program), cell, capabilities);
  }
}
