// The real frames of footage whose rate varies. They need not lie on the timeline's grid of frames.

import { memoized } from '../base/memo.ts';
import { firstIndexWhere } from '../base/numbers.ts';
import type { Engine, TaskOptions } from '../engine/types.ts';
import { isRetimedOrHeld } from '../project/clip-time.ts';
import { curveOf } from '../project/controls.ts';
import { staysAt } from '../project/curves.ts';
import type { PlacedClip } from '../project/timeline.ts';
import { clipAt, clipsIn, durationOf, placeClips, playingTracks, streamOf } from '../project/timeline.ts';
import type { Media, Project, Track } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { between, flicks, MAX_TIME, minus, overlapOf, plus, SECOND, TIME_EPSILON, ZERO } from '../time/flicks.ts';
import { ceilTo, floorTo, sameRatio, startOfUnit, unitsBefore } from '../time/rate.ts';

/**
 * When each frame starts, on a timeline of whole files that are laid end to end. Nothing where all the files have a
 * constant rate, since the timeline's own frames then serve.
 */
export async function frameStartsOf(
  engine: Engine,
  project: Project,
  watch: TaskOptions,
): Promise<Flicks[] | undefined> {
  const clips = placeClips(project.tracks.find(({ kind }) => kind === 'video')?.edits ?? []);
  const timesIn = async ({ start, end, clip }: PlacedClip, onlyVariable: boolean): Promise<Flicks[]> => {
    const stream = streamOf(clip);
    const { frameRate } = project.format;
    if (clip.media.kind !== 'file' || stream?.kind !== 'video' || stream.still) {
      const first = unitsBefore(start, frameRate);
      const count = onlyVariable ? 0 : unitsBefore(end, frameRate) - first;
      return Array.from({ length: count }, (_, index) => startOfUnit(first + index, frameRate));
    }
    const range = { start: clip.sourceStart, end: plus(clip.sourceStart, clip.length) };
    const request = { path: clip.media.path, stream: clip.stream, range, onlyVariable };
    const times = await engine.run('frameTimes', request, watch);
    return Array.from(times, (time) => flicks(Math.max(start, time - clip.sourceStart + start)));
  };
  const lists: Flicks[][] = [];
  for (const placed of clips) lists.push(await timesIn(placed, true));
  if (lists.every((times) => times.length === 0)) return undefined;
  for (const [index, placed] of clips.entries()) if (!lists[index]?.length) lists[index] = await timesIn(placed, false);
  return lists.flat();
}

/** Stepping reads a file's frame times in blocks of this length, so that it never waits for the whole file. */
const BLOCK = 4 * SECOND;
const knownBlocks = memoized((_: Media) => new Map<string, Float64Array>());

/** Empty where the rate is constant. Media that cannot be read counts as such; the monitor says what is wrong. */
async function blockOfFrames(engine: Engine, { clip }: PlacedClip, block: number): Promise<Float64Array> {
  const known = knownBlocks(clip.media);
  const key = `${clip.stream}:${block}`;
  const range = { start: flicks(block * BLOCK), end: flicks((block + 1) * BLOCK) };
  const request = { path: clip.media.path, stream: clip.stream, range, onlyVariable: true };
  try {
    const times = known.get(key) ?? (await engine.run('frameTimes', request));
    known.set(key, times);
    return times;
  } catch {
    return new Float64Array();
  }
}

function pictureTracks(project: Project): Track[] {
  return playingTracks(project.tracks).filter(({ kind, output }) => kind === 'video' && output === 1);
}

/** The stretch around `time` in which one file, at the project's nominal rate, is all of the picture. */
function soleFootageAt(project: Project, time: Flicks): { placed: PlacedClip; alone: Range } | undefined {
  const tracks = pictureTracks(project);
  const [track, another] = tracks.filter((each) => clipAt(each, time));
  const placed = track && clipAt(track, time);
  if (!placed || another || placed.clip.media.kind !== 'file') return undefined;
  const stream = streamOf(placed.clip);
  if (stream?.kind !== 'video' || stream.still || !sameRatio(stream.frameRate, project.format.frameRate))
    return undefined;
  if (!staysAt(curveOf(track, 'speed'), 1, placed) || isRetimedOrHeld(placed.clip.settings)) return undefined;
  let alone: Range = { start: plus(placed.start, placed.clip.transition?.length ?? ZERO), end: placed.end };
  if (time + TIME_EPSILON < alone.start) return undefined;
  for (const other of tracks.filter((each) => each !== track).flatMap((each) => clipsIn(each, placed)))
    alone = overlapOf(alone, other.start > time ? between(ZERO, other.start) : between(other.end, MAX_TIME));
  return { placed, alone };
}

/** The start of the frame after (1) or before (-1) the one at `from`. Nothing where the rate is constant there. */
async function neighbourOf(engine: Engine, project: Project, from: Flicks, way: 1 | -1): Promise<Flicks | undefined> {
  // Just before a frame's start, the frame before it is on screen.
  const probe = flicks(from + way * 2 * TIME_EPSILON);
  const sole = soleFootageAt(project, probe);
  if (!sole) return undefined;
  const { placed, alone } = sole;
  const shift = minus(placed.start, placed.clip.sourceStart);
  for (let block = Math.floor((probe - shift) / BLOCK); block * BLOCK + shift < alone.end; block++) {
    const times = await blockOfFrames(engine, placed, block);
    if (times.length === 0) return undefined;
    const next = firstIndexWhere(times, (time) => time + shift > probe);
    const found = times[way > 0 ? next : Math.max(0, next - 1)];
    if (found !== undefined) return flicks(Math.min(Math.max(found + shift, alone.start), alone.end));
  }
  return alone.end;
}

/** The timeline's frame in which a render shows the real frame that starts at `time`. */
export function gridFrameOf(project: Project, time: Flicks): Flicks {
  const { frameRate } = project.format;
  // native/compose/footage_reader.cpp looks this far ahead for the frame of a moment.
  const frame = ceilTo(flicks(time - 0.49 * startOfUnit(1, frameRate)), frameRate);
  return frame >= durationOf(project) ? floorTo(time, frameRate) : frame;
}

/**
 * The start of the frame that lies `count` frames from the one on screen at `from`. They are the real frames where
 * footage with a variable rate is shown alone, and the timeline's elsewhere. Nothing where no such footage is met.
 */
export async function stepThroughFrames(
  engine: Engine,
  project: Project,
  { from, isFrameStart }: { readonly from: Flicks; readonly isFrameStart: boolean },
  count: number,
): Promise<Flicks | undefined> {
  const { frameRate } = project.format;
  const way = count < 0 ? -1 : 1;
  const lookAhead = flicks(from + 0.49 * startOfUnit(1, frameRate) + 2 * TIME_EPSILON);
  const shown = isFrameStart ? from : await neighbourOf(engine, project, lookAhead, -1);
  let time = shown ?? from;
  let metVariableRate = shown !== undefined;
  for (let left = Math.abs(count); left > 0 && (way > 0 ? time < durationOf(project) : time > 0); left--) {
    const real = await neighbourOf(engine, project, time, way);
    // A long step that starts at a constant rate counts the timeline's frames.
    if (real === undefined && !metVariableRate) return undefined;
    metVariableRate = true;
    const beyond = flicks(time + way * 2 * TIME_EPSILON);
    time = real ?? (way > 0 ? ceilTo : floorTo)(beyond, frameRate);
  }
  return metVariableRate ? time : undefined;
}
