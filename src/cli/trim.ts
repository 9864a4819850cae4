import { resolve } from 'node:path';
import { Cancelled, UsageError, UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { sumOf } from '../base/numbers.ts';
import { pluralise } from '../base/words.ts';
import { removableRanges } from '../detect/detect.ts';
import type { DetectionSettings } from '../detect/options.ts';
import { DEFAULT_MARGIN } from '../detect/options.ts';
import { insertAtEnd } from '../editing/insert-media.ts';
import type { NamedRange } from '../editing/keep.ts';
import { keepOnly, subtractRanges } from '../editing/keep.ts';
import { LocalEngine } from '../engine/local.ts';
import type { CodingMode } from '../engine/types.ts';
import { frameStartsOf } from '../formats/frame-times.ts';
import { loadFootage } from '../formats/open.ts';
import { isProjectFile } from '../formats/project-files.ts';
import { resolveMedia } from '../formats/resolve-media.ts';
import { documentOf, EMPTY_PROJECT } from '../project/defaults.ts';
import { durationOf, timeScaleOf } from '../project/timeline.ts';
import type { Project, ResolvedMedia } from '../project/types.ts';
import { copiedLength } from '../render/copy-report.ts';
import { rangeToRender } from '../render/options/range.ts';
import { isDvdOutput } from '../render/output/disc.ts';
import type { NamingOptions } from '../render/output/names.ts';
import { checkNaming, outputName } from '../render/output/names.ts';
import { checkOutput } from '../render/output/outputs.ts';
import { choosePreset } from '../render/presets/presets.ts';
import type { Preset } from '../render/presets/settings.ts';
import { dryRunRender, render } from '../render/render.ts';
import type { RenderRequest } from '../render/render-request.ts';
import type { DryRunReport, RenderOutcome } from '../render/render-run.ts';
import { snapToKeyframes } from '../render/snap.ts';
import type { Range } from '../time/flicks.ts';
import { flicks, lengthOf, toSeconds, ZERO } from '../time/flicks.ts';
import { printClock } from '../time/print.ts';
import type { Status } from './console.ts';
import { print, printJson, withStatus } from './console.ts';
import { checkNotTerminal } from './renderer.ts';
import type { RangeOptions, TypedRanges } from '../render/trim-ranges.ts';
import { keptRanges } from '../render/trim-ranges.ts';

interface TrimOptions extends RangeOptions, NamingOptions, Pick<DetectionSettings, 'level' | 'shortest'> {
  readonly removeSilence?: boolean;
  readonly margin?: number;
  readonly mode?: 'smart' | 'copy' | 'encode';
  readonly preset?: string;
  readonly audio: boolean;
  readonly video: boolean;
  readonly metadata: boolean;
  readonly overwrite?: boolean;
  readonly dryRun?: boolean;
  readonly json?: boolean;
}

/** One output. Its ranges are times of the inputs laid end to end. */
interface Trim {
  readonly inputs: readonly string[];
  readonly asked: readonly NamedRange[];
  readonly kept: readonly NamedRange[];
  readonly request: RenderRequest;
}

function codingModeOf({ mode, preset }: TrimOptions): CodingMode {
  if (preset === undefined) return mode === 'encode' ? 'match' : (mode ?? 'smart');
  if (mode === 'copy') throw new UsageError('--mode copy encodes nothing, so it takes no --preset.');
  return mode === 'smart' ? 'smart' : 'preset';
}

function printRanges(ranges: readonly Range[]): string {
  return ranges.map(({ start, end }) => `${printClock(start)}-${printClock(end)}`).join(', ');
}

function secondsOf({ start, end, name }: NamedRange): object {
  return { start: toSeconds(start), end: toSeconds(end), name: name || undefined };
}

function jsonOf({ inputs, asked, kept, request }: Trim, result: DryRunReport & Partial<RenderOutcome>): object {
  return {
    output: request.output,
    inputs,
    duration: toSeconds(lengthOf(request.range)),
    frames: result.frames,
    bytes: result.bytes,
    asked: asked.map(secondsOf),
    kept: kept.map(secondsOf),
    streams: result.streams.map((stream) => ({
      kind: stream.kind,
      codec: stream.codec,
      copiedSeconds: toSeconds(copiedLength(stream)),
      copied: stream.copied.map(secondsOf),
      lossless: stream.lossless,
      reason: stream.reencodeReason || undefined,
    })),
    notices: result.notices,
  };
}

class Trimmer {
  readonly results: object[] = [];
  private readonly engine = new LocalEngine();
  private readonly ranges: TypedRanges;
  private readonly taken = new Set<string>();

  constructor(
    private readonly allInputs: readonly string[],
    private readonly options: TrimOptions,
    private readonly status: Status,
  ) {
    this.ranges = keptRanges(options);
  }

  /** Trims these inputs. Every output is checked before the first is written. */
  async trim(inputs: readonly string[]): Promise<void> {
    for (const trim of await this.plan(inputs)) await this.execute(trim);
  }

  private async plan(inputs: readonly string[]): Promise<Trim[]> {
    const { engine, options, status } = this;
    const { footage, warnings } = await loadFootage(engine, inputs, {
      ...status.watch('Indexing'),
      withSound: options.audio,
      nested: true,
    });
    status.warn(warnings);
    const whole = footage.reduce(insertAtEnd, EMPTY_PROJECT);
    const resolvedMedia = await resolveMedia(whole, undefined, engine);
    const [first = ''] = inputs;
    const name = inputs.length > 1 ? 'the joined input' : shortPath(first);
    const frameStarts = this.ranges.hasFrameNumbers
      ? await frameStartsOf(engine, whole, status.watch('Indexing'))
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
      ? subtractRanges(chosen, await removableRanges(engine, 'silence', search, margin, status.watch('Listening')))
      : chosen;
    if (ranges.length === 0) throw new UserError(`All of ${name} is silence; a lower --level takes less for it.`);
    const groups = options.split ? ranges.map((range) => [range]) : [ranges];
    const trims: Trim[] = [];
    for (const [index, asked] of groups.entries()) {
      const output = outputName(options, first, { index, count: groups.length, label: asked[0]?.name });
      if (isDvdOutput(output)) throw new UsageError('A DVD is always encoded; make it with cutty render --range.');
      const preset = choosePreset({ ...options, output });
      const snaps = options.mode === 'copy' && options.video && preset.video;
      const kept = snaps ? await snapToKeyframes(engine, whole, asked, exactCuts, status.watch('Indexing')) : asked;
      const project = keepOnly(whole, options.split ? kept.map(({ start, end }) => ({ start, end })) : kept);
      const request = this.requestFor(project, resolvedMedia, output, preset);
      const exact = { exactCuts, range: { start: ZERO, end: flicks(sumOf(kept, lengthOf)) } };
      trims.push({ inputs, asked, kept, request: exactCuts ? { ...request, ...exact } : request });
    }
    return trims;
  }

  private requestFor(project: Project, resolvedMedia: ResolvedMedia, output: string, preset: Preset): RenderRequest {
    const { audio, video, metadata, overwrite = false, keepFrom, removeFrom } = this.options;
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
      audio,
      video,
      metadata,
      overwrite,
    };
    checkOutput(request);
    return request;
  }

  private async execute(trim: Trim): Promise<void> {
    const { engine, options, status } = this;
    const { request, asked, kept } = trim;
    const result: DryRunReport & Partial<RenderOutcome> = await (options.dryRun ? dryRunRender : render)(
      engine,
      request,
      status.watchRender(),
    );
    this.results.push(jsonOf(trim, result));
    if (options.json) return;
    const moved = printRanges(asked) !== printRanges(kept);
    const details = [
      ...(moved ? [`Snapped to keyframes: ${printRanges(kept)} (asked for ${printRanges(asked)}).`] : []),
      ...(options.dryRun && !moved ? [`Keeps ${printRanges(kept)}.`] : []),
      ...result.account,
      ...result.notices,
    ].map((line) => `  ${line}`);
    status.clear();
    if (result.summary) status.tell(result.summary, ...details);
    else print(`Would write ${shortPath(request.output)}: ${printClock(lengthOf(request.range))}`, ...details);
  }
}

