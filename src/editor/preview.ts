import { Cancelled, messageOf } from '../base/errors.ts';
import { EngineCrashed } from '../engine/hosted.ts';
import type { Direction, Engine, PictureRequest } from '../engine/types.ts';
import { type Plan, planOf } from '../plan/plan.ts';
import type { Picture, Placement } from '../terminal/graphics.ts';
import { type Flicks, SECOND } from '../time/flicks.ts';
import { startOfUnit } from '../time/rate.ts';
import type { EditorState } from './state.ts';

interface Wish {
  readonly plan: Plan;
  readonly time: Flicks;
  readonly placement: Placement;
  readonly speed: number;
}

/** A picture that has stood this long is redrawn at full quality. */
const SETTLE_MS = 150;

/** Keeps the picture at the playhead. One request is out at a time and the latest wish wins, so nothing stale queues. */
export class Preview {
  picture: Picture | undefined;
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

  /** `placement` must be the same object for as long as it means the same. */
  follow(state: EditorState, placement: Placement | undefined): void {
    if (!placement) {
      this.wish = this.picture = this.trouble = undefined;
      return;
    }
    const wish = {
      plan: planOf(state.project),
      time: state.cursor.playhead,
      placement,
      speed: state.motion?.speed ?? 0,
    };
    const last = this.wish;
    if (
      last?.plan === wish.plan &&
      last.time === wish.time &&
      last.placement === placement &&
      last.speed === wish.speed
    )
      return;
    if (last?.placement !== placement) this.picture = undefined;
    this.wish = wish;
    this.crashes = 0;
    if (!this.busy)
      void this.serve(wish, wish.speed === 0 && performance.now() - this.restedSince > SETTLE_MS ? 'best' : 'draft');
  }

  private directionOf(wish: Wish): Direction {
    const moved = this.served ? wish.time - this.served.time : 0;
    return Math.sign(wish.speed || (Math.abs(moved) <= SECOND / 2 ? moved : 0)) as Direction;
  }

  private async serve(wish: Wish, quality: PictureRequest['quality']): Promise<void> {
    clearTimeout(this.settling);
    this.busy = true;
    const { plan, time, placement } = wish;
    const request = { time, span: startOfUnit(1, plan.format.frameRate), direction: this.directionOf(wish), quality };
    this.served = wish;
    let outcome: Pick<Preview, 'picture' | 'trouble'>;
    try {
      this.engine.setPlan(plan);
      const bytes = await this.engine.run('picture', { ...request, ...placement.pixels, form: placement.form });
      outcome = { picture: { ...placement, bytes }, trouble: undefined };
    } catch (error) {
      if (error instanceof Cancelled) return;
      // A frame that crashes the engine twice is given up.
      if (error instanceof EngineCrashed && this.crashes++ === 0) return this.serve(this.wish ?? wish, quality);
      outcome = { picture: undefined, trouble: messageOf(error) };
    }
    this.busy = false;
    this.restedSince = performance.now();
    if (this.wish?.placement === placement) Object.assign(this, outcome);
    if (this.wish && this.wish !== wish) {
      void this.serve(this.wish, this.wish.placement === placement ? 'draft' : 'best');
    } else if (quality === 'draft' && wish.speed === 0) {
      this.settling = setTimeout(() => this.wish === wish && void this.serve(wish, 'best'), SETTLE_MS);
    }
    this.onChange();
  }
}
