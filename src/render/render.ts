import { statSync } from 'node:fs';
import { UserError } from '../base/errors.ts';
import { produce } from '../base/output-file.ts';
import { counted, printBytes } from '../base/words.ts';
import type { Destination, Engine, RenderJob } from '../engine/types.ts';
import { probe } from '../formats/media.ts';
import { type PlanTrack, planOf } from '../plan/plan.ts';
import { hasClips } from '../project/timeline.ts';
import type { Project } from '../project/types.ts';
import { lengthOf, type Range } from '../time/flicks.ts';
import { printClock } from '../time/print.ts';
import type { Preset } from './presets.ts';
import { meter, type Progress } from './progress.ts';

export interface RenderRequest {
  readonly project: Project;
  /** The project's own file, which is never written over. */
  readonly projectFile?: string | undefined;
  readonly range: Range;
  /** "-" is standard output. */
  readonly output: string;
  readonly preset: Preset;
  readonly video: boolean;
  readonly audio: boolean;
  readonly overwrite: boolean;
}

export interface RenderWatch {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress: (stage: 'Indexing' | 'Rendering', progress: Progress) => void;
}

export interface RenderOutcome {
  readonly summary: string;
  readonly notices: readonly string[];
}

export function destinationFor(file: { path: string; name: string }, preset: Preset): Destination {
  return { path: file.path, name: file.name, muxer: preset.muxer, options: preset.muxerOptions };
}

export function inputsOf({ project, projectFile }: RenderRequest): string[] {
  return [...project.media.map((media) => media.path), ...(projectFile ? [projectFile] : [])];
}

function jobFor(request: RenderRequest): Omit<RenderJob, 'destination'> {
  const { project, preset } = request;
  const video = request.video && hasClips(project, 'video') ? preset.video : undefined;
  const audio = request.audio && hasClips(project, 'audio') ? preset.audio : undefined;
  if (!video && !audio) {
    const reason = (wanted: boolean, fits: boolean, what: string): string =>
      !wanted ? `${what} is switched off` : fits ? `there is no ${what}` : `${preset.name} holds no ${what}`;
    const reasons = [reason(request.video, !!preset.video, 'picture'), reason(request.audio, !!preset.audio, 'sound')];
    throw new UserError(`There is nothing to render: ${reasons.join(' and ')}.`);
  }
  return { plan: planOf(project), range: request.range, video, audio };
}

/** Finds missing or changed media before any work is spent. */
async function prepareSources(engine: Engine, job: Omit<RenderJob, 'destination'>, watch: RenderWatch): Promise<void> {
  const used = (tracks: readonly PlanTrack[]): Set<string | undefined> =>
    new Set(
      tracks
        .flatMap((track) => track.clips)
        .filter(({ start, end }) => start < job.range.end && end > job.range.start)
        .map((clip) => job.plan.sources[clip.source]?.path),
    );
  const heard = used(job.audio ? job.plan.audio : []);
  for (const path of new Set([...used(job.video ? job.plan.video : []), ...heard])) {
    const onProgress = meter((progress) => watch.onProgress('Indexing', progress));
    if (path) await probe(engine, path, { withSound: heard.has(path), signal: watch.signal, onProgress });
  }
}

export async function render(engine: Engine, request: RenderRequest, watch: RenderWatch): Promise<RenderOutcome> {
  const { project, range, preset } = request;
  const job = jobFor(request);
  return produce(request.output, { overwrite: request.overwrite, inputs: inputsOf(request) }, async (draft) => {
    await prepareSources(engine, job, watch);
    const workload = { range, frameRate: job.video && project.format.frameRate };
    const onProgress = meter((progress) => watch.onProgress('Rendering', progress), workload);
    const report = await engine.run(
      'render',
      { ...job, destination: destinationFor(draft, preset) },
      { signal: watch.signal, onProgress },
    );
    const bytes = draft.path === '-' ? 0 : statSync(draft.path).size;
    const facts = [
      printClock(lengthOf(range)),
      job.video && counted(report.frames, 'frame'),
      bytes > 0 && printBytes(bytes),
    ];
    return { summary: `Rendered ${draft.name}: ${facts.filter(Boolean).join(', ')}`, notices: report.notices };
  });
}
