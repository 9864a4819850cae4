import { gridOf } from '../project/timeline.ts';
import type { Project } from '../project/types.ts';
import { type Flicks, flicks, SECOND } from '../time/flicks.ts';
import { ceilTo, floorTo, startOfUnit, valueOfRatio } from '../time/rate.ts';
import type { Editor } from './editor.ts';
import type { Motion } from './state.ts';
import { monitored } from './state.ts';

const MOST_TICKS_PER_SECOND = 60;

function dueAt(motion: Motion, time: Flicks): number {
  return motion.startedAt + (1000 * (time - motion.from)) / SECOND / motion.speed;
}

/** Counted from where playback started, so that late ticks skip frames and never slow it down. */
export function playheadAt(motion: Motion, now: number, project: Project): Flicks {
  const time = flicks(motion.from + ((now - motion.startedAt) / 1000) * motion.speed * SECOND);
  if ((time - motion.until) * motion.speed >= 0) return motion.until;
  return motion.speed > 0 ? floorTo(time, gridOf(project)) : ceilTo(time, gridOf(project));
}

/** Moves the playhead whenever the editor is playing: by the sound, where that is heard, else by the system's time. */
export class Clock {
  private timer: NodeJS.Timeout | undefined;
  /** How far playing has fallen behind the system's time. */
  private lagMs = 0;
  private lags: number[] = [];

  constructor(private readonly editor: Editor) {
    editor.subscribe((previous) => {
      if (editor.state.motion === previous.motion) return;
      clearTimeout(this.timer);
      [this.lagMs, this.lags] = [0, []];
      if (editor.state.motion) this.timer = setTimeout(() => this.tick());
    });
  }

  /** That time is leaving the sound device now. */
  hear(time: Flicks): void {
    const { motion, preferences } = this.editor.state;
    if (!motion) return;
    // News that was slow to come makes the lag seem greater.
    this.lags = [...this.lags.slice(-2), performance.now() - dueAt(motion, time)];
    this.lagMs = Math.min(...this.lags) + preferences['sound-offset'];
  }

  private tick(): void {
    const { editor } = this;
    const { motion, preferences } = editor.state;
    if (!motion) return;
    const { project, cursor } = monitored(editor.state);
    const { frameRate } = project.format;
    const way = Math.sign(motion.speed);
    if (preferences['every-frame'] === 'on') {
      const waits = editor.isPainting;
      const furthest = flicks(cursor.playhead + way * (waits ? 0.99 : 1.5) * startOfUnit(1, frameRate));
      this.lagMs = Math.max(this.lagMs, performance.now() - dueAt(motion, furthest));
    }
    const now = performance.now() - this.lagMs;
    const playhead = playheadAt(motion, now, project);
    if (playhead === motion.until) {
      const from = motion.loopsFrom;
      editor.monitor(
        { cursor: { ...cursor, playhead: from ?? playhead } },
        { motion: from === undefined ? undefined : { ...motion, from, startedAt: performance.now() } },
      );
      return;
    }
    // Where the sound proves to be behind, the picture waits for it and never steps back.
    if ((playhead - cursor.playhead) * way > 0) editor.monitor({ cursor: { ...cursor, playhead } });
    const frames = valueOfRatio(frameRate) * Math.abs(motion.speed);
    const period = (1000 / frames) * Math.ceil(frames / MOST_TICKS_PER_SECOND - 0.01);
    const phase = (((now - motion.startedAt) % period) + period) % period;
    if (editor.state.motion === motion)
      this.timer = setTimeout(() => this.tick(), Math.ceil(Math.max(period - phase, 2)));
  }
}
