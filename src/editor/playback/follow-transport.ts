// Describes the transport to the engine, for local sound and for `cutty stream`.
import { CHANNEL_LAYOUTS } from '../../editing/format.ts';
import type { PlayRange, TransportState } from '../../engine/types.ts';
import { planOf } from '../../plan/plan.ts';
import { withProxies } from '../../plan/proxies.ts';
import { defaultPan } from '../../project/speakers.ts';
import type { Flicks } from '../../time/flicks.ts';
import { flicks, fromSeconds, minus, plus, SECOND } from '../../time/flicks.ts';
import type { Editor } from '../core/editor.ts';
import type { EditorState } from '../core/state.ts';
import { focusedSource } from '../core/state.ts';
import type { Playback } from '../core/transport-state.ts';

const SCRUB_LENGTH = fromSeconds(0.08);
/** Faster than this, sound is only noise. */
const MAX_AUDIBLE_SPEED = 8;
/** At normal speed, the plans reach this far on each side of the playhead. They are renewed after a third of that. */
const PLAN_MARGIN = 3 * SECOND;

function scrubRangeFor(state: EditorState, previous: EditorState): PlayRange | undefined {
  const [now, before] = [focusedSource(state), focusedSource(previous)];
  const { playhead: from } = now.cursor;
  const moved = Math.abs(from - before.cursor.playhead);
  const isStep =
    moved > 0 && moved <= Math.max(SECOND, 8 * now.viewport.perColumn) && now.project.tracks === before.project.tracks;
  return isStep && !state.transport.playback && !previous.transport.playback && state.view.preferences.scrub === 'on'
    ? { from, until: plus(from, SCRUB_LENGTH), speed: 1, soft: true }
    : undefined;
}

/** Calls `listener` now and whenever the transport or what it plays changes. Returns a function that unsubscribes. */
export function followTransport(
  editor: Editor,
  withPicture: boolean,
  listener: (transport: TransportState) => void,
): () => void {
  let runNumber = 0;
  let last: { playback: Playback | undefined; time: Flicks; played: readonly unknown[] } | undefined;
  const follow = (previous: EditorState): void => {
    const { state } = editor;
    const { project, cursor } = focusedSource(state);
    const { resolvedMedia } = state.document;
    const { preferences } = state.view;
    const { proxies } = state.tasks;
    const time = cursor.playhead;
    const playback = preferences['every-frame'] === 'on' ? undefined : state.transport.playback;
    const margin = flicks(PLAN_MARGIN * Math.max(1, Math.abs(playback?.speed ?? 0)));
    const played = [project.tracks, project.format, resolvedMedia, proxies.files];
    const isNew = !last || playback !== last.playback || (!playback && time !== last.time);
    if (
      last &&
      !isNew &&
      Math.abs(time - last.time) < margin / 3 &&
      played.every((part, index) => part === last?.played[index])
    )
      return;
    last = { playback, time, played };
    const still = { from: time, until: time, speed: 0 };
    const seen = playback ? { from: time, until: playback.until, speed: playback.speed } : still;
    const scope = { resolvedMedia, range: { start: minus(time, margin), end: plus(time, margin) } };
    listener({
      take: isNew ? ++runNumber : runNumber,
      seen,
      heard: scrubRangeFor(state, previous) ?? (Math.abs(seen.speed) <= MAX_AUDIBLE_SPEED ? seen : still),
      picture: withPicture ? withProxies(planOf(project, { ...scope, kind: 'video' }), proxies.files, 0) : undefined,
      sound: planOf(project, { ...scope, kind: 'audio' }),
      gains: defaultPan(project.format.channels, CHANNEL_LAYOUTS.stereo),
    });
  };
  follow(editor.state);
  return editor.subscribe(follow);
}
