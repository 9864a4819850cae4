import type { Editor } from '../../editor/core/editor.ts';
import type { Box } from '../../terminal/cells.ts';
import type { MouseInput } from '../../terminal/input.ts';

/** What lies under the pointer, for drags that cross from one box to another. */
export interface DropTarget {
  readonly track?: number;
  readonly pane?: 'timeline' | 'monitor';
  /** The path of a folder of the resources. */
  readonly folder?: string | undefined;
}

export interface MouseEvent extends MouseInput {
  readonly editor: Editor;
  /** The measured box of the target that was pressed. */
  readonly box: Box;
  readonly isDoubleClick: boolean;
  /** The track and the pane that are under the pointer now. `box` is the pane's. */
  readonly over: DropTarget & { readonly box?: Box };
  /** The cells that the picture with this id covers. */
  pictureBox(id: string): Box | undefined;
  /** Acts as if the key had been pressed. */
  pressKey(name: string): Promise<void>;
}

/** Takes the events that follow a press, up to the release. */
export type Drag = (event: MouseEvent) => void | Promise<void>;

// biome-ignore lint/suspicious/noConfusingVoidType: a handler that starts no drag returns nothing
export type PressResult = Drag | undefined | void;

/** How a box answers the mouse. An event goes to the innermost box under the pointer that has a use for it. */
export interface MouseTarget extends DropTarget {
  /** A click runs this command line. */
  readonly command?: string | undefined;
  /** A click presses this key. */
  readonly keyName?: string | undefined;
  readonly onPress?: ((event: MouseEvent) => PressResult | Promise<PressResult>) | undefined;
  readonly onWheel?: ((event: MouseEvent) => void | Promise<void>) | undefined;
}

/** Chooses by the way that the wheel has turned. */
export function byWheel<T>({ action }: MouseInput, up: T, down: T): T {
  return action === 'wheel-up' ? up : down;
}
