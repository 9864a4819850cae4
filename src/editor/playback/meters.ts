import { EngineCrashed } from '../../engine/hosted.ts';
import type { Engine } from '../../engine/types.ts';
import { planOf } from '../../plan/plan.ts';
import type { Project, ResolvedMedia } from '../../project/types.ts';
import type { Flicks } from '../../time/flicks.ts';
import { earlier, flicks, later, lengthOf, plus, SECOND, toSeconds } from '../../time/flicks.ts';
import { startOfUnit } from '../../time/rate.ts';
import type { EditorState } from '../core/state.ts';
import { focusedSource } from '../core/state.ts';

export interface Reading {
  readonly level: number;
  /** The level has passed full scale since playback last started. */
  readonly overloaded: boolean;
}

/** One measurement covers at most this much, however far playback has gone since the last one. */
const MAX_MEASURED_LENGTH = flicks(SECOND / 2);
/** How fast a meter falls while playing. */
const DECIBELS_PER_SECOND = 24;

/** Keeps the peaks of the sound at the playhead up to date. One request is out at a time. */
export class Meters {
  channels: readonly Reading[] = [];
  /** The tracks' readings, by track index. */
  tracks: ReadonlyMap<number, Reading> = new Map();
  private request: { project: Project; resolvedMedia: ResolvedMedia; time: Flicks; playing: boolean } | undefined;
  private measured: typeof this.request;
  private busy = false;
  /** Tracks whose sound has crashed the engine are not tried again. */
  private crashingTracks: Project['tracks'] | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly onChange: () => void,
    private readonly onError: (error: unknown) => void,
  ) {}

  follow(state: EditorState): void {
    const { resolvedMedia } = state.document;
    const { project, cursor } = focusedSource(state);
    const { request } = this;
    const playing = state.transport.playback !== undefined;
    if (
      request?.project.tracks === project.tracks &&
      request.resolvedMedia === resolvedMedia &&
      request.time === cursor.playhead
    )
      return;
    this.request = { project, resolvedMedia, time: cursor.playhead, playing };
    if (!this.busy) void this.measure();
  }

  private async measure(): Promise<void> {
    const { request, measured } = this;
    if (!request || request === measured || request.project.tracks === this.crashingTracks) return;
    const { project, resolvedMedia, time, playing } = request;
    const isContinuous = playing && measured?.playing === true;
    const from = isContinuous && Math.abs(time - measured.time) <= MAX_MEASURED_LENGTH ? measured.time : time;
    const range = {
      start: earlier(from, time),
      end: plus(later(from, time), startOfUnit(1, project.format.frameRate)),
    };
    const plan = planOf(project, { kind: 'audio', resolvedMedia, range });
    this.busy = true;
    // Unreadable media is not reported here, because the monitor reports it.
    const levels = await this.engine.run('levels', { plan, range }).catch((error: unknown) => {
      if (error instanceof EngineCrashed) this.crashingTracks = project.tracks;
      if (error instanceof EngineCrashed || plan.audio.some(({ effects }) => effects.length > 0)) this.onError(error);
      return { tracks: [], channels: [] };
    });
    const fall = isContinuous ? 10 ** ((-DECIBELS_PER_SECOND * toSeconds(lengthOf(range))) / 20) : 0;
    const read = (level: number, last: Reading | undefined): Reading => ({
      level: Math.max(level, fall * (last?.level ?? 0)),
      overloaded: level > 1 || (isContinuous && last?.overloaded === true),
    });
    this.channels = levels.channels.map((level, index) => read(level, this.channels[index]));
    this.tracks = new Map(
      plan.audio.map(({ index }, place) => [index, read(levels.tracks[place] ?? 0, this.tracks.get(index))]),
    );
    [this.measured, this.busy] = [request, false];
    this.onChange();
    await this.measure();
  }
}
