// One render on the engine: a dry run, a render in one piece, or parts that are written and then joined.

import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { UserError, withSystemErrors } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { isPipe, OutputExists, writeThroughDraft } from '../base/output-file.ts';
import { pluralise, printBytes } from '../base/words.ts';
import { subjectOf, withShortPaths } from '../engine/failure.ts';
import type {
  Destination,
  Engine,
  RenderJob,
  RenderReport,
  StreamJob,
  StreamReport,
  TaskOptions,
} from '../engine/types.ts';
import { probe } from '../formats/media.ts';
import { filesOf } from '../plan/plan.ts';
import { lengthOf, SECOND } from '../time/flicks.ts';
import { printClock } from '../time/print.ts';
import { startOfUnit } from '../time/rate.ts';
import { describeStreams } from './copy-report.ts';
import type { PreparedJob } from './job.ts';
import { prepareJob } from './job.ts';
import { describeLoudness, loudnessNotices } from './loudness-report.ts';
import { scaledBitrate } from './options/overrides.ts';
import { discChapters, discNotices, isDvdOutput } from './output/disc.ts';
import { destinationFor, frameSpanOf, outputRulesFor, writeOutput } from './output/outputs.ts';
import { writeDvd } from './output/write-dvd.ts';
import type { Part } from './parts.ts';
import { partPath } from './parts.ts';
import type { Workload } from './progress.ts';
import type { RenderRequest } from './render-request.ts';
import { estimateBytes } from './size-estimate.ts';
import { SourceWatch } from './source-watch.ts';

export interface DryRunReport {
  readonly workload: Workload;
  readonly streams: readonly StreamReport[];
  /** A sentence for each stream that says how much of it is copied, or why none is. */
  readonly account: readonly string[];
  readonly notices: readonly string[];
  readonly estimatedBytes: number;
}

export interface RenderOutcome extends DryRunReport {
  readonly frames: number;
  readonly bytes: number;
  readonly summary: string;
}

export interface RenderRunOptions extends TaskOptions {
  /** A private folder for the first pass's statistics. By default, a temporary one is made. */
  readonly scratch?: string | undefined;
  /** The path of a small JPEG that the engine keeps updating with a recent frame. */
  readonly glimpse?: string | undefined;
}

type Job = Omit<RenderJob, 'dryRun'>;

/** The first pass's share of the progress of a two-pass render. */
const FIRST_PASS_SHARE = 0.35;
/**
 * Joined files of these formats are probed afterwards. Bare streams are not, since a draft lacks the extension that
 * identifies them.
 */
const VERIFIED_MUXERS = ['mp4', 'mov', 'matroska', 'webm', 'mpegts', 'avi', 'mxf', 'flv'];

export class RenderRun {
  readonly prepared: PreparedJob;
  readonly workload: Workload;

  constructor(
    private readonly engine: Engine,
    readonly request: RenderRequest,
    private readonly sources = new SourceWatch(),
  ) {
    this.prepared = prepareJob(request);
    this.workload = { range: request.range, frameRate: this.prepared.job.video[0]?.plan.format.frameRate };
  }

  /** The same render with other encoder settings. It keeps what `openSources` has found. */
  withRequest(request: RenderRequest): RenderRun {
    return new RenderRun(this.engine, request, this.sources);
  }

  /** Probes every source, so that missing or changed media is found before any encoding. */
  async openSources(watch: TaskOptions): Promise<void> {
    const { job } = this.prepared;
    const used = (streams: readonly StreamJob[]): Set<string> => new Set(streams.flatMap(({ plan }) => filesOf(plan)));
    const heard = used(job.audio);
    const waiting = [...new Set([...used(job.video), ...heard])];
    this.sources.add(waiting);
    const work = async (): Promise<void> => {
      for (let path = waiting.shift(); path !== undefined; path = waiting.shift()) {
        const { duration } = await probe(this.engine, path, { ...watch, withSound: heard.has(path) });
        this.sources.noteDuration(path, duration);
      }
    };
    // Two at a time: more would only make a disk seek.
    await Promise.all([work(), work()]);
  }

