import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { Cancelled, messageOf, UserError } from '../../base/errors.ts';
import { EngineCrashed } from '../../engine/hosted.ts';
import type { Direction, Engine, PictureRequest, ViewOptions } from '../../engine/types.ts';
import { planAround, planOf } from '../../plan/plan.ts';
import type { Proxies } from '../../plan/proxies.ts';
import { prerenderedPlan, withProxies } from '../../plan/proxies.ts';
import type { Plan } from '../../plan/types.ts';
import type { Project, ResolvedMedia } from '../../project/types.ts';
import type { Image, PictureLayout } from '../../terminal/graphics.ts';
import type { PictureStream } from '../../terminal/picture-stream.ts';
import type { Flicks } from '../../time/flicks.ts';
import { flicks, fromSeconds, minus, momentAt, plus, SECOND } from '../../time/flicks.ts';
import { floorTo, startOfUnit } from '../../time/rate.ts';

/** What a monitor, a thumbnail or the attached display is to show. */
export interface PreviewRequest {
  readonly project: Project;
  readonly resolvedMedia: ResolvedMedia;
  readonly proxies: Proxies;
  readonly time: Flicks;
  /** At a variable frame rate, the start of the real frame to show in place of the timeline's frame at `time`. */
  readonly frameStart?: Flicks | undefined;
  readonly speed: number;
  /** How the picture is drawn in the terminal. Absent for the attached display. */
  readonly layout?: PictureLayout | undefined;
  /** How many moving pictures share the link to the terminal. */
  readonly sharers?: number;
  readonly isThumbnail: boolean;
  readonly viewOptions?: ViewOptions | undefined;
}

type Quality = PictureRequest['quality'];
export type PreviewOrigin = 'proxy' | 'rendered';

/** A picture that has not changed for this long is redrawn at full quality. */
const SETTLE_MS = 150;
/** A spectrogram shows at most this much sound on each side of the playhead. */
const SPECTROGRAM_MARGIN = fromSeconds(11);
const ON_DISPLAY = { form: { kind: 'display' }, width: 0, height: 0 } as const;

function hasSameForm({ layout: a }: PreviewRequest, { layout: b }: PreviewRequest): boolean {
  return JSON.stringify([a?.form, a?.pixels, a?.cell]) === JSON.stringify([b?.form, b?.pixels, b?.cell]);
}

function isSameRequest(a: PreviewRequest, b: PreviewRequest): boolean {
  const samePicture =
    a.project.tracks === b.project.tracks &&
    a.project.format === b.project.format &&
    a.resolvedMedia === b.resolvedMedia &&
    a.proxies.files === b.proxies.files;
  return (
    samePicture &&
    a.time === b.time &&
    a.frameStart === b.frameStart &&
    a.speed === b.speed &&
    hasSameForm(a, b) &&
    isDeepStrictEqual([a.viewOptions, a.layout?.hidden], [b.viewOptions, b.layout?.hidden])
  );
}

/**
 * Drafts use background renders and proxies. The best quality uses a proxy only if it has all the pixels that can be
 * shown.
 */
function planFor(
  request: PreviewRequest,
  time: Flicks,
  quality: Quality,
): { plan: Plan; origin?: PreviewOrigin | undefined } {
  const { project, resolvedMedia, proxies, viewOptions, layout } = request;
  if (viewOptions?.scope === 'spectrogram')
    return {
      plan: planOf(project, {
        kind: 'audio',
        resolvedMedia,
        range: { start: minus(time, SPECTROGRAM_MARGIN), end: plus(time, SPECTROGRAM_MARGIN) },
      }),
    };
  const rendered = quality === 'draft' && prerenderedPlan(project, resolvedMedia, proxies, time);
  if (rendered) return { plan: rendered, origin: 'rendered' };
  const isClose =
    !layout || viewOptions?.scope || (viewOptions?.window && viewOptions.window.bottom - viewOptions.window.top < 1);
  const real = planAround(project, resolvedMedia, time);
  const plan = withProxies(real, proxies.files, quality === 'draft' ? 0 : isClose ? Infinity : layout.pixels.height);
  return { plan, origin: plan === real ? undefined : 'proxy' };
}

/**
 * Keeps one picture up to date. The engine gets one request at a time, always the latest, so stale ones never queue.
 */
export class Preview {
  image: Image | undefined;
  origin: PreviewOrigin | undefined;
  /** Why there is no picture. */
  error: string | undefined;
  /** Pictures a second, once it has been playing long enough to tell. */
  rate: number | undefined;
  busy = false;
  private count = { since: 0, pictures: 0 };
  private request: PreviewRequest | undefined;
  private lastDrawn: PreviewRequest | undefined;

