// Commands that detach, bypass, move, trim and share the effects under a track.
import { UsageError, UserError } from '../../../base/errors.ts';
import { detach, moveEffect, nextEffectId, withEffect, withEffectAt } from '../../../editing/effects.ts';
import { withTrack } from '../../../editing/tracks.ts';
import { SIDES } from '../../../editing/trim.ts';
import { SHARED_TRACK } from '../../../project/effects.ts';
import { markedRegionOf } from '../../../project/timeline.ts';
import type { Effect, Track } from '../../../project/types.ts';
import type { Editor } from '../../core/editor.ts';
import { timeText } from '../../core/state.ts';
import { choice } from '../../core/value-types.ts';
import { setTools } from '../../tools/tool.ts';
import {
  checkOnClip,
  configurableEffect,
  effectFor,
  effectName,
  effectRange,
  ON_CLIP,
  openRange,
} from '../arguments/effect-targets.ts';
import { chosenTrack } from '../arguments/targets.ts';
import { distance, either, time, track } from '../arguments/values.ts';
import { command, option, optional, required } from '../command.ts';
import { bypassOnClips, detachFromClips, moveOnClips } from './clip-effects.ts';

const EFFECT_PARAMETERS = { name: optional(effectName), track: option(track) };

function addRow(
  editor: Editor,
  index: number,
  what: string,
  row: Pick<Effect, 'id' | 'name' | 'start' | 'end'> & Partial<Effect>,
): void {
  const { project } = editor.state.document;
  const { tools } = editor.state.view;
  const host = project.tracks[index] as Track;
  editor.edit(
    `${host.name} shares ${what}`,
    withTrack(
      project,
      index,
      withEffect(host, host.effects.length, { on: true, curves: {}, texts: {}, files: {}, ...row }),
    ),
  );
  editor.update({ view: { track: index, tools: { ...tools, effect: host.effects.length } } });
}

export const EFFECT_ROW_COMMANDS = [
  command({
    name: 'detach',
    help: 'Removes an effect from its track, or with --clip from its clip.',
    parameters: { ...EFFECT_PARAMETERS, ...ON_CLIP },
    run(editor, { name, clip, at, track: given }) {
      if (checkOnClip({ clip, at })) return detachFromClips(editor, name, { at, track: given });
      const found = effectFor(editor.state, name, given);
      editor.edit(`Detached ${found.effect.name}`, detach(editor.state.document.project, found));
    },
  }),
  command({
    name: 'bypass',
    help: 'Switches an effect off, or on again.',
    parameters: { ...EFFECT_PARAMETERS, ...ON_CLIP },
    run(editor, { name, clip, at, track: given }) {
      if (checkOnClip({ clip, at })) return bypassOnClips(editor, name, { at, track: given });
      const found = effectFor(editor.state, name, given);
      const { effect } = found;
      editor.edit(
        `${effect.name} is ${effect.on ? 'bypassed' : 'on'}`,
        withEffectAt(editor.state.document.project, found, { ...effect, on: !effect.on }),
      );
    },
  }),
  command({
    name: 'move-effect',
    help: 'Moves an effect up or down among the effects that it overlaps, or along the track by TIME together with its keyframes.',
    parameters: { how: required(either(['up', 'down'], distance)), ...EFFECT_PARAMETERS, ...ON_CLIP },
    run(editor, { how, name, clip, at, track: given }) {
      if (checkOnClip({ clip, at })) {
        if (typeof how === 'number')
          throw new UsageError("A clip's effect covers all of its clip; it moves only up or down.");
        return moveOnClips(editor, name, how, { at, track: given });
      }
      const { state } = editor;
      const { project } = state.document;
      const found = effectFor(state, name, given);
      const { effect, index } = found;
      if (typeof how === 'number') {
        const moved = moveEffect(effect, how);
        return editor.edit(
          `Moved ${effect.name} to ${timeText(state, moved.start)}`,
          withEffectAt(project, found, moved),
        );
      }
      const host = project.tracks[found.track] as Track;
      const isNext = (other: Effect, place: number): boolean =>
        (how === 'up' ? place < index : place > index) && other.start < effect.end && other.end > effect.start;
      const target = how === 'up' ? host.effects.findLastIndex(isNext) : host.effects.findIndex(isNext);
      if (target < 0) return editor.say(`${effect.name} cannot go further ${how}.`);
      editor.edit(
        `Moved ${effect.name} ${how}`,
        withTrack(project, found.track, {
          ...host,
          effects: host.effects.toSpliced(index, 1).toSpliced(target, 0, effect),
        }),
      );
      setTools(editor, { effect: target });
    },
  }),
  command({
    name: 'trim-effect',
    help: 'Moves the start or the end of an effect to TIME or the playhead. Its keyframes stay where they are.',
    parameters: { side: required(choice(...SIDES)), ...EFFECT_PARAMETERS, at: option(time) },
    run(editor, { side, name, at, track: given }) {
      const { state } = editor;
      const found = effectFor(state, name, given);
      const trimmed = { ...found.effect, [side]: at ?? state.document.cursor.playhead };
      if (trimmed.end <= trimmed.start)
        throw new UserError(`That would leave nothing of ${trimmed.name}; detach removes it.`);
      editor.edit(
        `${trimmed.name} ${side}s at ${timeText(state, trimmed[side])}`,
        withEffectAt(state.document.project, found, trimmed),
      );
    },
  }),
  command({
    name: 'share',
    help: "Gives the chosen track a copy of an effect on TRACK, which follows the original's settings. An effect that needs a second track uses the copy's track.",
    parameters: { from: required(track), ...EFFECT_PARAMETERS },
    run(editor, { from, name, track: given }) {
      const { state } = editor;
      const { project } = state.document;
      const [index, host] = chosenTrack(state, given);
      const found = effectFor(state, name ?? String(project.tracks[from]?.effects.length), from);
      const { id, name: originalName, start, end } = configurableEffect(state, found).effect;
      if (from === index || project.tracks[from]?.kind !== host.kind)
        throw new UsageError(`${host.name} can share only the effects of another ${host.kind} track.`);
      addRow(editor, index, originalName, {
        id,
        name: originalName,
        ...(markedRegionOf(state.document) ?? { start, end }),
        shared: true,
      });
    },
  }),
  command({
    name: 'share-track',
    help: 'Sends the chosen track through the effects and the fader of TRACK. Mute the chosen track to see or hear only that result.',
    parameters: { to: required(track), range: option(openRange), track: option(track) },
    run(editor, { to, range: given, track: givenTrack }) {
      const { state } = editor;
      const { project } = state.document;
      const [index, host] = chosenTrack(state, givenTrack);
      const target = project.tracks[to] as Track;
      if (to === index || target.kind !== host.kind)
        throw new UsageError(`${host.name} can share only another ${host.kind} track.`);
      if (project.tracks.some((each) => each !== target && each.name === target.name))
        throw new UserError(`Two tracks are named ${target.name}; rename one before you share it.`);
      const { start, end } = given ?? effectRange(state, host);
      addRow(editor, index, target.name, {
        id: nextEffectId(project),
        name: SHARED_TRACK,
        start,
        end,
        texts: { track: target.name },
      });
    },
  }),
];
