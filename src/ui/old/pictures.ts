import type { Editor } from '../../editor/editor.ts';
import { Preview } from '../../editor/preview.ts';
import { displaySizeOf } from '../../render/images.ts';
import type { Capabilities, CellSize, Graphics } from '../../terminal/capabilities.ts';
import type { Feed } from '../../terminal/feed.ts';
import type { Picture } from '../../terminal/graphics.ts';
import { placePicture } from '../../terminal/graphics.ts';
import type { Monitor } from './monitors.ts';
import { scopeOf } from './monitors.ts';
import type { Scene } from './scene.ts';

export interface Surface {
  readonly graphics: Graphics;
  readonly cell: CellSize;
  readonly known: Capabilities;
}

/** The previews behind everything on the screen that shows footage. */
export class Pictures {
  private readonly previews = new Map<string, Preview>();

  constructor(
    private readonly editor: Editor,
    private readonly newFeed: () => Feed,
    private readonly onChange: () => void,
  ) {
    editor.painters.add(() => ['program', 'viewer'].some((id) => this.previews.get(id)?.busy));
  }

  previewOf(id: string): Preview | undefined {
    return this.previews.get(id);
  }

  /** Asks for every picture that is wanted, and returns those that have come. */
  follow(
    { thumbnails, glimpses, layout }: Scene,
    monitors: readonly Monitor[],
    { graphics, cell, known }: Surface,
  ): Map<string, Picture> {
    const { state, engine } = this.editor;
    const live = monitors.filter(({ notice }) => notice === undefined);
    // Thumbnails wait for the monitors' first pictures.
    const settled = live.every(({ id }) => this.previews.get(id)?.image ?? this.previews.get(id)?.trouble);
    const wanted = [
      ...live,
      ...scopeOf(state, layout, monitors),
      ...thumbnails.filter(({ id }) => settled || this.previews.has(id)),
      ...glimpses,
    ];
    const sharers = Math.max(1, wanted.filter(({ speed }) => speed !== 0).length);
    const pictures = new Map<string, Picture>();
    for (const { id, area, ...wish } of wanted) {
      if (graphics === 'none') break;
      const { width, height } = wish.viewing?.scope
        ? { width: area.width * cell.width, height: area.height * cell.height }
        : displaySizeOf(wish.project.format);
      const placement = placePicture(graphics, width / height, area, cell, known);
      const preview = this.previews.get(id) ?? new Preview(engine, this.onChange, this.newFeed());
      this.previews.set(id, preview);
      preview.follow({ ...wish, placement, sharers, standIns: state.standIns });
      if (preview.image) pictures.set(id, { ...placement, image: preview.image });
    }
    for (const [id, preview] of this.previews) {
      if (graphics !== 'none' && wanted.some((each) => each.id === id)) continue;
      preview.follow(undefined);
      this.previews.delete(id);
    }
    return pictures;
  }
}