  private idleSince = -Infinity;
  private crashes = 0;
  private settleTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly onChange: () => void,
    private readonly stream?: PictureStream,
  ) {}

  follow(request: PreviewRequest | undefined): void {
    const last = this.request;
    if (request && last && isSameRequest(last, request)) return;
    if (!request || !last || !hasSameForm(last, request)) this.image = this.error = undefined;
    if (request?.speed !== last?.speed) [this.rate, this.count] = [undefined, { since: 0, pictures: 0 }];
    this.request = request;
    this.crashes = 0;
    if (!request || this.busy) return;
    const wasIdle = request.speed === 0 && performance.now() - this.idleSince > SETTLE_MS;
    void this.refresh(wasIdle && !this.needsDraft(request) ? 'best' : 'draft');
  }

  /** Whether the best quality would be slow enough that a draft should be shown first. */
  private needsDraft(request: PreviewRequest): boolean {
    const { layout, isThumbnail, proxies, project, resolvedMedia, time } = request;
    const isSlow = layout !== undefined && this.stream?.needsDraft(layout) === true;
    return (
      !isThumbnail &&
      (isSlow || proxies.files.size > 0 || prerenderedPlan(project, resolvedMedia, proxies, time) !== undefined)
    );
  }

  private directionOf(request: PreviewRequest): Direction {
    const moved = this.lastDrawn && !request.isThumbnail ? request.time - this.lastDrawn.time : 0;
    return Math.sign(request.speed || (Math.abs(moved) <= SECOND / 2 ? moved : 0)) as Direction;
  }

  private async draw(request: PreviewRequest, quality: Quality): Promise<Pick<Preview, 'image' | 'origin'>> {
    const { project, resolvedMedia, layout, isThumbnail } = request;
    const { frameRate } = project.format;
    const time = request.frameStart ?? floorTo(request.time, frameRate);
    const [missing] = planOf(project, { kind: 'video', resolvedMedia, range: momentAt(time) }).missing;
    const direction = this.directionOf(request);
    this.lastDrawn = request;
    if (missing && layout) throw new UserError(`Offline. ${missing}`);
    const { plan, origin } = planFor(request, time, quality);
    const prepared = layout && this.stream?.prepareRequest(layout, quality, request.sharers ?? 1);
    const moment = { time, span: request.frameStart === undefined ? startOfUnit(1, frameRate) : flicks(1), direction };
    const pieces = await this.engine.run('picture', {
      plan,
      ...moment,
      ...request.viewOptions,
      ...(prepared?.request ?? ON_DISPLAY),
      quality,
      aside: isThumbnail,
    });
    return { image: prepared?.toImage(pieces), origin };
  }

  private countPicture(): void {
    const now = performance.now();
    const { since, pictures } = this.count;
    const isDue = since > 0 && now - since >= 1000;
    if (isDue) this.rate = (1000 * (pictures + 1)) / (now - since);
    this.count = isDue || since === 0 ? { since: now, pictures: 0 } : { since, pictures: pictures + 1 };
  }

  private async refresh(asked: Quality): Promise<void> {
    clearTimeout(this.settleTimer);
    this.busy = true;
    const first = this.request;
    if (this.stream && !this.stream.isReady) await this.stream.ready();
    const { request } = this;
    this.busy = request !== undefined;
    if (!request) return;
    const quality = request === first || request.isThumbnail ? asked : 'draft';
    let outcome: Pick<Preview, 'image' | 'origin' | 'error'>;
    try {
      outcome = { ...(await this.draw(request, quality)), error: undefined };
    } catch (error) {
      if (error instanceof Cancelled) return;
      // A frame that crashes the engine twice is given up.
      if (error instanceof EngineCrashed && this.crashes++ === 0) return this.refresh(quality);
      outcome = { image: undefined, origin: undefined, error: messageOf(error) };
    }
    if (this.request && hasSameForm(this.request, request)) Object.assign(this, outcome);
    if (request.speed !== 0) this.countPicture();
    this.onChange();
    // The link must have this picture before it can say when there is room for the next.
    await setImmediate();
    this.busy = false;
    this.idleSince = performance.now();
    if (this.request && this.request !== request) {
      void this.refresh(
        hasSameForm(this.request, request) || this.request.speed !== 0 || this.needsDraft(this.request)
          ? 'draft'
          : 'best',
      );
    } else if (quality === 'draft' && request.speed === 0) {
      this.settleTimer = setTimeout(() => this.request === request && void this.refresh('best'), SETTLE_MS);
    }
  }
}
