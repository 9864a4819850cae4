// The short marks before a clip's name that tell of its settings.
import { CROP_SIDES, isMuted } from '../../../project/clip-controls.ts';
import { toSourceRange } from '../../../project/clip-time.ts';
import type { PlacedClip } from '../../../project/timeline.ts';
import { clipRangeOf, generatorOf } from '../../../project/timeline.ts';
import type { Clip, Track } from '../../../project/types.ts';
import { lengthOf } from '../../../time/flicks.ts';

const FRAMING = ['x', 'y', 'scale', 'rotation', 'fit', ...CROP_SIDES.map((side) => `crop-${side}`)];

/** The mean speed of the clip and its track together. A tilde says that the clip's own speed changes. */
function speedMarkOf(track: Track, placed: PlacedClip): string | false {
  const { settings, length } = placed.clip;
  if (settings?.hold !== undefined) return 'hold';
  const speed = Number((lengthOf(toSourceRange(settings, clipRangeOf(track, placed))) / length).toFixed(2));
  const prefix = (settings?.reverse ? '◄' : '') + (settings?.curves.speed?.keys.length ? '~' : '');
  return (speed !== 1 || prefix !== '') && `${prefix}${speed}×`;
}

export function settingMarksOf(track: Track, placed: PlacedClip): string[] {
  const { curves = {}, effects = [] } = placed.clip.settings ?? {};
  const { gain } = curves;
  return [
    effects.slice(generatorOf(placed.clip) ? 1 : 0).some(({ on }) => on) && 'fx',
    FRAMING.some((name) => name in curves) && '▣',
    ('opacity' in curves || 'mode' in curves) && '◐',
    speedMarkOf(track, placed),
    isMuted(placed.clip) && 'muted',
    gain?.keys.length === 0 && `${gain.value > 0 ? '+' : ''}${Number(gain.value.toFixed(1))}dB`,
  ].filter((mark) => mark !== false);
}

/** What stands before the name of a clip that has no footage. */
export function symbolOf(clip: Clip): string {
  const generator = generatorOf(clip);
  return generator ? (generator.name === 'title' ? 'T ' : '■ ') : '';
}
