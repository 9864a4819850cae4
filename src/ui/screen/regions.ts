// The boxes of the Ink tree that do more than show text: they take the mouse, hold a picture, are painted by hand or
// cover other boxes. Their places come from the layout that Ink has measured.
import type { DOMElement } from 'ink';
import type { EditorState } from '../../editor/core/state.ts';
import type { Box } from '../../terminal/cells.ts';
import type { MouseTarget } from '../mouse/types.ts';
import type { Canvas, LiveData } from '../overlay/canvas.ts';
import type { FilmstripSupply } from '../overlay/filmstrips.ts';
import type { PictureSlot } from '../overlay/picture-slot.ts';

export interface Region {
  readonly mouse?: MouseTarget | undefined;
  readonly picture?: PictureSlot | undefined;
  /** Paints over Ink's cells whenever more than a playhead has changed. */
  readonly paint?: ((canvas: Canvas, state: EditorState, filmstrips?: FilmstripSupply) => void) | undefined;
  /** Paints again for every update of the terminal, without React. */
  readonly paintLive?: ((canvas: Canvas, live: LiveData) => void) | undefined;
  /** The box hides whatever lies under it, pictures and paintings too. */
  readonly covers?: boolean | undefined;
  /** Is called after each layout, with the box's size. */
  readonly onLayout?: ((box: Box) => void) | undefined;
}

export interface PlacedRegion extends Region {
  readonly box: Box;
  /** The index of the cover that the region is or lies in, or -1. A higher cover hides a lower one. */
  readonly layer: number;
  /** The row of Ink's output in which the box starts. It differs from `box.y` for dialogs; see `DialogLayer`. */
  readonly inkRow: number;
}

/** Adds up the offsets that flexbox has given an element and its ancestors. */
export function measuredBox(element: DOMElement): Box {
  let [x, y] = [0, 0];
  for (let node: DOMElement | undefined = element; node; node = node.parentNode) {
    x += node.yogaNode?.getComputedLeft() ?? 0;
    y += node.yogaNode?.getComputedTop() ?? 0;
  }
  return { x, y, width: element.yogaNode?.getComputedWidth() ?? 0, height: element.yogaNode?.getComputedHeight() ?? 0 };
}

function ancestryOf(element: DOMElement): DOMElement[] {
  const ancestry: DOMElement[] = [];
  for (let node: DOMElement | undefined = element; node; node = node.parentNode) ancestry.push(node);
  return ancestry;
}

export class Regions {
  private readonly all = new Map<DOMElement, { readonly current: Region }>();

  /** Returns what removes the region again. */
  add(element: DOMElement, region: { readonly current: Region }): () => void {
    this.all.set(element, region);
    return () => this.all.delete(element);
  }

  /** The regions that pass the test, with each before those that contain it. */
  measure(screenHeight: number, test: (region: Region) => unknown): PlacedRegion[] {
    const entries = [...this.all];
    // The footer is drawn above the dialogs' layer in Ink's output, and must end up on top of them.
    const covers = entries
      .flatMap(([element, { current }]) => (current.covers ? [element] : []))
      .sort((a, b) => measuredBox(b).y - measuredBox(a).y);
    return entries
      .filter(([, { current }]) => test(current))
      .map(([element, { current }]) => {
        const [box, ancestry] = [measuredBox(element), ancestryOf(element)];
        const layer = covers.findIndex((cover) => ancestry.includes(cover));
        return { ...current, box: { ...box, y: box.y % screenHeight }, inkRow: box.y, layer, depth: ancestry.length };
      })
      .sort((a, b) => b.depth - a.depth);
  }
}
