import { gridOf } from '../project/timeline.ts';
import type { Project } from '../project/types.ts';
import { type Flicks, flicks, SECOND } from '../time/flicks.ts';
import { ceilTo, floorTo, valueOfRatio } from '../time/rate.ts';
import type { Editor } from './editor.ts';
import type { Motion } from './state.ts';
import { monitored } from './state.ts';

const MOST_TICKS_PER_SECOND = 60;

/** Counted from where playback started, so that late ticks skip frames and never slow it down. */
export function playheadAt(motion: Motion, now: number, project: Project): Flicks {
  const time = flicks(motion.from + ((now - motion.startedAt) / 1000) * motion.speed * SECOND);
  if ((time - motion.until) * motion.speed >= 0) return motion.until;
  return motion.speed > 0 ? floorTo(time, gridOf(project)) : ceilTo(time, gridOf(project));
}

/** Moves the playhead whenever the editor is playing. */
export function runClock(editor: Editor): void {
  let timer: NodeJS.Timeout | undefined;
  const tick = (): void => {
    const { motion } = editor.state;
    if (!motion) return;
    const { project, cursor } = monitored(editor.state);
    const now = performance.now();
    const playhead = playheadAt(motion, now, project);
    if (playhead === motion.until) {
      const from = motion.loopsFrom;
      editor.monitor(
        { cursor: { ...cursor, playhead: from ?? playhead } },
        { motion: from === undefined ? undefined : { ...motion, from, startedAt: now } },
      );
      return;
    }
    if (playhead !== cursor.playhead) editor.monitor({ cursor: { ...cursor, playhead } });
    const frames = valueOfRatio(project.format.frameRate) * Math.abs(motion.speed);
    const period = (1000 / frames) * Math.ceil(frames / MOST_TICKS_PER_SECOND - 0.01);
    timer = setTimeout(tick, Math.ceil(period - ((now - motion.startedAt) % period)));
  };
  editor.subscribe((previous) => {
    if (editor.state.motion === previous.motion) return;
    clearTimeout(timer);
    if (editor.state.motion) timer = setTimeout(tick);
  });
}
