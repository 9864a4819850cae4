// Plans a clip that has settings of its own. Its effects become a nested plan with one track, in the source's time, so
// the engine runs them just as it runs a track's.
import { memoized } from '../base/memo.ts';
import { sumOf } from '../base/numbers.ts';
import { CLIP_FITS, clipControlsOf, clipCurveOf } from '../project/clip-controls.ts';
import { fittedSizeOf } from '../project/clip-geometry.ts';
import { isRetimed, timePointsOf, toSourceRange } from '../project/clip-time.ts';
import { valueAt } from '../project/curves.ts';
import type { PlacedClip } from '../project/timeline.ts';
import { clipRangeOf, streamOf } from '../project/timeline.ts';
import type { Clip, ClipSettings, MediaKind, Project, Track } from '../project/types.ts';
import type { Range } from '../time/flicks.ts';
import { flicks, MAX_TIME, momentAt, SECOND } from '../time/flicks.ts';
import { ALL_TIME, planClipEffect, runningEffects, wholeCurve } from './clip-effects.ts';
import { plainTrack } from './reformat.ts';
import type { PlanSources } from './sources.ts';
import type { Plan, PlanClip, PlanEffect, PlanSource, PlanTrack } from './types.ts';

/** The serials below this belong to the tracks' effects and to subtitles. */
const FIRST_SERIAL = 2e9;
/** This effect changes nothing, but makes the engine cache the sound, which retiming reads over and over. */
const CACHING_EFFECT = { name: 'receive', ...ALL_TIME, curves: {}, texts: {}, files: {}, sharers: [], isCopy: false };

const textOfEffects = memoized((effects: object) => JSON.stringify(effects));
const serialsOf = memoized((_tracks: object) => ({ next: FIRST_SERIAL, byKey: new Map<string, number>() }));

/**
 * The first of `count` serials for a chain. The two halves of a split clip get the same ones, so that an effect such as
 * an echo carries its state across the cut.
 */
function firstSerialOf(
  { tracks }: Project,
  track: Track,
  { media, stream, channel, settings }: Clip,
  count: number,
): number {
  const serials = serialsOf(tracks);
  const fit = settings?.curves.fit?.keys[0]?.value ?? settings?.curves.fit?.value;
  const effects = settings && textOfEffects(settings.effects);
  const key = [tracks.indexOf(track), count, stream, channel, settings?.hold, fit, media.path, effects].join();
  const known = serials.byKey.get(key);
  if (known !== undefined) return known;
  serials.byKey.set(key, serials.next);
  serials.next += count;
  return serials.next - count;
}

/** What a chain is planned from. */
interface ChainRequest {
  readonly project: Project;
  readonly track: Track;
  readonly kind: MediaKind;
  readonly clip: Clip;
  readonly settings: ClipSettings;
  /** The source time that the whole clip reads, its transition included. */
  readonly whole: Range;
  /** The part of that which the plan needs. */
  readonly used: Range;
}

function widened({ start, end }: Range, seconds: number): Range {
  const margin = Math.min(MAX_TIME, seconds * SECOND);
  return { start: flicks(Math.max(-MAX_TIME, start - margin)), end: flicks(Math.min(MAX_TIME, end + margin)) };
}

function chainCurves({ kind, settings }: ChainRequest): PlanTrack['curves'] {
  const speed = { value: settings.hold === undefined ? 1 : 0, keys: [] };
  if (kind === 'video') return { speed };
  const curve = (name: string) => wholeCurve(clipCurveOf(settings, kind, name));
  return { speed, fade: curve('gain'), pan: curve('pan'), mute: curve('mute') };
}

