// Plans the outputs of a trim, and writes them.
import { resolve } from 'node:path';
import { UsageError, UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { sumOf } from '../base/numbers.ts';
import { printBytes } from '../base/words.ts';
import { removableRanges } from '../detect/detect.ts';
import type { DetectionSettings } from '../detect/options.ts';
import { DEFAULT_MARGIN } from '../detect/options.ts';
import { insertAtEnd } from '../editing/insert-media.ts';
import type { NamedRange } from '../editing/keep.ts';
import { keepOnly, subtractRanges } from '../editing/keep.ts';
import type { CodingMode } from '../engine/types.ts';
import { frameStartsOf } from '../formats/frame-times.ts';
import { loadFootage } from '../formats/open.ts';
import { resolveMedia } from '../formats/resolve-media.ts';
import { documentOf, EMPTY_PROJECT } from '../project/defaults.ts';
import { durationOf, timeScaleOf } from '../project/timeline.ts';
import type { Project, ResolvedMedia } from '../project/types.ts';
import { withAudioOffset } from '../render/audio-offset.ts';
import { rangeToRender } from '../render/options/range.ts';
import { carriedOptionsOf } from '../render/options/render-options.ts';
import type { RenderOptions } from '../render/options/schema.ts';
import { isDvdOutput } from '../render/output/disc.ts';
import type { NamingOptions } from '../render/output/names.ts';
import { outputName } from '../render/output/names.ts';
import { checkOutput } from '../render/output/outputs.ts';
import { choosePreset } from '../render/presets/presets.ts';
import type { Preset } from '../render/presets/settings.ts';
import { dryRunRender, render } from '../render/render.ts';
import type { RenderRequest } from '../render/render-request.ts';
import type { DryRunReport, RenderOutcome } from '../render/render-run.ts';
import { snapToKeyframes } from '../render/snap.ts';
import type { RangeOptions, TypedRanges } from '../render/trim-ranges.ts';
import { keptRanges } from '../render/trim-ranges.ts';
import type { Range } from '../time/flicks.ts';
import { flicks, lengthOf, ZERO } from '../time/flicks.ts';
import { printClock } from '../time/print.ts';
import type { Call } from './call.ts';
import { inSeconds, renderedFileOf } from './results.ts';
import type { TrimmedFile } from './types.ts';

/** A trim's options once they are checked. */
export interface TrimSettings
  extends RangeOptions,
    Omit<NamingOptions, 'format'>,
    Pick<DetectionSettings, 'level' | 'shortest'> {
  readonly removeSilence?: boolean;
  readonly margin?: number;
  readonly mode?: 'smart' | 'copy' | 'encode';
  readonly rotate?: number;
  readonly audioOffset?: string;
  readonly dryRun?: boolean;
  /** The options that a trim shares with a render. */
  readonly shared: RenderOptions;
}

/** One output. Its ranges are times of the inputs laid end to end. */
interface Trim {
  readonly inputs: readonly string[];
  readonly asked: readonly NamedRange[];
  readonly kept: readonly NamedRange[];
  readonly request: RenderRequest;
}

function codingModeOf({ mode, shared: { preset } }: TrimSettings): CodingMode {
  if (preset === undefined) return mode === 'encode' ? 'match' : (mode ?? 'smart');
  if (mode === 'copy') throw new UsageError('--mode copy encodes nothing, so it takes no --preset.');
  return mode === 'smart' ? 'smart' : 'preset';
}

function printRanges(ranges: readonly Range[]): string {
  return ranges.map(({ start, end }) => `${printClock(start)}-${printClock(end)}`).join(', ');
}

export class Trimmer {
  private readonly ranges: TypedRanges;
  private readonly taken = new Set<string>();

  constructor(
    private readonly allInputs: readonly string[],
    private readonly options: TrimSettings,
    private readonly call: Call,
    private readonly onOutput: (file: TrimmedFile) => void,
  ) {
    this.ranges = keptRanges(options);
  }

  /** Trims these inputs. Every output is checked before the first is written. */
  async trim(inputs: readonly string[]): Promise<void> {
    for (const trim of await this.plan(inputs)) await this.execute(trim);
  }

  private async plan(inputs: readonly string[]): Promise<Trim[]> {
    const { call, options } = this;
    const { engine } = call;
    const { shared } = options;
    const { footage, warnings } = await loadFootage(engine, inputs, {
      ...call.watch('Indexing'),
      withSound: !shared.noAudio,
      nested: true,
    });
    call.warn(warnings);
    const [first = ''] = inputs;
    const name = inputs.length > 1 ? 'the joined input' : shortPath(first);
    const joined = footage.reduce(insertAtEnd, EMPTY_PROJECT);
    const whole = options.audioOffset === undefined ? joined : withAudioOffset(joined, options.audioOffset, name);
    const resolvedMedia = await resolveMedia(whole, undefined, engine);
    const frameStarts = this.ranges.hasFrameNumbers
      ? await frameStartsOf(engine, whole, call.watch('Indexing'))
      : undefined;
    const exactCuts = frameStarts !== undefined;
    const chosen = this.ranges.resolve({ ...timeScaleOf(whole), frameStarts }, name);
    const { level, shortest, margin = DEFAULT_MARGIN } = options;
    const search = {
      level,
      shortest,
      project: whole,
      resolvedMedia,
      name,
      range: { start: ZERO, end: durationOf(whole) },
    };
    const ranges = options.removeSilence
      ? subtractRanges(chosen, await removableRanges(engine, 'silence', search, margin, call.watch('Listening')))
      : chosen;
    if (ranges.length === 0) throw new UserError(`All of ${name} is silence; try a lower --level.`);
    const groups = options.split ? ranges.map((range) => [range]) : [ranges];
    const trims: Trim[] = [];
    for (const [index, asked] of groups.entries()) {
      const output = outputName({ ...options, format: shared.format }, first, {
        index,
        count: groups.length,
        label: asked[0]?.name,
      });
      if (isDvdOutput(output)) throw new UsageError('A DVD is always encoded; make it with cutty render --range.');
      const preset = choosePreset({ ...shared, output });
      const snaps = options.mode === 'copy' && !shared.noVideo && preset.video;
      const kept = snaps ? await snapToKeyframes(engine, whole, asked, exactCuts, call.watch('Indexing')) : asked;
      const project = keepOnly(whole, options.split ? kept.map(({ start, end }) => ({ start, end })) : kept);
      const request = this.requestFor(project, resolvedMedia, output, preset);
      const exact = { exactCuts, range: { start: ZERO, end: flicks(sumOf(kept, lengthOf)) } };
      trims.push({ inputs, asked, kept, request: exactCuts ? { ...request, ...exact } : request });
    }
    return trims;
  }

  private requestFor(project: Project, resolvedMedia: ResolvedMedia, output: string, preset: Preset): RenderRequest {
    const { shared, keepFrom, removeFrom, rotate } = this.options;
    if (this.taken.has(resolve(output)))
      throw new UsageError(`Two outputs would both be ${output}; put {n} in the name, or use another folder.`);
    this.taken.add(resolve(output));
    const protectedFiles = [...this.allInputs, ...[keepFrom, removeFrom].filter((file) => file !== undefined)];
    const range = rangeToRender(documentOf(project), undefined, 'what is kept');
    const request = {
      project,
      resolvedMedia,
      protectedFiles,
      range,
      output,
      preset,
      treatment: codingModeOf(this.options),
      rotate,
      audio: !shared.noAudio,
      video: !shared.noVideo,
      metadata: !shared.noMetadata,
      ...carriedOptionsOf(shared),
      overwrite: shared.overwrite ?? false,
    };
    checkOutput(request);
    return request;
  }

  private async execute(trim: Trim): Promise<void> {
    const { call, options } = this;
    const { inputs, request, asked, kept } = trim;
    const run = options.dryRun ? dryRunRender : render;
    const result: DryRunReport & Partial<RenderOutcome> = await run(call.engine, request, call.watchRender());
    const moved = printRanges(asked) !== printRanges(kept);
    const heading = [
      result.summary ?? `Would write ${shortPath(request.output)}: ${printClock(lengthOf(request.range))}`,
      ...(moved ? [`Snapped to keyframes: ${printRanges(kept)} (asked for ${printRanges(asked)}).`] : []),
      ...(options.dryRun && !moved ? [`Keeps ${printRanges(kept)}.`] : []),
    ];
    const ranges = { asked: asked.map(inSeconds), kept: kept.map(inSeconds) };
    const size = options.dryRun ? [`It would take about ${printBytes(result.estimatedBytes)}.`] : [];
    const file = renderedFileOf(request, { ...result, account: [...result.account, ...size] }, heading);
    this.onOutput({ ...file, inputs, ...ranges });
  }
}
