// Makes the frames of the timeline's filmstrips in the background, and keeps those that were shown last.
import { memoized } from '../../base/memo.ts';
import type { Engine } from '../../engine/types.ts';
import { wholePicture } from '../../engine/whole-picture.ts';
import { planAround } from '../../plan/plan.ts';
import { withProxies } from '../../plan/proxies.ts';
import { streamKey } from '../../project/timeline.ts';
import type { Media, Size, VideoStream } from '../../project/types.ts';
import type { Bitmap } from '../../terminal/bitmap.ts';
import { bitmapOf } from '../../terminal/bitmap.ts';
import type { Flicks } from '../../time/flicks.ts';
import { startOfUnit } from '../../time/rate.ts';
import { isPreviewBusy } from '../core/actions.ts';
import type { Editor } from '../core/editor.ts';
import { projectOfResource } from '../core/resources.ts';

export interface FrameRequest extends Size {
  readonly media: Media;
  readonly stream: VideoStream;
  /** In media time. */
  readonly time: Flicks;
  readonly colours: number;
}

/** About 16 MB, or some thousands of frames. */
const MAX_CACHED_PIXELS = 16e6;
/** What a cached frame costs besides its pixels. */
const ENTRY_PIXELS = 1000;
/** The engine's decoders hold much memory, so it is closed when it has had no work for this long. */
const IDLE_MS = 20_000;

let lastVersion = 0;
const versionOf = memoized((_contents: object) => ++lastVersion);

const projectOfStream = memoized((media: Media) =>
  memoized((stream: VideoStream) => projectOfResource({ ...media, streams: [stream] })),
);

export class FilmstripFrames {
  /** The frame that was used longest ago comes first. A frame that cannot be made has no bitmap. */
  private readonly cache = new Map<string, { readonly bitmap: Bitmap | undefined; readonly pixels: number }>();
  private cachedPixels = 0;
  private missing: FrameRequest[] = [];
  private engine: Engine | undefined;
  private isWorking = false;
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly editor: Editor,
    private readonly onFrame: () => void,
  ) {}

  /** Starts a new list of wanted frames, so that those which have scrolled out of sight are never made. */
  forgetMissing(): void {
    this.missing = [];
  }

  /** Returns a frame if it has been made, and otherwise lists it as wanted. */
  lookUp(request: FrameRequest): Bitmap | undefined {
    const key = this.keyOf(request);
    const entry = this.cache.get(key);
    if (!entry) return void this.missing.push(request);
    this.cache.delete(key);
    this.cache.set(key, entry);
    return entry.bitmap;
  }

  /** Makes the next missing frame, unless one is being made or a monitor needs the processor. */
  work(): void {
    if (this.isWorking || this.editor.state.transport.playback || isPreviewBusy(this.editor)) return;
    const request = this.missing.find((each) => !this.cache.has(this.keyOf(each)));
    if (!request) return;
    this.engine ??= this.editor.session?.startEngine('lowest');
    if (this.engine) void this.make(this.engine, request);
  }

  /** A file's I-frames are read again when the file changes, and other media is resolved again. */
  private keyOf({ media, stream, time, width, height, colours }: FrameRequest): string {
    const { tasks, document } = this.editor.state;
    const source = streamKey(media.path, stream.index);
    return [
      versionOf(tasks.iFrames.get(source) ?? document.resolvedMedia),
      time,
      width,
      height,
      colours,
      source,
    ].join();
  }

  private async make(engine: Engine, request: FrameRequest): Promise<void> {
    this.isWorking = true;
    clearTimeout(this.idleTimer);
    const key = this.keyOf(request);
    // The monitor reports footage that cannot be read. Here the clip just keeps its plain colour.
    const bitmap = await this.draw(engine, request).catch(() => undefined);
    const pixels = request.width * request.height + ENTRY_PIXELS;
    this.cache.set(key, { bitmap, pixels });
    this.cachedPixels += pixels;
    for (const [oldKey, old] of this.cache) {
      if (this.cachedPixels <= MAX_CACHED_PIXELS) break;
      this.cache.delete(oldKey);
      this.cachedPixels -= old.pixels;
    }
    this.idleTimer = setTimeout(() => {
      engine.close();
      this.engine = undefined;
    }, IDLE_MS).unref();
    this.isWorking = false;
    this.onFrame();
  }

  private async draw(engine: Engine, { media, stream, time, width, height, colours }: FrameRequest): Promise<Bitmap> {
    const { document, tasks } = this.editor.state;
    const project = projectOfStream(media)(stream);
    const rgb = await wholePicture(engine, {
      plan: withProxies(planAround(project, document.resolvedMedia, time), tasks.proxies.files, 0),
      time,
      span: startOfUnit(1, project.format.frameRate),
      direction: 0,
      width,
      height,
      quality: 'best',
      form: { kind: 'rgb' },
      aside: true,
    });
    return bitmapOf(rgb, { width, height }, colours);
  }
}
