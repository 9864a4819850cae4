import { isDeepStrictEqual } from 'node:util';
import type { Editor } from '../../editor/core/editor.ts';
import { Preview } from '../../editor/playback/preview.ts';
import { displaySizeOf } from '../../render/output/images.ts';
import type { Capabilities, CellSize, Graphics } from '../../terminal/capabilities.ts';
import type { Box } from '../../terminal/cells.ts';
import { clippedAround, layOutPicture } from '../../terminal/graphics.ts';
import type { PictureStream } from '../../terminal/picture-stream.ts';
import type { Frame, LayeredPicture } from './frame.ts';

/** What the terminal can draw pictures with. */
export interface GraphicsFacts {
  readonly graphics: Graphics;
  readonly cell: CellSize;
  readonly capabilities: Capabilities;
}

/** Keeps a preview running for each picture slot on the screen. */
export class Pictures {
  /** Why a picture cannot be shown, by its id. It is a new map only when that changes. */
  errors: ReadonlyMap<string, string> = new Map();
  private readonly previews = new Map<string, Preview>();
  private readonly boxes = new Map<string, Box>();

  constructor(
    private readonly editor: Editor,
    private readonly newFeed: () => PictureStream,
    private readonly onChange: () => void,
  ) {
    editor.previewChecks.add(() => ['program', 'viewer'].some((id) => this.previews.get(id)?.busy));
  }

  previewOf(id: string): Preview | undefined {
    return this.previews.get(id);
  }

  /** The cells that the picture covers, which may be fewer than its slot has. */
  boxOf(id: string): Box | undefined {
    return this.boxes.get(id);
  }

  /** Asks the engine for every picture that is wanted, and returns those that have come. */
  follow({ pictureSlots, covers }: Frame, { graphics, cell, capabilities }: GraphicsFacts): LayeredPicture[] {
    const { state, engine } = this.editor;
    const slots = pictureSlots.flatMap(({ picture, box, layer }) => {
      const source = graphics !== 'none' && box.width > 0 && box.height > 0 && picture?.sourceIn(state);
      return source && picture ? [{ ...picture, source, box, layer }] : [];
    });
    const hasAnswered = (id: string): unknown => this.previews.get(id)?.image ?? this.previews.get(id)?.error;
    const areMonitorsShown = slots.every(({ id, isThumbnail }) => isThumbnail || hasAnswered(id));
    const wanted = slots.filter(({ id, isThumbnail }) => !isThumbnail || areMonitorsShown || this.previews.has(id));
    const sharers = Math.max(1, wanted.filter(({ source }) => source.speed !== 0).length);
    this.boxes.clear();
    const pictures = wanted.flatMap(({ id, source, box, layer }) => {
      const { width, height } = source.viewOptions?.scope
        ? { width: box.width * cell.width, height: box.height * cell.height }
        : displaySizeOf(source.project.format);
      const over = covers.slice(layer + 1).map((cover) => cover.box);
      const layout =
        graphics === 'none'
          ? undefined
          : clippedAround(layOutPicture(graphics, width / height, box, cell, capabilities), over);
      if (!layout) return [];
      const preview = this.previews.get(id) ?? new Preview(engine, this.onChange, this.newFeed());
      this.previews.set(id, preview);
      this.boxes.set(id, layout.box);
      preview.follow({ ...source, layout, sharers, proxies: state.tasks.proxies });
      return preview.image ? [{ ...layout, image: preview.image, layer }] : [];
    });
    this.forgetAllBut(new Set(this.boxes.keys()));
    return pictures;
  }

  private forgetAllBut(ids: ReadonlySet<string>): void {
    for (const [id, preview] of this.previews) {
      if (ids.has(id)) continue;
      preview.follow(undefined);
      this.previews.delete(id);
    }
    const errors = new Map(
      [...this.previews].flatMap(([id, { error: failure }]) => (failure ? [[id, failure] as const] : [])),
    );
    if (!isDeepStrictEqual(errors, this.errors)) this.errors = errors;
  }
}
