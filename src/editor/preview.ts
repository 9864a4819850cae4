import { isDeepStrictEqual } from 'node:util';
import { Cancelled, messageOf, UserError } from '../base/errors.ts';
import { EngineCrashed } from '../engine/hosted.ts';
import type { Direction, Engine, PictureRequest, Viewing } from '../engine/types.ts';
import { planAround, planOf } from '../plan/plan.ts';
import type { Project, Shelf } from '../project/types.ts';
import type { Placement } from '../terminal/graphics.ts';
import type { Flicks } from '../time/flicks.ts';
import { fromSeconds, minus, momentAt, plus, SECOND } from '../time/flicks.ts';
import { floorTo, startOfUnit } from '../time/rate.ts';

/** What a monitor or a thumbnail is to show. */
export interface Wish {
  readonly project: Project;
  readonly shelf: Shelf;
  readonly time: Flicks;
  readonly speed: number;
  readonly placement: Placement;
  readonly aside: boolean;
  readonly viewing?: Viewing | undefined;
}

/** A picture that has stood this long is redrawn at full quality. */
const SETTLE_MS = 150;

/** Half of the most that a spectrogram shows. */
const HEARD = fromSeconds(11);

function sameForm({ placement: a }: Wish, { placement: b }: Wish): boolean {
  return JSON.stringify([a.form, a.pixels]) === JSON.stringify([b.form, b.pixels]);
}

function sameWish(a: Wish, b: Wish): boolean {
  const samePicture =
    a.project.tracks === b.project.tracks && a.project.format === b.project.format && a.shelf === b.shelf;
  return (
    samePicture && a.time === b.time && a.speed === b.speed && sameForm(a, b) && isDeepStrictEqual(a.viewing, b.viewing)
  );
}

/** Keeps one picture up to date. One request is out at a time and the latest wish wins, so nothing stale queues. */
export class Preview {
  bytes: Uint8Array | undefined;
  /** Why there is no picture. */
  trouble: string | undefined;
  private wish: Wish | undefined;
  private served: Wish | undefined;
  private busy = false;
  private restedSince = -Infinity;
  private crashes = 0;
  private settling: NodeJS.Timeout | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly onChange: () => void,
  ) {}

  follow(wish: Wish | undefined): void {
    const last = this.wish;
    if (wish && last && sameWish(last, wish)) return;
    if (!wish || !last || !sameForm(last, wish)) this.bytes = this.trouble = undefined;
    this.wish = wish;
    this.crashes = 0;
    if (wish && !this.busy)
      void this.serve(wish, wish.speed === 0 && performance.now() - this.restedSince > SETTLE_MS ? 'best' : 'draft');
  }

  private directionOf(wish: Wish): Direction {
    const moved = this.served && !wish.aside ? wish.time - this.served.time : 0;
    return Math.sign(wish.speed || (Math.abs(moved) <= SECOND / 2 ? moved : 0)) as Direction;
  }

  private async draw(wish: Wish, quality: PictureRequest['quality']): Promise<Uint8Array> {
    const { project, shelf, placement, aside } = wish;
    const { frameRate } = project.format;
    const time = floorTo(wish.time, frameRate);
    const [missing] = planOf(project, { kind: 'video', shelf, range: momentAt(time) }).missing;
    const direction = this.directionOf(wish);
    this.served = wish;
    if (missing) throw new UserError(`Offline. ${missing}`);
    const moment = { time, span: startOfUnit(1, frameRate), direction };
    return this.engine.run('picture', {
      plan:
        wish.viewing?.scope === 'spectrogram'
          ? planOf(project, { kind: 'audio', shelf, range: { start: minus(time, HEARD), end: plus(time, HEARD) } })
          : planAround(project, shelf, time),
      ...moment,
      ...wish.viewing,
      ...placement.pixels,
      form: placement.form,
      quality,
      aside,
    });
  }

  private async serve(wish: Wish, quality: PictureRequest['quality']): Promise<void> {
    clearTimeout(this.settling);
    this.busy = true;
    let outcome: Pick<Preview, 'bytes' | 'trouble'>;
    try {
      outcome = { bytes: await this.draw(wish, quality), trouble: undefined };
    } catch (error) {
      if (error instanceof Cancelled) return;
      // A frame that crashes the engine twice is given up.
      if (error instanceof EngineCrashed && this.crashes++ === 0) return this.serve(this.wish ?? wish, quality);
      outcome = { bytes: undefined, trouble: messageOf(error) };
    }
    this.busy = false;
    this.restedSince = performance.now();
    if (this.wish && sameForm(this.wish, wish)) Object.assign(this, outcome);
    if (this.wish && this.wish !== wish) {
      void this.serve(this.wish, sameForm(this.wish, wish) ? 'draft' : 'best');
    } else if (quality === 'draft' && wish.speed === 0) {
      this.settling = setTimeout(() => this.wish === wish && void this.serve(wish, 'best'), SETTLE_MS);
    }
    this.onChange();
  }
}
