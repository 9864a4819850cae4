// Commands for multi-camera editing, and for aligning recordings by their sound or timecode.

import { UsageError, UserError } from '../../../base/errors.ts';
import { joinWords, pluralise } from '../../../base/words.ts';
import { offsetsBySound } from '../../../detect/sync.ts';
import { alignByTimecode, offsetsByTimecode } from '../../../editing/align-timecode.ts';
import { withLinkedClips } from '../../../editing/linked-clips.ts';
import { moveClips } from '../../../editing/move.ts';
import { anglesOf, cutToAngle, MAX_ANGLES, withAngles } from '../../../editing/multicam.ts';
import { loadFootage } from '../../../formats/open.ts';
import { isRetimedOrHeld } from '../../../project/clip-time.ts';
import { nameOf, titleOfClip } from '../../../project/timeline.ts';
import { boundingRange, flicks, ZERO } from '../../../time/flicks.ts';
import { printClock } from '../../../time/print.ts';
import { perSecond, roundTo } from '../../../time/rate.ts';
import { warn, whileLoading } from '../../core/actions.ts';
import { timeText } from '../../core/state.ts';
import { number } from '../../core/value-types.ts';
import { cursorAt, pickedClips } from '../arguments/targets.ts';
import { path, time } from '../arguments/values.ts';
import { command, flag, many, option, required } from '../command.ts';

export const ANGLE_COMMANDS = [
  command({
    name: 'multicam',
    help: 'Aligns recordings by their sound or their --timecode, and adds them as camera angles under a program track. --sound chooses one recording to be heard throughout.',
    parameters: { files: many(path), sound: option(number('NUMBER', 1, MAX_ANGLES, true)), timecode: flag },
    async run(editor, { files, sound, timecode }) {
      if (files.length < 2 || files.length > MAX_ANGLES)
        throw new UsageError(`multicam takes from 2 to ${MAX_ANGLES} recordings.`);
      if ((sound ?? 0) > files.length) throw new UsageError(`--sound must be from 1 to ${files.length}.`);
      const { footage, warnings } = await whileLoading(editor, 'Indexing', (task) =>
        loadFootage(editor.engine, files, { ...task, withSound: true, nested: true }),
      );
      const recordings = footage.flatMap(({ source }) => ('streams' in source ? [source] : []));
      if (recordings.length < files.length || !footage.some(({ picture }) => picture))
        throw new UserError('multicam takes recordings, at least one of which must have a picture.');
      const offsets = timecode
        ? offsetsByTimecode(recordings)
        : await whileLoading(editor, 'Aligning', (task) => offsetsBySound(editor.engine, recordings, task));
      const project = withAngles(editor.state.document.project, footage, offsets, sound);
      const starts = recordings.map((media, index) => `${nameOf(media)} at ${printClock(offsets[index] ?? ZERO)}`);
      editor.edit(`Aligned ${joinWords(starts, 'and')}`, project);
      editor.update({ view: { showsAngles: editor.session !== undefined } });
      warn(editor, warnings);
    },
  }),
  command({
    name: 'angle',
    help: 'Cuts to that camera, from the playhead to the next cut or over the selection. Playback goes on.',
    parameters: { which: required(number('NUMBER', 1, MAX_ANGLES, true)), at: option(time) },
    run(editor, { which, at }) {
      const { project, cursor } = editor.state.document;
      const { playback } = editor.state.transport;
      const { start = at ?? cursor.playhead, end = undefined } =
        (at === undefined && !playback && cursor.selection) || {};
      editor.edit(`Angle ${which} from ${timeText(editor.state, start)}`, cutToAngle(project, which, start, end));
    },
  }),
  command({
    name: 'angles',
    help: 'Shows all the cameras in the program monitor, where the digits cut between them; or hides them again.',
    parameters: {},
    needsScreen: true,
    run(editor) {
      const { project } = editor.state.document;
      const { showsAngles } = editor.state.view;
      if (!showsAngles && anglesOf(project).length === 0)
        throw new UserError('There are no angles yet; multicam makes them from recordings.');
      editor.update({ view: { showsAngles: !showsAngles, focus: 'timeline' } });
    },
  }),
  command({
    name: 'sync',
    help: 'Moves the picked clips so that their sound, or their --timecode, agrees with that of the topmost.',
    parameters: { timecode: flag },
    async run(editor, { timecode }) {
      const { document } = editor.state;
      const picked = withLinkedClips(document.project, pickedClips(document)).sort((a, b) => a.track - b.track);
      const recordings = [...new Map(picked.map(({ clip }) => [clip.media.path, clip.media])).values()];
      if (recordings.length < 2)
        throw new UserError('Pick clips of two or more recordings, each on tracks of its own.');
      if (timecode) {
        const { project, places } = alignByTimecode(document.project, picked);
        const cursor = { ...cursorAt(project, document.cursor.playhead), picked: places };
        return editor.edit(`Aligned ${pluralise(recordings.length, 'recording')} by timecode`, project, cursor);
      }
      const retimed = picked.find(({ clip }) => isRetimedOrHeld(clip.settings));
      if (retimed)
        throw new UserError(
          `${titleOfClip(retimed.clip)} has a speed, or is reversed or held, so it cannot stay in sync; reset that first.`,
        );
      const offsets = await whileLoading(editor, 'Aligning', (task) => offsetsBySound(editor.engine, recordings, task));
      const groups = recordings.map((media) => picked.filter(({ clip }) => clip.media.path === media.path));
      // Where on the timeline each group has the moment at which the first recording starts.
      const origins = groups.map(([first], index) =>
        first ? first.start - first.clip.sourceStart - (offsets[index] ?? 0) : 0,
      );
      const lead = Math.max(
        origins[0] ?? 0,
        ...groups.map((group, index) => (origins[index] ?? 0) - (boundingRange(group)?.start ?? 0)),
      );
      const project = groups.reduce((moved, group, index) => {
        const hasPicture = group.some(({ track }) => moved.tracks[track]?.kind === 'video');
        const by = roundTo(
          flicks(lead - (origins[index] ?? 0)),
          hasPicture ? moved.format.frameRate : perSecond(moved.format.sampleRate),
        );
        return by === 0 ? moved : moveClips(moved, group, by, 0).project;
      }, editor.state.document.project);
      editor.edit(
        `Aligned ${pluralise(recordings.length, 'recording')}`,
        project,
        cursorAt(project, editor.state.document.cursor.playhead),
      );
    },
  }),
];
