// Runs a recording. The file is written in place as it grows, in a form that still plays if it is cut off.

import { appendFileSync, closeSync, existsSync, fdatasync, fstatSync, lstatSync, openSync, rmSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { UsageError, UserError, withSystemErrors } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { syncFolder } from '../base/output-file.ts';
import { pluralise, printBytes } from '../base/words.ts';
import { EngineCrashed } from '../engine/hosted.ts';
import type { CaptureRequest, CaptureStatus, Engine, RequestOf } from '../engine/types.ts';
import { oneLine } from '../formats/exchange.ts';
import { labelsFileOf } from '../formats/media.ts';
import { EMPTY_PROJECT } from '../project/defaults.ts';
import { timeScaleOf } from '../project/timeline.ts';
import { withFaststart } from '../render/options/overrides.ts';
import { destinationFor } from '../render/output/outputs.ts';
import { optionsOf } from '../render/presets/ffmpeg-options.ts';
import { choosePreset } from '../render/presets/presets.ts';
import type { Preset } from '../render/presets/settings.ts';
import { withOption } from '../render/presets/settings.ts';
import type { Flicks } from '../time/flicks.ts';
import { parseTime } from '../time/parse.ts';
import { printClock } from '../time/print.ts';
import type { SourceOptions } from './sources.ts';
import { Channels, sourcesOf } from './sources.ts';

export interface RecordingOptions extends SourceOptions {
  readonly output: string;
  readonly preset?: string | undefined;
  readonly duration?: string | undefined;
  readonly paused?: boolean | undefined;
}

/** The muxers whose files play without a trailer, with the options that make each write as it goes. */
const STREAMABLE_MUXERS: Readonly<Record<string, Readonly<Record<string, number | string>>>> = {
  ...Object.fromEntries(['matroska', 'webm'].map((muxer) => [muxer, { cluster_time_limit: 500 }])),
  ...Object.fromEntries(
    ['mp4', 'mov', 'ipod'].map((muxer) => [
      muxer,
      { frag_duration: 500_000, movflags: '+frag_keyframe+default_base_moof' },
    ]),
  ),
  ...Object.fromEntries(
    ['mpegts', 'mpeg', 'vob', 'flv', 'wav', 'flac', 'mp3', 'ogg', 'opus', 'adts', 'ac3'].map((muxer) => [muxer, {}]),
  ),
};
const SYNC_MS = 2000;

/** The named preset, or else the default for the output's extension, made fast enough for real time. */
function presetOfRecording({ output, preset: name }: RecordingOptions): Preset {
  const preset = withFaststart(choosePreset({ output, preset: name }), false);
  const streamingOptions = STREAMABLE_MUXERS[preset.muxer];
  if (!streamingOptions)
    throw new UsageError(
      `A ${preset.muxer} file cannot be played if the recording is interrupted; record to .mkv, .mp4, .ts, .wav or .flac.`,
    );
  if (preset.shape)
    throw new UsageError(
      `${preset.name} changes the size or the rate, which a recording takes from its source; give those with --input.`,
    );
  const quick =
    name === undefined && preset.video?.codec === 'libx264'
      ? optionsOf({ preset: 'superfast', tune: 'zerolatency' })
      : [];
  return {
    ...preset,
    muxerOptions: [
      ...preset.muxerOptions,
      ...optionsOf({ ...streamingOptions, flush_packets: 1, max_interleave_delta: 500_000 }),
    ],
    video: preset.video && { ...preset.video, options: quick.reduce(withOption, preset.video.options) },
  };
}

export function lengthOfRecording(duration: string | undefined): Flicks | undefined {
  const length =
    duration === undefined ? undefined : parseTime(duration, { ...timeScaleOf(EMPTY_PROJECT), grid: undefined });
  if (length === 0) throw new UsageError('A recording must last longer than 0 seconds; raise --duration.');
  return length;
}

/** Throws for any mistake that can be found before the recording starts. */
export function checkRecording(options: RecordingOptions): void {
  sourcesOf(options, new Channels().all());
  presetOfRecording(options);
  lengthOfRecording(options.duration);
  if (!existsSync(dirname(options.output)))
    throw new UserError(`Cannot write ${options.output}: its folder does not exist.`);
}

export class Recording {
  readonly file: string;
  /** Resolves with a summary, followed by a line for each stream. */
  readonly finished: Promise<string[]>;

  constructor(
    private readonly engine: Engine,
    options: RecordingOptions,
    isMonitored: boolean,
    signal?: AbortSignal,
  ) {
    checkRecording(options);
    this.file = resolve(options.output);
    const name = shortPath(this.file);
    if (lstatSync(this.file, { throwIfNoEntry: false }) ?? existsSync(labelsFileOf(this.file)))
      throw new UserError(
        `${existsSync(this.file) ? name : labelsFileOf(name)} already exists, and a recording never replaces a file; choose another name.`,
      );
    const preset = presetOfRecording(options);
    const request = {
      sources: sourcesOf(options, new Channels().all()),
      destination: destinationFor({ path: this.file, name }, preset),
      video: preset.video,
      audio: preset.audio,
      mayCopy: options.preset === undefined,
      isMonitored,
      isPaused: options.paused ?? false,
      limit: lengthOfRecording(options.duration),
    };
    const handle = withSystemErrors(`Cannot write ${name}`, () => openSync(this.file, 'wx'));
    syncFolder(dirname(this.file));
    this.finished = this.run(request, handle, signal);
  }

  control(action: RequestOf<'steerCapture'>['action']): Promise<CaptureStatus> {
    return this.engine.run('steerCapture', { action });
  }

  /**
   * Sets a label now. It is written at once to a file beside the recording, which is loaded along with the recording.
   */
  async label(name: string): Promise<Flicks> {
    const { recorded } = await this.control('watch');
    const path = labelsFileOf(this.file);
    withSystemErrors(`Cannot write ${shortPath(path)}`, () =>
      appendFileSync(path, `${`${printClock(recorded)} ${oneLine(name)}`.trimEnd()}\n`, { flush: true }),
    );
    return recorded;
  }

  private async run(request: CaptureRequest, handle: number, signal: AbortSignal | undefined): Promise<string[]> {
    const name = shortPath(this.file);
    const syncing = setInterval(() => fdatasync(handle, () => {}), SYNC_MS);
    const outcome = await this.engine.run('capture', request, { signal }).catch((error: unknown) => error);
    clearInterval(syncing);
    const { size } = fstatSync(handle);
    await new Promise((done) => fdatasync(handle, done));
    closeSync(handle);
    const { recorded, dropped } = await this.control('watch');
    // After a crash the engine no longer knows how much it has written.
    const isEmpty = size === 0 || (recorded === 0 && !(outcome instanceof EngineCrashed));
    if (isEmpty) for (const path of [this.file, labelsFileOf(this.file)]) rmSync(path, { force: true });
    if (!Array.isArray(outcome)) {
      if (outcome instanceof UserError && !isEmpty)
        outcome.message += ` What was recorded until then is in ${name}, and can be played.`;
      throw outcome;
    }
    if (isEmpty) throw new UserError(`Nothing was recorded, so there is no ${name}.`);
    const losses =
      dropped > 0
        ? [
            `${pluralise(dropped, 'packet')} came too fast and were lost; choose a quicker --preset or a smaller picture.`,
          ]
        : [];
    return [`Recorded ${name}: ${printClock(recorded)}, ${printBytes(size)}`, ...outcome, ...losses];
  }
}
