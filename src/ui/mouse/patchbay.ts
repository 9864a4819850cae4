// What the mouse does on a track's switches and fader.
import { quote } from '../../base/command-line.ts';
import { clamp } from '../../base/numbers.ts';
import { trackWord } from '../../editor/commands/arguments/values.ts';
import { chooseTrack, stopPlayback } from '../../editor/core/actions.ts';
import { FADERS } from '../../project/controls.ts';
import type { MediaKind, TrackSwitch } from '../../project/types.ts';
import type { MouseEvent, MouseTarget, PressResult } from './types.ts';
import { byWheel } from './types.ts';

export const FADER_WIDTH = 17;

/** The level at a column of the fader's bar. Sound gets 3 dB a column, and silence at the left end. */
export function levelAtColumn(kind: MediaKind, column: number): number {
  const place = clamp(column, 0, FADER_WIDTH - 1);
  if (kind === 'video') return Math.round((100 * place) / (FADER_WIDTH - 1));
  return place === 0 ? FADERS.audio.lowest : 3 * (place - 12);
}

function focusTrack({ editor }: MouseEvent, track: number): void {
  if (editor.state.view.focus === 'viewer') stopPlayback(editor);
  editor.update({ view: { track, focus: 'timeline' } });
}

/** Any press chooses the track. The right button then opens the menu, and the others do `action`. */
export function onTrack(track: number, action?: MouseTarget['onPress']): NonNullable<MouseTarget['onPress']> {
  return (event) => {
    focusTrack(event, track);
    return event.button === 'right' ? event.editor.run('menu Tracks') : action?.(event);
  };
}

function wheelRuns(track: number, up: string, down: string): NonNullable<MouseTarget['onWheel']> {
  return (event) =>
    event.editor.run(`${byWheel(event, up, down)} --track ${trackWord(event.editor.state.document.project, track)}`);
}

const WHEEL_COMMANDS = {
  fader: ['fader up', 'fader down'],
  nudge: ['nudge sooner', 'nudge later'],
  mode: ['value mode up', 'value mode down'],
  pan: ['value pan up', 'value pan down'],
} as const;

/** A click asks for the value, and the wheel steps it. */
export function valueTarget(track: number, name: keyof typeof WHEEL_COMMANDS): MouseTarget {
  return {
    onPress(event) {
      focusTrack(event, track);
      return event.editor.run(`prompt ${quote(`${name} `)}`);
    },
    onWheel: wheelRuns(track, ...(WHEEL_COMMANDS[name] as readonly [string, string])),
  };
}

/** A drag sets the level, as one undo step. With Shift the fader goes back to neutral. */
export function faderBarTarget(track: number, kind: MediaKind): MouseTarget {
  const press = async (event: MouseEvent): Promise<PressResult> => {
    const { editor, box } = event;
    const before = editor.state.document;
    const slide = ({ x, shift }: MouseEvent): Promise<void> => {
      editor.dispatch({ kind: 'roll-back', to: before });
      return editor.run(`fader ${shift ? FADERS[kind].neutral : levelAtColumn(kind, x - box.x)}`);
    };
    await slide(event);
    return slide;
  };
  return { ...valueTarget(track, 'fader'), onPress: onTrack(track, press) };
}

/** A click toggles the switch, and a drag copies its new setting to the tracks that it crosses. */
export function switchTarget(track: number, which: TrackSwitch): MouseTarget {
  const press = async ({ editor, shift, modified }: MouseEvent): Promise<PressResult> => {
    await editor.run(`switch ${which}${shift || modified ? ' --others' : ''}`);
    const setting = editor.state.document.project.tracks[track]?.[which] ? 'on' : 'off';
    return async ({ over }) => {
      if (over.track === undefined || which === 'expand' || over.track === editor.state.view.track) return;
      chooseTrack(editor, over.track);
      await editor.run(`switch ${which} ${setting}`);
    };
  };
  return { onPress: onTrack(track, press) };
}

export function pressOnTrackName({ editor, isDoubleClick }: MouseEvent): Promise<void> | undefined {
  return isDoubleClick ? editor.run(`prompt ${quote('rename-track ')}`) : undefined;
}

export function wheelOnPatchbay(event: MouseEvent): Promise<void> {
  return event.editor.run(`track ${byWheel(event, 'previous', 'next')}`);
}