  /** The output's likely size. It is more accurate with the streams of a dry run. Call `openSources` first. */
  estimateBytes(streams?: readonly StreamReport[]): number {
    return estimateBytes(this.request, this.prepared.job, this.sources, streams);
  }

  /** Starts the encoders and the muxer, and writes nothing. */
  async dryRun({ signal }: TaskOptions): Promise<DryRunReport> {
    const { output, preset } = this.request;
    const destination = destinationFor({ path: output, name: shortPath(output) }, preset);
    return this.describe(
      await this.engine.run('render', { ...this.prepared.job, destination, dryRun: true }, { signal }),
    );
  }

  /** Encodes one part to `path`. If two processes write the same part, the first to finish wins. */
  async writePart(part: Part, path: string, watch: RenderRunOptions): Promise<void> {
    const { job } = this.prepared;
    const name = shortPath(this.request.output);
    const own = { ...job, video: [], audio: [], [part.kind]: job[part.kind].slice(part.stream, part.stream + 1), part };
    try {
      await writeThroughDraft(path, { overwrite: false, inputs: [] }, (draft) =>
        this.run({ ...own, destination: destinationFor({ path: draft.path, name }, this.request.preset) }, watch),
      );
    } catch (error) {
      if (!(error instanceof OutputExists)) throw error;
    }
  }

  /** Renders in one piece. If `beforeCommit` throws, the output is not written. */
  async write(watch: RenderRunOptions, beforeCommit?: (draft: string) => Promise<void>): Promise<RenderOutcome> {
    return this.writeAndReport(async (destination) => {
      const report = await this.run({ ...this.prepared.job, destination }, watch);
      await beforeCommit?.(destination.path);
      return report;
    }, watch);
  }

  /** Joins the parts into the output. A damaged part is removed, so that the next attempt makes it again. */
  async join(
    parts: readonly Part[],
    folder: string,
    watch: TaskOptions,
    beforeCommit?: (draft: string) => Promise<void>,
  ): Promise<RenderOutcome> {
    const { job } = this.prepared;
    const paths = parts.map((_, index) => partPath(folder, index));
    const [video = [], audio = []] = (['video', 'audio'] as const).map((kind) =>
      job[kind].map((each, stream) => ({
        ...each,
        parts: paths.filter((_, index) => parts[index]?.kind === kind && parts[index].stream === stream),
      })),
    );
    try {
      return await this.writeAndReport(async (destination) => {
        const report = await this.engine.run('render', { ...job, video, audio, destination, dryRun: false }, watch);
        await this.checkJoined(report, destination, watch);
        await beforeCommit?.(destination.path);
        return report;
      });
    } catch (error) {
      const blamed = subjectOf(error, 'damaged-part');
      const damaged = blamed && paths.find((path) => basename(path) === basename(blamed));
      if (damaged) rmSync(damaged, { force: true });
      throw error;
    }
  }

  private async checkJoined(
    { frames }: RenderReport,
    { path, name, muxer }: Destination,
    { signal }: TaskOptions,
  ): Promise<void> {
    const { count, rate } = frameSpanOf(this.request);
    if (frames < count) throw new UserError(`The segments of ${name} hold ${frames} frames, not ${count}.`);
    if (!VERIFIED_MUXERS.includes(muxer)) return;
    const { streams } = await this.engine.run('probe', { path: resolve(path), withSound: false }, { signal });
    const length = startOfUnit(count, rate);
    for (const stream of streams) {
      if (stream.kind !== 'video' && stream.kind !== 'audio') continue;
      const allowed = Math.max(
        startOfUnit(1, rate) / (stream.kind === 'video' ? 2 : 1),
        stream.kind === 'video' ? 0 : SECOND / 4,
      );
      if (Math.abs(lengthOf(stream) - length) > allowed)
        throw new UserError(
          `After joining, stream ${stream.index} of ${name} is ${printClock(lengthOf(stream))} long, not ${printClock(length)}.`,
        );
    }
  }

  private async checkDisc(disc: string, watch: TaskOptions): Promise<void> {
    const { duration, chapters } = await probe(this.engine, disc, { signal: watch.signal, withSound: false });
    const [length, count] = [lengthOf(this.request.range), discChapters(this.request).length];
    if (Math.abs(duration - length) > SECOND / 4 || Math.max(1, chapters.length) !== count)
      throw new UserError(
        `When read back, the DVD has ${printClock(duration)} in ${pluralise(chapters.length, 'chapter')}, not ${printClock(length)} in ${count}.`,
      );
  }

