// Says where a nested clip cannot look or sound as its clips did on the timeline.
import { joinWords } from '../base/words.ts';
import { effectsOf } from '../project/effects.ts';
import { clipAt, playingTracks } from '../project/timeline.ts';
import type { Project } from '../project/types.ts';
import type { Flicks } from '../time/flicks.ts';
import { coincide, TIME_EPSILON } from '../time/flicks.ts';
import type { NestedPart, Nesting } from './nest.ts';
import { contentIn, transitionAt } from './nest.ts';
import { isSharedName } from './tracks.ts';

function edgesOf({ ranges }: NestedPart): Flicks[] {
  return ranges.flatMap(({ start, end }) => [start, end]);
}

function breaksTransition(part: NestedPart, { span }: Nesting, keepsTransitions: boolean): boolean {
  return edgesOf(part).some((edge) => {
    const placed = clipAt(part.track, edge);
    if (!placed?.clip.transition) return false;
    if (!coincide(placed.start, edge)) return edge < placed.start + placed.clip.transition.length - TIME_EPSILON;
    const isKept = keepsTransitions && (coincide(edge, span.start) || coincide(edge, span.end));
    return !isKept && transitionAt(part.track, edge) !== undefined;
  });
}

function partWarnings(outer: Project, part: NestedPart, nesting: Nesting, keepsTransitions: boolean): string[] {
  const { name, nudge, effects } = part.track;
  const cut = effects.filter(({ start, end }) =>
    edgesOf(part).some((edge) => edge > start + TIME_EPSILON && edge < end - TIME_EPSILON),
  );
  const isShared =
    isSharedName([...outer.tracks, ...nesting.inner.tracks], name) ||
    effectsOf(outer.tracks).some(({ effect }) =>
      effects.some((own) => own.id === effect.id && own.shared !== effect.shared),
    );
  return [
    breaksTransition(part, nesting, keepsTransitions) &&
      `A transition on ${name} crosses the nested clip's edge, and no longer joins both sides.`,
    nudge !== 0 && `${name} is nudged, so what it plays outside the nested clip is cut off.`,
    cut.length > 0 &&
      `The nested clip's edge divides ${joinWords([...new Set(cut.map((effect) => effect.name))], 'and')} on ${name}; an effect that depends on time starts again there.`,
    isShared && `${name} is shared or shares effects, which does not reach into or out of a nested project.`,
  ].filter((warning) => warning !== false);
}

/** `outer` is the project after the nesting, and `path` is the file of the nested project. */
export function nestWarnings(outer: Project, nesting: Nesting, path: string): string[] {
  const { span, places } = nesting;
  const pictures = playingTracks(outer.tracks).filter(({ kind, output }) => kind === 'video' && output === 1);
  const host = pictures.findIndex((track) => clipAt(track, span.start)?.clip.media.path === path);
  const hidden = host < 0 ? [] : pictures.slice(host + 1).filter((track) => contentIn(track, span).length > 0);
  const names = joinWords(
    hidden.map(({ name }) => name),
    'and',
  );
  return [
    ...(hidden.length > 0
      ? [`A nested clip is opaque, so nothing of ${names} shows through it; nest that too if it should.`]
      : []),
    ...places.flatMap(({ parts, keepsTransitions }) =>
      parts.flatMap((part) => partWarnings(outer, part, nesting, keepsTransitions)),
    ),
  ];
}
