import type { SubtitleJob } from '../../engine/types.ts';
import { assHeaderOf, RESTARTED_TAGS } from '../../formats/subtitles/ass.ts';
import { srtMarkupOf, vttMarkupOf } from '../../formats/subtitles/phrases.ts';
import { assEventOf, hasLostItsStart } from '../../project/ass.ts';
import type { TimedCaption } from '../../project/captions.ts';
import { subtitlesIn } from '../../project/captions.ts';
import { flicks, shifted } from '../../time/flicks.ts';
import type { RenderRequest } from '../render-request.ts';

const SUBTITLE_MUXERS = ['mp4', 'mov', 'ipod', 'matroska', 'webm'];

/** The subtitle tracks as streams of the output. */
export function subtitleJobs(
  { project, range, preset, subtitles = 'mux' }: RenderRequest,
  notices: string[],
): SubtitleJob[] {
  const streams = subtitles === 'none' ? [] : subtitlesIn(project, range);
  if (subtitles === 'burn') {
    if (streams.length > 1) notices.push(`Only ${streams[0]?.track.name} is burnt in; mute it to burn the next.`);
    return [];
  }
  if (streams.length > 0 && !SUBTITLE_MUXERS.includes(preset.muxer)) {
    if (preset.video)
      notices.push(
        `The subtitles are left out, since ${preset.muxer} holds no text; --subtitles burn draws them into the picture.`,
      );
    return [];
  }
  return streams
    .filter(({ captions }) => captions.length > 0)
    .map(({ track, captions }) => {
      const codec =
        preset.muxer === 'webm' ? 'webvtt' : preset.muxer === 'matroska' && track.kept?.ass ? 'ass' : 'subrip';
      if (codec === 'ass' && captions.some(hasLostItsStart)) notices.push(RESTARTED_TAGS);
      const textOf = (each: TimedCaption, index: number): string =>
        codec === 'ass'
          ? `${index},${assEventOf(each)}`
          : (codec === 'webvtt' ? vttMarkupOf : srtMarkupOf)(each.caption);
      return {
        codec,
        header: codec === 'ass' ? assHeaderOf(track) : '',
        language: track.language?.toLowerCase().split(/[-_]/)[0] ?? '',
        cues: captions.map((each, index) => ({ ...shifted(each, flicks(-range.start)), text: textOf(each, index) })),
      };
    });
}