  private async writeAndReport(
    write: (destination: Destination) => Promise<RenderReport>,
    watch: TaskOptions = {},
  ): Promise<RenderOutcome> {
    const { range, targetBytes = Infinity } = this.request;
    const { name, bytes, ...report } = isDvdOutput(this.request.output)
      ? await writeDvd(
          this.request,
          outputRulesFor(this.request),
          write,
          (disc) => this.checkDisc(disc, watch),
          watch.signal,
        )
      : await writeOutput(this.request, write);
    const { frames } = report;
    const facts = [
      printClock(lengthOf(range)),
      frames > 0 && pluralise(frames, 'frame'),
      bytes > 0 && printBytes(bytes),
    ];
    const described = this.describe(report);
    const excess =
      bytes > targetBytes ? [`It is over the target of ${printBytes(targetBytes)}; try a smaller --size.`] : [];
    return {
      ...described,
      notices: [...described.notices, ...excess, ...discNotices(this.request.output, bytes)],
      frames,
      bytes,
      summary: `Rendered ${name}: ${facts.filter(Boolean).join(', ')}`,
    };
  }

  private async run(job: Job, watch: RenderRunOptions): Promise<RenderReport> {
    const { signal, glimpse, onProgress } = watch;
    const runAs = (own: Job, from: number, to: number): Promise<RenderReport> =>
      this.engine
        .run(
          'render',
          { ...own, glimpse, dryRun: false },
          { signal, onProgress: (fraction) => onProgress?.(from + fraction * (to - from)) },
        )
        .finally(() => this.sources.check());
    if (!this.request.preset.twoPass || job.video.length === 0) return runAs(job, 0, 1);

    const folder = withSystemErrors('Cannot write the statistics of the first pass', () =>
      mkdtempSync(join(watch.scratch ?? tmpdir(), 'cutty-passes-')),
    );
    const inPass = (pass: 1 | 2, factor = 1): StreamJob[] =>
      job.video.map((each, index) => ({
        ...each,
        encoding: { ...scaledBitrate(each.encoding, factor), pass, statistics: join(folder, String(index)) },
      }));
    try {
      const nowhere = job.part ? job.destination : { ...job.destination, muxer: 'null', options: [] };
      await runAs(
        { ...job, video: inPass(1), audio: [], finishing: undefined, destination: nowhere },
        0,
        FIRST_PASS_SHARE,
      );
      const { targetBytes } = this.request;
      const canRepeat =
        targetBytes !== undefined && !job.part && !isPipe(this.request.output) && job.destination.muxer !== 'image2';
      for (let attempt = 1, factor = 1; ; attempt++) {
        const report = await runAs({ ...job, video: inPass(2, factor) }, FIRST_PASS_SHARE, 1);
        const excess = canRepeat ? statSync(job.destination.path).size / targetBytes : 0;
        if (excess <= 1 || attempt === 3) return report;
        factor *= 0.97 / excess ** 1.5;
      }
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  private describe(report: RenderReport): DryRunReport {
    const { job, reencodeReasons, notices } = this.prepared;
    const mayCopy = ['alike', 'smart', 'copy'].includes(job.treatment);
    const streams = report.streams.map((stream, index) => ({
      ...stream,
      reencodeReason: stream.reencodeReason || (mayCopy && reencodeReasons[index]) || '',
    }));
    const described = mayCopy ? streams : streams.filter(({ reencodeReason }) => reencodeReason !== '');
    return {
      workload: this.workload,
      streams,
      account: [...describeStreams(described, this.workload), ...describeLoudness(streams)],
      estimatedBytes: this.estimateBytes(streams),
      notices: [
        ...notices,
        ...this.sources.overrunWarnings(this.request),
        ...report.notices.map(withShortPaths),
        ...loudnessNotices(this.request, streams),
      ],
    };
  }
}

export function isDivisible({ streams }: DryRunReport): boolean {
  return streams.every(({ kind, divisible }) => kind !== 'video' || divisible);
}
