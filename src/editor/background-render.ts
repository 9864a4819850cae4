// Renders the heavy stretches of the timeline ahead. Each segment's file is named after all that decides its
// pictures, so an edit costs only the segments that it changes, and undo finds the old ones again.

import { existsSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { effectFilesIn, filesOf, planOf } from '../plan/plan.ts';
import type { Prerendered } from '../plan/stand-ins.ts';
import { essenceOf, isHeavy } from '../plan/stand-ins.ts';
import { durationOf } from '../project/timeline.ts';
import { cachePathFor, identityOf, renderToCache } from '../render/picture-cache.ts';
import type { Range } from '../time/flicks.ts';
import { startOfUnit, unitsBefore, valueOfRatio } from '../time/rate.ts';
import { keepDoing, needRoom } from './chores.ts';
import type { Editor } from './editor.ts';
import type { EditorState } from './state.ts';

const SEGMENT_SECONDS = 2;

interface Wanted extends Range {
  readonly path: string;
}

async function heavySegments({ project, shelf }: EditorState, signal: AbortSignal): Promise<Wanted[]> {
  const { frameRate } = project.format;
  const length = Math.ceil(SEGMENT_SECONDS * valueOfRatio(frameRate));
  const frames = unitsBefore(durationOf(project), frameRate);
  const segments: Wanted[] = [];
  for (let first = 0; first < frames; first += length) {
    // Keys come first.
    if (first % (16 * length) === 0) await setImmediate(undefined, { signal });
    const range = {
      start: startOfUnit(first, frameRate),
      end: startOfUnit(Math.min(first + length, frames), frameRate),
    };
    const plan = planOf(project, { kind: 'video', shelf, range });
    if (plan.missing.length > 0 || !isHeavy(plan, range)) continue;
    const files = [...filesOf(plan), ...effectFilesIn(plan)].map(identityOf);
    segments.push({ ...range, path: cachePathFor([range, essenceOf(plan), files]) });
  }
  return segments;
}

export function renderInBackground(editor: Editor): void {
  const publish = (prerendered: Prerendered | undefined): void => {
    if (prerendered !== editor.state.standIns.prerendered)
      editor.update({ standIns: { ...editor.state.standIns, prerendered } });
  };
  keepDoing(editor, {
    inputs: ({ preferences, project, shelf }) =>
      preferences['background-render'] === 'on'
        ? [project.tracks, project.format, shelf, preferences['cache-size']]
        : [undefined],
    failure: 'Background rendering has stopped.',
    async run(engine, signal) {
      const { project, shelf, preferences } = editor.state;
      if (preferences['background-render'] === 'off') return publish(undefined);
      const wanted = await heavySegments(editor.state, signal);
      const missing = new Set(wanted.filter(({ path }) => !existsSync(path)));
      for (;;) {
        const segments = wanted.map((each) => (missing.has(each) ? { ...each, path: undefined } : each));
        publish({ tracks: project.tracks, format: project.format, shelf, segments });
        const next = [...missing].find(({ end }) => end > editor.state.cursor.playhead) ?? [...missing][0];
        if (!next) return;
        needRoom(editor.state);
        const range = { start: next.start, end: next.end };
        await renderToCache(
          engine(),
          next.path,
          { plan: planOf(project, { kind: 'video', shelf, range }), range, ownTimes: false },
          { signal },
        );
        missing.delete(next);
      }
    },
  });
}