export function trim(inputs: readonly string[], options: TrimOptions): Promise<void> {
  if (!options.audio && !options.video)
    throw new UsageError('With --no-audio and --no-video there is nothing left to render.');
  checkNotTerminal(options.output);
  checkNaming(options);
  const stray = (['margin', 'level', 'shortest'] as const).find((name) => options[name] !== undefined);
  if (stray && !options.removeSilence) throw new UsageError(`--${stray} is for --remove-silence.`);
  if (options.json && options.output === '-') throw new UsageError('--json and -o - would both use standard output.');
  const project = inputs.find(isProjectFile);
  if (project && options.mode === 'copy')
    throw new UsageError(`${shortPath(project)} is a project, which has no keyframes for --mode copy.`);
  return withStatus(async (status) => {
    const trimmer = new Trimmer(inputs, options, status);
    const failures: { input: string; error: string }[] = [];
    if (!options.each) await trimmer.trim(inputs);
    for (const input of options.each ? inputs : []) {
      // One bad file is no reason to leave the others uncut.
      await trimmer.trim([input]).catch((error: unknown) => {
        if (error instanceof Cancelled || !(error instanceof UserError)) throw error;
        status.tell(`cutty: ${error.message}`);
        failures.push({ input, error: error.message });
      });
    }
    status.clear();
    if (options.json) printJson({ dryRun: options.dryRun ?? false, outputs: trimmer.results, failures });
    if (failures.length > 0)
      throw new UserError(`${failures.length} of ${pluralise(inputs.length, 'file')} could not be trimmed.`);
  });
}
