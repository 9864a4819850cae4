// A render on this machine, from its request to its output.

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { discardStaleDrafts, hiddenPathBeside } from '../base/draft-names.ts';
import { UserError, withSystemErrors } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { sumOf } from '../base/numbers.ts';
import { explainWriteError, isPipe } from '../base/output-file.ts';
import { joinWords } from '../base/words.ts';
import { foreignFamilyOf } from '../effects/foreign.ts';
import { subjectOf } from '../engine/failure.ts';
import { EngineCrashed, HostedEngine } from '../engine/hosted.ts';
import { LocalEngine } from '../engine/local.ts';
import type { Engine, StreamJob } from '../engine/types.ts';
import { identityOf } from '../formats/media.ts';
import { effectFilesIn, filesOf } from '../plan/plan.ts';
import { everyEffectOf } from '../project/effects.ts';
import { lengthOf, toSeconds } from '../time/flicks.ts';
import { fitToTargetSize } from './options/target-size.ts';
import { isDvdOutput } from './output/disc.ts';
import { bytesIn, diskSpaceWarnings, freeBytesFor } from './output/disk-space.ts';
import { checkOutput } from './output/outputs.ts';
import type { Part } from './parts.ts';
import { localSegmentSeconds, partPath, partsOf, shareOf } from './parts.ts';
import { checkPreset, hasLenientOptions, withoutRejectedOption } from './presets/check.ts';
import type { Progress } from './progress.ts';
import { progressMeter } from './progress.ts';
import type { RenderRequest } from './render-request.ts';
import type { DryRunReport, RenderOutcome, RenderRunOptions } from './render-run.ts';
import { isDivisible, RenderRun } from './render-run.ts';

export interface RenderCallbacks extends Pick<RenderRunOptions, 'signal' | 'glimpse'> {
  readonly onProgress?: (stage: 'Indexing' | 'Rendering' | 'Joining', progress: Progress) => void;
  /** Called before any work starts. Without this callback, the warnings are returned with the notices. */
  readonly onWarnings?: (warnings: readonly string[]) => void;
  /** Called with whether each segment of the picture is finished. */
  readonly onSegments?: (finished: readonly boolean[]) => void;
}

/** The parts that this machine makes the render in, if its streams can be divided; none for a render in one piece. */
function localPartsOf({ request, prepared: { job } }: RenderRun): Part[] {
  const { preset, output, range, treatment, segmentSeconds } = request;
  const isUntouched = ({ untouched }: StreamJob): boolean => sumOf(untouched, lengthOf) > 0.9 * lengthOf(range);
  const mostlyCopies = ['smart', 'copy'].includes(treatment) && job.video.every(isUntouched);
  // Two passes allocate bits best over the whole render, and a trim should not wait for a dry run.
  const isWhole = isPipe(output) || (segmentSeconds === undefined && (preset.twoPass || mostlyCopies));
  return isWhole ? [] : partsOf(request, job, () => localSegmentSeconds(toSeconds(lengthOf(range))));
}

async function spaceWarningsFor(run: RenderRun, { signal }: RenderCallbacks): Promise<string[]> {
  const { output } = run.request;
  // Most disks have room to spare, and then the closer estimate is not worth a dry run.
  if (4 * run.estimateBytes() < freeBytesFor(output)) return [];
  // An encoder that cannot start here may be meant for a farm. If not, the render reports it.
  const report = await run.dryRun({ signal }).catch(() => undefined);
  const isInParts = localPartsOf(run).length > 0 && (!report || isDivisible(report));
  const isHeldTwice = isInParts || isDvdOutput(output);
  return diskSpaceWarnings(output, run.estimateBytes(report?.streams), isHeldTwice, bytesIn(segmentsFolder(output)));
}

