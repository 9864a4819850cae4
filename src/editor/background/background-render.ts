// Renders the heavy stretches of the timeline ahead. Each segment's file is named after all that decides its
// pictures, so an edit costs only the segments that it changes, and undo finds the old ones again.
import { existsSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { messageOf } from '../../base/errors.ts';
import { identityOf } from '../../formats/media.ts';
import { effectFilesIn, filesOf, planOf } from '../../plan/plan.ts';
import type { Prerendered } from '../../plan/proxies.ts';
import { isWorthPrerendering, pictureKeyOf } from '../../plan/proxies.ts';
import { durationOf } from '../../project/timeline.ts';
import { cachePathFor, renderToCache } from '../../render/picture-cache.ts';
import type { Range } from '../../time/flicks.ts';
import { startOfUnit, unitsBefore, valueOfRatio } from '../../time/rate.ts';
import type { Editor } from '../core/editor.ts';
import type { EditorState } from '../core/state.ts';
import { ensureCacheRoom, runInBackground } from './background-task.ts';

const SEGMENT_SECONDS = 2;

interface Segment extends Range {
  readonly path: string;
}

async function heavySegments(
  { document: { project, resolvedMedia } }: EditorState,
  signal: AbortSignal,
): Promise<Segment[]> {
  const { frameRate } = project.format;
  const length = Math.ceil(SEGMENT_SECONDS * valueOfRatio(frameRate));
  const frames = unitsBefore(durationOf(project), frameRate);
  const segments: Segment[] = [];
  for (let first = 0; first < frames; first += length) {
    // Yield now and then, so that key presses are not held up.
    if (first % (16 * length) === 0) await setImmediate(undefined, { signal });
    const range = {
      start: startOfUnit(first, frameRate),
      end: startOfUnit(Math.min(first + length, frames), frameRate),
    };
    const plan = planOf(project, { kind: 'video', resolvedMedia, range });
    if (plan.missing.length > 0 || !isWorthPrerendering(plan, range)) continue;
    const files = [...filesOf(plan), ...effectFilesIn(plan)].map(identityOf);
    segments.push({ ...range, path: cachePathFor([range, pictureKeyOf(plan), files]) });
  }
  return segments;
}

export function renderInBackground(editor: Editor): void {
  const publish = (prerendered: Prerendered | undefined): void => {
    if (prerendered !== editor.state.tasks.proxies.prerendered)
      editor.update({ tasks: { proxies: { ...editor.state.tasks.proxies, prerendered } } });
  };
  runInBackground(editor, {
    inputs: ({ document: { project, resolvedMedia }, view: { preferences } }) =>
      preferences['background-render'] !== 'off'
        ? [project.tracks, project.format, resolvedMedia, preferences['cache-size'], preferences['background-render']]
        : [undefined],
    failure: 'Background rendering has stopped.',
    async run(engine, signal) {
      const { project, resolvedMedia } = editor.state.document;
      const { preferences } = editor.state.view;
      if (preferences['background-render'] === 'off') return publish(undefined);
      const segments = await heavySegments(editor.state, signal);
      const missing = new Set(segments.filter(({ path }) => !existsSync(path)));
      const publishSegments = (): void =>
        publish({
          tracks: project.tracks,
          format: project.format,
          resolvedMedia,
          segments: segments.map((each) => (missing.has(each) ? { ...each, path: undefined } : each)),
        });
      const pending = new Set(missing);
      const renderPending = async (renderSegment: (segment: Segment) => Promise<void>): Promise<void> => {
        while (pending.size > 0) {
          const next = ([...pending].find(({ end }) => end > editor.state.document.cursor.playhead) ??
            [...pending][0]) as Segment;
          ensureCacheRoom(editor.state);
          pending.delete(next);
          await renderSegment(next);
          missing.delete(next);
          publishSegments();
        }
      };
      publishSegments();
      if (preferences['background-render'] === 'farm' && missing.size > 0) {
        const { renderOnFarm } = await import('./farm-segments.ts');
        await renderOnFarm(editor, signal, renderPending).catch((error: unknown) => {
          if (signal.aborted) throw error;
          editor.say(`${messageOf(error)} Background rendering goes on here.`, 'warning');
        });
        for (const segment of missing) pending.add(segment);
      }
      await renderPending(({ path, ...range }) =>
        renderToCache(
          engine(),
          path,
          { plan: planOf(project, { kind: 'video', resolvedMedia, range }), range, ownTimes: false },
          { signal },
        ),
      );
    },
  });
}