/** Returns undefined if the clip's footage can be read as it is. */
function planChain(request: ChainRequest, sources: PlanSources): PlanSource | undefined {
  const { project, track, kind, clip, settings, whole, used } = request;
  const running = runningEffects(settings.effects, kind, sources.resolvedMedia);
  const changesSound = kind === 'audio' && (Object.keys(settings.curves).length > 0 || isRetimed(settings));
  if (running.length === 0 && settings.hold === undefined && !changesSound) return undefined;
  for (const path of running.flatMap(({ effect }) => Object.values(effect.files))) sources.noteIfOffline(path);

  const effects: Omit<PlanEffect, 'serial'>[] = running.flatMap((each) => planClipEffect(each, whole));
  if (kind === 'audio' && isRetimed(settings)) effects.push(CACHING_EFFECT);
  const serial = firstSerialOf(project, track, clip, effects.length + 1);
  const stream = streamOf(clip);
  const fit = CLIP_FITS[valueAt(clipCurveOf(settings, 'video', 'fit'), ALL_TIME.start)] ?? 'track';
  const size = fittedSizeOf(project.format, track, clip, fit);
  const format = {
    ...project.format,
    width: Math.max(1, Math.round(size.width)),
    height: Math.max(1, Math.round(size.height)),
  };

  const reach = widened(
    used,
    sumOf(running, ({ definition }) => definition.reach),
  );
  const inner = sources.forChain();
  const source = inner.indexOf(clip, track, () => (settings.hold === undefined ? reach : momentAt(settings.hold)));
  const clips: PlanClip[] =
    source === undefined ? [] : [{ ...ALL_TIME, source, sourceStart: settings.hold ?? ALL_TIME.start }];
  const plain = plainTrack(format, 'stretch', clips);
  const chainTrack: PlanTrack = {
    ...plain,
    index: serial,
    curves: { ...plain.curves, ...chainCurves(request) },
    effects: effects.map((effect, index) => ({ ...effect, serial: serial + 1 + index })),
  };
  const nested: Plan = {
    format,
    sources: inner.list,
    video: [],
    audio: [],
    [kind]: [chainTrack],
    missing: [],
    stamp: sources.stamp,
    reach,
  };
  return {
    path: '',
    stream: 0,
    gains:
      kind === 'audio'
        ? format.channels.map((_, output) => format.channels.map((_, input) => Number(input === output)))
        : [],
    alpha: true,
    misfit: undefined,
    nested,
    original: stream?.kind === 'video' ? sources.sizeOf(clip, stream) : undefined,
  };
}

/**
 * Plans the source and the settings of a clip, or returns undefined if nothing of it can be seen or heard. `whole` is the
 * timeline's range in which the clip plays, its transition included, and `wanted` the part of that to plan.
 */
export function planClipWithSettings(
  project: Project,
  track: Track,
  placed: PlacedClip,
  sources: PlanSources,
  ranges: { readonly whole: Range; readonly wanted: Range },
): Pick<PlanClip, 'source' | 'settings'> | undefined {
  const { clip } = placed;
  const { settings } = clip;
  const { kind } = track;
  if (!settings || kind === 'subtitle' || (kind === 'audio' && settings.hold !== undefined)) return undefined;
  const inSource = (range: Range): Range => toSourceRange(settings, clipRangeOf(track, placed, range));
  // In reverse, a frame is read from a little before the range that it fills.
  const used = widened(inSource(ranges.wanted), isRetimed(settings) ? 1 : 1e-6);
  const footage = sources.indexOf(clip, track, () => (settings.hold === undefined ? used : momentAt(settings.hold)));
  if (footage === undefined && clip.media.kind !== 'none') return undefined;
  const planned = planChain({ project, track, kind, clip, settings, whole: inSource(ranges.whole), used }, sources);
  const chain = planned && sources.list.push(planned) - 1;
  const source = footage ?? chain;
  if (source === undefined) return undefined;
  const names = kind === 'video' ? Object.keys(clipControlsOf(kind)).filter((name) => name !== 'speed') : [];
  return {
    source,
    settings: {
      curves: Object.fromEntries(names.map((name) => [name, wholeCurve(clipCurveOf(settings, kind, name))])),
      timePoints: timePointsOf(settings),
      fadeIn: settings.fadeIn,
      fadeOut: settings.fadeOut,
      keepsPitch: settings.curves.speed !== undefined && !settings.changesPitch,
      chain,
    },
  };
}
