import { basename } from 'node:path';
import type { ReactElement } from 'react';
import { clamp } from '../../base/numbers.ts';
import { printable } from '../../base/words.ts';
import type { EditorState } from '../../editor/core/state.ts';
import { endlessEffect } from '../../plan/tiles.ts';
import { DEFAULT_FORMAT, EMPTY_PROJECT, emptyTrack, NO_RESOLVED_MEDIA } from '../../project/defaults.ts';
import { MAX_PICTURE_SIDE } from '../../project/limits.ts';
import type { Project } from '../../project/types.ts';
import { truncate } from '../../terminal/cell-text.ts';
import { startOfUnit } from '../../time/rate.ts';
import { Area } from '../components/common/Area.tsx';
import { Label } from '../components/common/Label.tsx';
import { Line } from '../components/common/Line.tsx';
import { RecordingStatus, recordingStatusOf } from '../components/footer/RecordingStatus.tsx';
import { useEditor } from '../hooks/useEditor.ts';
import { paintInputMeters } from '../overlay/meters.ts';
import type { PictureSource } from '../overlay/picture-slot.ts';
import { stillOf } from '../overlay/picture-slot.ts';
import { THEME } from '../theme.ts';
import { DialogBox, useDialogRoom } from './DialogBox.tsx';

/** By the width of the picture. A preview starts afresh whenever it is given another project. */
const liveProjects = new Map<number, Project>();

/** The source is shown by playing a project that has nothing but a live effect. */
function liveSourceOf({ tasks: { capture } }: EditorState): PictureSource | undefined {
  if (!capture?.status) return undefined;
  const width = clamp(2 * Math.round(270 * capture.status.displayAspect), 2, MAX_PICTURE_SIDE);
  const project = liveProjects.get(width) ?? {
    ...EMPTY_PROJECT,
    format: { ...DEFAULT_FORMAT, width, height: 540 },
    tracks: [{ ...emptyTrack('video', 'Live'), effects: [endlessEffect('live', 1)] }],
  };
  liveProjects.set(width, project);
  return {
    ...stillOf(project, NO_RESOLVED_MEDIA, startOfUnit(capture.polls % 100_000, DEFAULT_FORMAT.frameRate)),
    speed: 1,
  };
}

function recordingOf({ view: { isPlayer }, tasks: { capture } }: EditorState) {
  if (!capture?.recording) return undefined;
  const { source, recording, status } = capture;
  return {
    source,
    name: basename(recording.file),
    status: recordingStatusOf(capture),
    aspect: status?.displayAspect ?? 0,
    channels: status?.peaks.length ?? 0,
    dropped: status?.dropped ?? 0,
    isWide: isPlayer === true,
  };
}

/** The picture and the levels of a source that is being recorded. */
export function RecordDialog(): ReactElement | undefined {
  const recording = useEditor(recordingOf);
  const { width, height } = useDialogRoom(recording?.isWide ? Infinity : 84);
  if (!recording) return undefined;
  const { source, name, status, aspect, channels, dropped } = recording;
  return (
    <DialogBox title={`Recording ${name}`} note={truncate(printable(source), width >> 1)} innerWidth={width}>
      {aspect > 0 && (
        <Area
          height={Math.min(height - channels - 2, Math.round(width / aspect / 2))}
          picture={{ id: 'recording', sourceIn: liveSourceOf }}
        />
      )}
      <Area
        height={channels}
        marginTop={1}
        paintLive={(canvas, { state }) => paintInputMeters(canvas, state.tasks.capture?.status?.peaks ?? [])}
      />
      <Line paddingX={1} right={dropped > 0 && <Label color={THEME.error}>{`${dropped} packets lost`}</Label>}>
        <RecordingStatus {...status} />
      </Line>
    </DialogBox>
  );
}
