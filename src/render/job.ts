// Turns a render request into the job that the engine runs.

import { UserError } from '../base/errors.ts';
import { chaptersIn } from '../editing/labels.ts';
import { effectWarnings } from '../effects/settings.ts';
import type { Chapter, RenderJob, StreamJob } from '../engine/types.ts';
import { outputPlans } from '../plan/plan.ts';
import { reformatPlan } from '../plan/reformat.ts';
import { unalteredRangesIn } from '../plan/unaltered.ts';
import { effectsOf } from '../project/effects.ts';
import { hasClips } from '../project/timeline.ts';
import type { MediaKind } from '../project/types.ts';
import { TRUE_PEAK_LIMIT } from './loudness-report.ts';
import { discChapters, isDvdOutput } from './output/disc.ts';
import { finishingOf } from './output/finishing.ts';
import { forcedKeyframesOf, withForcedIdr } from './output/forced-keyframes.ts';
import { subtitleJobs } from './output/subtitles.ts';
import { applyGeometry } from './presets/geometry.ts';
import type { RenderRequest } from './render-request.ts';

export interface PreparedJob {
  readonly job: Omit<RenderJob, 'destination' | 'dryRun'>;
  /** For each stream of the job, what in the timeline prevents copying it. */
  readonly reencodeReasons: readonly (string | undefined)[];
  readonly notices: readonly string[];
}

const NOUNS = { video: 'picture', audio: 'sound' } as const;
/** Any other format holds at most one picture and one sound. */
const MULTI_STREAM_MUXERS =
  /^(mp4|mov|ipod|3gp|3g2|f4v|ismv|matroska|webm|mpegts|mpeg|vob|dvd|s?vcd|avi|asf|mxf|gxf|og[gav]|nut|wtv|dv|null)$/;

function chaptersOf({ project, range, output }: RenderRequest): Chapter[] {
  if (isDvdOutput(output)) return [];
  return chaptersIn(project.labels, range).map(({ time, name }) => ({ start: time, title: name }));
}

function throwNothingToRender(request: RenderRequest): never {
  const reason = (kind: MediaKind): string => {
    if (!request[kind]) return `${NOUNS[kind]} is switched off`;
    return request.preset[kind] ? `there is no ${NOUNS[kind]}` : `${request.preset.name} holds no ${NOUNS[kind]}`;
  };
  throw new UserError(`There is nothing to render: ${reason('video')} and ${reason('audio')}.`);
}

export function prepareJob(request: RenderRequest): PreparedJob {
  const { project, preset, range, treatment, metadata, loudness, keyframesAt } = request;
  const reencodeReasons: (string | undefined)[] = [];
  const notices = effectWarnings(project, request.resolvedMedia);
  if (effectsOf(project.tracks).some(({ effect }) => effect.on && effect.name === 'live'))
    notices.push('Live sources are not in renders; record them first.');
  const streamsOf = (kind: MediaKind): StreamJob[] => {
    const encoding = preset[kind];
    const plans = request[kind]
      ? outputPlans(project, {
          kind,
          range,
          resolvedMedia: request.resolvedMedia,
          withoutSubtitles: request.subtitles !== 'burn',
        })
      : [];
    if (!encoding) return [];
    if (plans.length > 1 && !MULTI_STREAM_MUXERS.test(preset.muxer)) {
      notices.push(`Only the first of ${plans.length} ${NOUNS[kind]} streams is kept: ${preset.muxer} holds one.`);
      plans.length = 1;
    }
    return plans.map((whole) => {
      if (whole.missing[0]) throw new UserError(whole.missing[0]);
      const format = kind === 'video' ? applyGeometry(whole.format, preset.shape) : whole.format;
      const reformats = format !== whole.format;
      const shaped = reformats ? reformatPlan(whole, format) : whole;
      const exact = request.exactCuts && kind === 'video' ? unalteredRangesIn(shaped, kind, range, true) : undefined;
      // Composited frames lie on the timeline's grid, so exact cuts are possible only if nothing is composited.
      const exactCuts = exact !== undefined && exact.obstacle === undefined;
      const { plan, clips, obstacle } = exactCuts ? exact : unalteredRangesIn(shaped, kind, range);
      reencodeReasons.push(clips.length > 0 ? undefined : (obstacle ?? `no clip has ${NOUNS[kind]} here`));
      const stream = { plan, encoding, untouched: clips, reformats, exactCuts };
      if (kind === 'video')
        return keyframesAt === undefined ? stream : { ...stream, encoding: withForcedIdr(encoding) };
      return loudness === undefined ? stream : { ...stream, level: { loudness, truePeak: TRUE_PEAK_LIMIT } };
    });
  };
  const [video, audio] = [streamsOf('video'), streamsOf('audio')];
  if (video.length + audio.length === 0) throwNothingToRender(request);
  if (loudness !== undefined && audio.length === 0) notices.push('There is no sound to set the loudness of.');
  if (request.subtitles === 'burn' && !hasClips(project, 'subtitle'))
    throw new UserError('There is no subtitle track to burn in; load an SRT, WebVTT or ASS file into the project.');
  const subtitles = { subtitles: subtitleJobs(request, notices), dropsSubtitles: request.subtitles === 'none' };
  const frameRate = video[0]?.plan.format.frameRate;
  const entries = [
    ...(isDvdOutput(request.output) ? discChapters(request) : []),
    ...forcedKeyframesOf(request, frameRate, notices),
  ];
  return {
    job: {
      range,
      treatment,
      video,
      audio,
      ...subtitles,
      chapters: chaptersOf(request),
      entries: [...new Set(entries)].sort((a, b) => a - b),
      finishing: finishingOf(request, frameRate),
      metadata,
    },
    reencodeReasons,
    notices,
  };
}
