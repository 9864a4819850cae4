import { closeDialog } from '../../editor/core/actions.ts';
import type { Editor } from '../../editor/core/editor.ts';
import type { History } from '../../editor/core/history.ts';
import type { Keyboard } from '../../editor/input/keyboard.ts';
import type { Box } from '../../terminal/cells.ts';
import { contains } from '../../terminal/cells.ts';
import type { MouseInput } from '../../terminal/input.ts';
import type { PlacedRegion } from '../screen/regions.ts';
import type { Drag, MouseEvent } from './types.ts';
import { byWheel } from './types.ts';

const DOUBLE_CLICK_MS = 400;
/** A click outside these dialogs closes them. The others hold input that must not be lost. */
const CLOSED_BY_CLICK = ['menu', 'palette', 'help'];

/** Sends each mouse event to the box under the pointer, or to the drag that is under way. */
export class Mouse {
  private drag: { readonly follow: Drag; readonly box: Box } | undefined;
  /** The undo history as the drag last left it. */
  private history: History | undefined;
  private lastPress = { x: -1, y: -1, at: 0 };

  constructor(
    private readonly editor: Editor,
    private readonly keyboard: Keyboard,
    private readonly pictureBox: (id: string) => Box | undefined,
  ) {}

  /** `regions` has the mouse targets and the covers, innermost first. */
  async handle(input: MouseInput, regions: readonly PlacedRegion[]): Promise<void> {
    const hit = regions.filter(({ box }) => contains(box, input.x, input.y));
    const topLayer = Math.max(-1, ...hit.map(({ layer }) => layer));
    const under = hit.filter(({ layer }) => layer === topLayer);
    // Each move of a drag starts again from the press, which would wipe out an edit that a key or a client made meanwhile.
    if (this.drag && this.editor.state.document.history !== this.history) this.drag = undefined;
    const { drag } = this;
    if (input.action !== 'drag') this.drag = undefined;
    if (input.action === 'press') return this.press(input, under);
    if (input.action === 'drag' || input.action === 'release') {
      try {
        return await drag?.follow(this.eventFor(input, drag.box, under));
      } finally {
        this.history = this.editor.state.document.history;
      }
    }
    if (this.editor.state.view.dialog) return this.pressKey(byWheel(input, 'up', 'down'));
    const target = under.find(({ mouse }) => mouse?.onWheel);
    return target?.mouse?.onWheel?.(this.eventFor(input, target.box, under));
  }

  private async press(input: MouseInput, under: readonly PlacedRegion[]): Promise<void> {
    const { editor } = this;
    const [{ x, y }, at] = [input, performance.now()];
    const isDoubleClick = x === this.lastPress.x && y === this.lastPress.y && at - this.lastPress.at < DOUBLE_CLICK_MS;
    this.lastPress = { x, y, at: isDoubleClick ? 0 : at };
    editor.update({ view: { message: undefined } });
    const target = under.find(({ mouse }) => mouse?.command ?? mouse?.keyName ?? mouse?.onPress);
    const { command, keyName, onPress } = target?.mouse ?? {};
    if (keyName !== undefined) return this.pressKey(keyName);
    const { dialog } = editor.state.view;
    const isOutsideDialog = dialog !== undefined && !under.some(({ box, inkRow }) => inkRow !== box.y);
    if (isOutsideDialog && !CLOSED_BY_CLICK.includes(dialog.kind)) return;
    if (isOutsideDialog) closeDialog(editor);
    if (command !== undefined) return editor.run(command);
    if (isOutsideDialog || !target) return;
    const follow = await onPress?.({ ...this.eventFor(input, target.box, under), isDoubleClick });
    this.history = editor.state.document.history;
    this.drag = follow ? { follow, box: target.box } : undefined;
  }

  private pressKey(name: string): Promise<void> {
    return this.keyboard.press({ name, plain: name });
  }

  private eventFor(input: MouseInput, box: Box, under: readonly PlacedRegion[]): MouseEvent {
    const [track, pane] = [
      under.find(({ mouse }) => mouse?.track !== undefined),
      under.find(({ mouse }) => mouse?.pane),
    ];
    return {
      ...input,
      editor: this.editor,
      box,
      isDoubleClick: false,
      over: {
        folder: under.find(({ mouse }) => mouse?.folder !== undefined)?.mouse?.folder,
        ...(track?.mouse?.track !== undefined && { track: track.mouse.track }),
        ...(pane?.mouse?.pane && { pane: pane.mouse.pane, box: pane.box }),
      },
      pictureBox: this.pictureBox,
      pressKey: (name) => this.pressKey(name),
    };
  }
}