/** Checks the preset, opens the media, works out the bitrate for a target size, and looks at the free space. */
export async function prepareRun(
  engine: Engine,
  request: RenderRequest,
  watch: RenderCallbacks,
): Promise<{ run: RenderRun; warnings: readonly string[] }> {
  const { preset, warnings } = await checkPreset(engine, request.preset);
  const { signal } = watch;
  let run = new RenderRun(engine, { ...request, preset });
  await run.openSources({ signal, onProgress: progressMeter((progress) => watch.onProgress?.('Indexing', progress)) });
  while (hasLenientOptions(run.request.preset)) {
    const rejected = subjectOf(await run.dryRun({ signal }).catch((error: unknown) => error), 'rejected-option');
    const fixed = rejected && withoutRejectedOption(run.request.preset, rejected);
    if (!fixed) break;
    warnings.push(fixed.warning);
    run = run.withRequest({ ...request, preset: fixed.preset });
  }
  const { targetBytes } = request;
  if (targetBytes !== undefined)
    run = run.withRequest(fitToTargetSize(run.request, targetBytes, await run.dryRun({ signal })));
  warnings.push(...(await spaceWarningsFor(run, watch)));
  watch.onWarnings?.(warnings);
  return { run, warnings: watch.onWarnings ? [] : warnings };
}

/** What `render` would do, without writing anything. */
export async function dryRunRender(
  engine: Engine,
  request: RenderRequest,
  watch: RenderCallbacks,
): Promise<DryRunReport> {
  const { run, warnings } = await prepareRun(engine, request, watch);
  const report = await run.dryRun({ signal: watch.signal });
  return { ...report, notices: [...warnings, ...report.notices] };
}

/** If Ctrl-C comes sooner than this, the render is taken for a mistake and its segments are discarded. */
const WORTH_KEEPING_MS = 60_000;

/** Where the finished segments of an output are kept. */
function segmentsFolder(output: string): string {
  return hiddenPathBeside(output, `${createHash('sha256').update(basename(output)).digest('hex').slice(0, 4)}.parts`);
}

export function discardSegments(output: string): void {
  rmSync(segmentsFolder(output), { recursive: true, force: true });
}

/** A hash of everything that affects the parts of this kind. Finished parts are reused only if it matches. */
function keyOf(
  { prepared: { job: whole }, request }: RenderRun,
  parts: readonly Part[],
  kind: Part['kind'],
  ffmpeg: string,
): string {
  const job = { ...whole, finishing: undefined, video: [], audio: [], [kind]: whole[kind] };
  const files = whole[kind].flatMap(({ plan }) => [...filesOf(plan), ...effectFilesIn(plan)]);
  const description = JSON.stringify([job, request.preset, parts, files.map(identityOf), ffmpeg], (name, value) =>
    name === 'stamp' || name === 'serial' ? undefined : value,
  );
  return createHash('sha256').update(description).digest('hex').slice(0, 16);
}

/**
 * Removes the sound parts if the sound has changed. The picture's segments are kept, so that detaching an audio plugin
 * that crashed loses little work.
 */
function discardOutdatedSound(folder: string, parts: readonly Part[], key: string): void {
  const keyFile = join(folder, 'sound-key');
  if (existsSync(keyFile) && readFileSync(keyFile, 'utf8') === key) return;
  for (const [index, { kind }] of parts.entries())
    if (kind === 'audio') rmSync(partPath(folder, index), { force: true });
  writeFileSync(keyFile, key);
}

