import { nudgeText } from '../../../editor/commands/timeline/patchbay.ts';
import type { EditorState } from '../../../editor/core/state.ts';
import { controlValueAt, FADERS } from '../../../project/controls.ts';
import { OVERLAY_MODES } from '../../../project/modes.ts';
import type { MediaKind, Track, TrackSwitch } from '../../../project/types.ts';
import type { Flicks } from '../../../time/flicks.ts';

/** A control's value as it is written. One that is at its default is drawn faint. */
export interface ControlValue {
  readonly text: string;
  readonly isDefault: boolean;
}

export interface Controls {
  readonly kind: MediaKind;
  readonly level: number;
  readonly fader: ControlValue;
  readonly nudge: ControlValue;
  /** The overlay mode of a video track, or the pan of an audio track. */
  readonly modeOrPan: ControlValue;
  /** Short signs of the settings that cannot be seen otherwise. */
  readonly signs: string;
}

export interface PatchbayFacts {
  readonly name: string;
  readonly isChosen: boolean;
  readonly switches: Readonly<Record<TrackSwitch, boolean>>;
  /** A subtitle track has none. */
  readonly controls: Controls | undefined;
}

function panText(pan: number): string {
  return pan === 0 ? 'centre' : `${pan < 0 ? 'L' : 'R'}${Math.round(Math.abs(pan) * 100)}`;
}

function controlsOf(track: Track, kind: MediaKind, time: Flicks): Controls {
  const level = controlValueAt(track, 'fade', time);
  const { unit, neutral } = FADERS[kind];
  const value = controlValueAt(track, kind === 'video' ? 'mode' : 'pan', time);
  const modeOrPan = {
    text: kind === 'video' ? (OVERLAY_MODES[Math.round(value)] ?? '') : panText(value),
    isDefault: value === 0,
  };
  const signs = [
    !modeOrPan.isDefault && !track.expand && modeOrPan.text.slice(0, 6),
    track.masks.length > 0 && '◐',
    track.nudge !== 0 && !track.expand && '±',
    track.output > 1 && `→${track.output}`,
  ];
  const rounded = Number(level.toFixed(Math.abs(level) < 10 ? 1 : 0));
  return {
    kind,
    level: rounded,
    fader: { text: `${kind === 'audio' && level > 0 ? '+' : ''}${rounded}${unit}`, isDefault: level === neutral },
    nudge: { text: nudgeText(track.nudge), isDefault: track.nudge === 0 },
    modeOrPan,
    signs: signs.filter(Boolean).join(' '),
  };
}

export function patchbayFactsOf(
  { document: { project, cursor }, view: { track: chosen } }: EditorState,
  index: number,
): PatchbayFacts | undefined {
  const track = project.tracks[index];
  if (!track) return undefined;
  const { name, kind, play, arm, gang, draw, mute, solo, expand } = track;
  return {
    name,
    isChosen: index === chosen,
    switches: { play, arm, gang, draw, mute, solo, expand },
    controls: kind === 'subtitle' ? undefined : controlsOf(track, kind, cursor.playhead),
  };
}
