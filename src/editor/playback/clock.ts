import { gridOf } from '../../project/timeline.ts';
import type { Project } from '../../project/types.ts';
import { type Flicks, flicks, SECOND } from '../../time/flicks.ts';
import { ceilTo, floorTo, startOfUnit, valueOfRatio } from '../../time/rate.ts';
import { isPreviewBusy } from '../core/actions.ts';
import type { Editor } from '../core/editor.ts';
import { moveCursor } from '../core/focused-source.ts';
import { focusedSource } from '../core/state.ts';
import type { Playback } from '../core/transport-state.ts';

const MAX_TICKS_PER_SECOND = 60;

function dueAt(playback: Playback, time: Flicks): number {
  return playback.startedAt + (1000 * (time - playback.from)) / SECOND / playback.speed;
}

/** The playhead is computed from the start of playback, so that late ticks skip frames and never slow playback down. */
export function playheadAt(playback: Playback, now: number, project: Project): Flicks {
  const time = flicks(playback.from + ((now - playback.startedAt) / 1000) * playback.speed * SECOND);
  if ((time - playback.until) * playback.speed >= 0) return playback.until;
  return playback.speed > 0 ? floorTo(time, gridOf(project)) : ceilTo(time, gridOf(project));
}

/**
 * Moves the playhead during playback. It follows the sound device if sound is playing, and otherwise the system clock.
 */
export class Clock {
  private timer: NodeJS.Timeout | undefined;
  /** How far playing has fallen behind the system's time. */
  private lagMs = 0;
  private lags: number[] = [];

  constructor(private readonly editor: Editor) {
    editor.subscribe((previous) => {
      if (editor.state.transport.playback === previous.transport.playback) return;
      clearTimeout(this.timer);
      [this.lagMs, this.lags] = [0, []];
      if (editor.state.transport.playback) this.timer = setTimeout(() => this.tick());
    });
  }

  /** Tells the clock that the sound device is playing `time` now. */
  syncToSound(time: Flicks): void {
    const { preferences } = this.editor.state.view;
    const { playback } = this.editor.state.transport;
    if (!playback) return;
    // A report that arrives late exaggerates the lag, so use the least of the last three.
    this.lags = [...this.lags.slice(-2), performance.now() - dueAt(playback, time)];
    this.lagMs = Math.min(...this.lags) + preferences['sound-offset'];
  }

  private tick(): void {
    const { editor } = this;
    const { preferences } = editor.state.view;
    const { playback } = editor.state.transport;
    if (!playback) return;
    const { project, cursor } = focusedSource(editor.state);
    const { frameRate } = project.format;
    const direction = Math.sign(playback.speed);
    if (preferences['every-frame'] === 'on') {
      const waits = isPreviewBusy(editor);
      const furthest = flicks(cursor.playhead + direction * (waits ? 0.99 : 1.5) * startOfUnit(1, frameRate));
      this.lagMs = Math.max(this.lagMs, performance.now() - dueAt(playback, furthest));
    }
    const now = performance.now() - this.lagMs;
    const playhead = playheadAt(playback, now, project);
    if (playhead === playback.until) {
      const from = playback.loopsFrom;
      moveCursor(
        editor,
        { ...cursor, playhead: from ?? playhead },
        { playback: from === undefined ? undefined : { ...playback, from, startedAt: performance.now() } },
      );
      return;
    }
    // Where the sound proves to be behind, the picture waits for it and never steps back.
    if ((playhead - cursor.playhead) * direction > 0) moveCursor(editor, { ...cursor, playhead });
    const frames = valueOfRatio(frameRate) * Math.abs(playback.speed);
    const period = (1000 / frames) * Math.ceil(frames / MAX_TICKS_PER_SECOND - 0.01);
    const phase = (((now - playback.startedAt) % period) + period) % period;
    if (editor.state.transport.playback === playback)
      this.timer = setTimeout(() => this.tick(), Math.ceil(Math.max(period - phase, 2)));
  }
}