async function renderInParts(
  engine: Engine,
  run: RenderRun,
  parts: readonly Part[],
  watch: RenderCallbacks,
): Promise<RenderOutcome> {
  const { signal, glimpse } = watch;
  const { output } = run.request;
  const outer = segmentsFolder(output);
  const { ffmpeg } = await engine.run('inventory', null);
  const folder = join(outer, keyOf(run, parts, 'video', ffmpeg));

  checkOutput(run.request);
  if (!existsSync(folder)) discardSegments(output);
  withSystemErrors(`Cannot write ${shortPath(output)}`, () => {
    mkdirSync(folder, { recursive: true });
    discardOutdatedSound(folder, parts, keyOf(run, parts, 'audio', ffmpeg));
  });
  const isFinished = (part: Part): boolean => existsSync(partPath(folder, parts.indexOf(part)));
  const segments = parts.filter(({ kind }) => kind === 'video');
  const resumed = segments.filter(isFinished).length;
  const startedAt = performance.now();
  const report = progressMeter((progress) => watch.onProgress?.('Rendering', progress), run.workload);
  try {
    // The sound is rendered last, or its speed would distort the estimate for the picture.
    let done = sumOf(parts.filter(isFinished), (part) => shareOf(part, parts));
    for (const part of [...segments, ...parts.filter(({ kind }) => kind === 'audio')].filter(
      (each) => !isFinished(each),
    )) {
      watch.onSegments?.(segments.map(isFinished));
      const share = shareOf(part, parts);
      await run.writePart(part, partPath(folder, parts.indexOf(part)), {
        signal,
        glimpse,
        onProgress: (fraction) => report(done + share * fraction),
      });
      done += share;
    }
    watch.onSegments?.(segments.map(isFinished));
    const outcome = await run.join(parts, folder, {
      signal,
      onProgress: progressMeter((progress) => watch.onProgress?.('Joining', progress)),
    });
    discardSegments(output);
    return resumed === 0
      ? outcome
      : {
          ...outcome,
          notices: [`Resumed: ${resumed} of ${segments.length} segments were finished already.`, ...outcome.notices],
        };
  } catch (error) {
    const kept = segments.filter(isFinished).length;
    const isAbandoned =
      signal?.reason === 'SIGINT' && resumed === 0 && performance.now() - startedAt < WORTH_KEEPING_MS;
    if (kept === 0 || isAbandoned) discardSegments(output);
    else if (error instanceof UserError)
      error.message += ` ${kept} of ${segments.length} segments are kept in ${shortPath(outer)}; the same render goes on from them.`;
    throw error;
  }
}

/** The names of the effects that run other people's code. */
function pluginsIn({ project, resolvedMedia }: RenderRequest): string[] {
  const effects = [project, ...resolvedMedia.nested.values()].flatMap(({ tracks }) => everyEffectOf(tracks));
  return [...new Set(effects.flatMap(({ effect: { name, on } }) => (on && foreignFamilyOf(name) ? [name] : [])))];
}

export async function render(engine: Engine, request: RenderRequest, watch: RenderCallbacks): Promise<RenderOutcome> {
  checkOutput(request);
  // A DVD's folder is made by the render itself.
  const hasFolder = !isPipe(request.output) && existsSync(dirname(request.output));
  if (hasFolder) discardStaleDrafts(request.output);
  const plugins = pluginsIn(request);
  // Plugins run in a child process, so that a crash can be reported. A pipe is the exception, since it may be a
  // descriptor that the child lacks.
  const hosted =
    plugins.length > 0 && engine instanceof LocalEngine && !isPipe(request.output)
      ? new HostedEngine({ settings: engine.settings, isInForeground: true })
      : undefined;
  try {
    return await renderChecked(hosted ?? engine, request, watch);
  } catch (error) {
    if (error instanceof EngineCrashed && !error.crashReport && plugins.length > 0)
      error.message += ` The cause may be ${joinWords(plugins)}.`;
    throw hasFolder ? explainWriteError(request.output, error) : error;
  } finally {
    hosted?.close();
  }
}

async function renderChecked(engine: Engine, request: RenderRequest, watch: RenderCallbacks): Promise<RenderOutcome> {
  const { signal, glimpse } = watch;
  const { run, warnings } = await prepareRun(engine, request, watch);
  const parts = localPartsOf(run);
  const isInParts = parts.length > 0 && isDivisible(await run.dryRun({ signal }));
  const outcome = isInParts
    ? await renderInParts(engine, run, parts, watch)
    : await run.write({
        signal,
        glimpse,
        onProgress: progressMeter((progress) => watch.onProgress?.('Rendering', progress), run.workload),
      });
  // The engine reports at intervals, so it seldom reports the end, and of a short render it reports nothing.
  watch.onProgress?.(isInParts ? 'Joining' : 'Rendering', { fraction: 1, detail: '' });
  return { ...outcome, notices: [...warnings, ...outcome.notices] };
}
