// Plans subtitles as a video track, for drawing them into the picture.
import type { TimedCaption } from '../project/captions.ts';
import { assMarkupOf, subtitlesIn } from '../project/captions.ts';
import type { Project } from '../project/types.ts';
import type { Range } from '../time/flicks.ts';
import { plainTrack } from './reformat.ts';
import { styledRuns } from './styled-subtitles.ts';
import type { PlanEffect, PlanTrack } from './types.ts';

/** Subtitles that are shown together are stacked, with the earliest lowest. */
function stackCaptions(captions: readonly TimedCaption[]): (Range & { markup: string })[] {
  const times = [...new Set(captions.flatMap(({ start, end }) => [start, end]))].sort((a, b) => a - b);
  let shown: TimedCaption[] = [];
  let next = 0;
  return times.slice(1).flatMap((end, index) => {
    const start = times[index] ?? end;
    for (; captions[next]?.start === start; next++) shown.unshift(captions[next] as TimedCaption);
    shown = shown.filter((each) => each.end > start);
    return shown.length > 0
      ? [{ start, end, markup: shown.map(({ caption }) => assMarkupOf(caption)).join('\\N') }]
      : [];
  });
}

/** A track that draws the first subtitle stream over the picture. The list is empty if `range` has no subtitles. */
export function subtitleLayer(project: Project, range: Range): PlanTrack[] {
  const [stream] = subtitlesIn(project, range);
  const kept = stream?.track.kept;
  const { runs, oversized: plain } = kept?.ass
    ? styledRuns(kept, stream?.captions ?? [], project.format)
    : { runs: [], oversized: stream?.captions ?? [] };
  const placeOf = ({ caption }: TimedCaption): number => caption.place ?? 2;
  const stacks = [...new Set(plain.map(placeOf))].flatMap((place) =>
    stackCaptions(plain.filter((each) => placeOf(each) === place)).map(({ markup, ...shown }) => ({
      ...shown,
      texts: { header: '', markup, place: String(place) },
    })),
  );
  const effects = [...runs, ...stacks].map(
    (shown): PlanEffect => ({
      ...shown,
      name: 'subtitle',
      serial: 1e9,
      curves: {},
      files: {},
      sharers: [],
      isCopy: false,
    }),
  );
  return effects.length > 0
    ? [{ ...plainTrack(project.format, 'fit', []), index: project.tracks.length, effects }]
    : [];
}
