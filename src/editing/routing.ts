// Which speakers the channels of audio tracks go to.

import { defaultPan, routeOf, speakersOf } from '../project/speakers.ts';
import { channelsOf } from '../project/timeline.ts';
import type { Edit, Format, Project, Track } from '../project/types.ts';
import { withArmedTracks } from './cut-paste.ts';
import { joinEdits } from './edits.ts';
import { CHANNEL_LAYOUTS, setFormat } from './format.ts';

export const MAPPINGS = ['auto', '1:1', '5.1:2'] as const;

/** Assigns `columns` of gains, in rotation, to the channels of the armed audio tracks from the top down. */
function withChannelsAssigned(project: Project, columns: readonly (readonly number[])[]): Project {
  let assigned = 0;
  return withArmedTracks(project, (track) => {
    const own = speakersOf(track).map(() => columns[assigned++ % columns.length] ?? []);
    return own.length === 0
      ? track
      : { ...track, route: project.format.channels.map((_, output) => own.map((column) => column[output] ?? 0)) };
  });
}

export function mapChannels(project: Project, mapping: (typeof MAPPINGS)[number]): Project {
  const { channels } = project.format;
  if (mapping === 'auto') return withArmedTracks(project, ({ route: _, ...track }) => track);
  if (mapping === '1:1')
    return withChannelsAssigned(
      project,
      channels.map((speaker) => channels.map((each) => Number(each === speaker))),
    );
  const stereo = setFormat(project, { ...project.format, channels: CHANNEL_LAYOUTS.stereo });
  const gains = defaultPan(CHANNEL_LAYOUTS['5.1'], CHANNEL_LAYOUTS.stereo);
  return withChannelsAssigned(
    stereo,
    CHANNEL_LAYOUTS['5.1'].map((_, input) => gains.map((row) => row[input] ?? 0)),
  );
}

export function withGain(track: Track, { channels }: Format, input: number, output: number, gain: number): Track {
  return {
    ...track,
    route: routeOf(track, speakersOf(track), channels).map((row, index) =>
      index === output ? row.with(input, gain) : row,
    ),
  };
}

/** Replaces a track by one track for each channel. Together they sound as the original did. */
export function splitChannels(project: Project, index: number): Project {
  const track = project.tracks[index] as Track;
  const speakers = speakersOf(track);
  const gains = routeOf(track, speakers, project.format.channels);
  const parts = speakers.map((speaker, channel): Track => {
    const own = (edit: Edit): Edit => {
      const count = edit.media ? channelsOf(edit).length : 0;
      if (!edit.media || (channel >= count && count > 1)) return { length: edit.length };
      return count > 1 ? { ...edit, channel } : edit;
    };
    return {
      ...track,
      name: `${track.name} ${speaker}`,
      edits: joinEdits(track.edits.map(own)),
      route: gains.map((row) => [row[channel] ?? 0]),
    };
  });
  return { ...project, tracks: project.tracks.toSpliced(index, 1, ...parts) };
}
