// Scales everything that is measured in pixels, so that a composition looks the same at another output size.

import { haveSameSettings } from '../editing/clip-settings.ts';
import type { Parameter } from '../editing/keyframes.ts';
import { clampToControl, trackParameters, withParameters, withValue } from '../editing/keyframes.ts';
import { clipControlNamed } from '../project/clip-controls.ts';
import type { Curve } from '../project/curves.ts';
import type { Clip, Format, Project, ResolvedMedia, Track } from '../project/types.ts';
import { valueOfRatio } from '../time/rate.ts';
import { effectParameters } from './settings.ts';

interface Scaling {
  readonly factor: number;
  readonly offset?: number;
}

type Scalings = Readonly<Record<'x' | 'y', Scaling>>;

/** The scaling of each axis that fits the old frame into the middle of the new one, as footage is fitted. */
function scalingsBetween(from: Format, to: Format): Scalings {
  const widening = valueOfRatio(from.pixelAspect) / valueOfRatio(to.pixelAspect);
  const down = Math.min(to.height / from.height, to.width / (from.width * widening));
  const across = down * widening;
  return {
    x: { factor: across, offset: (to.width - from.width * across) / 2 },
    y: { factor: down, offset: (to.height - from.height * down) / 2 },
  };
}

function scaledCurve({ control, curve }: Parameter, { factor, offset = 0 }: Scaling): Curve {
  const keys = curve.keys.map((key) => {
    const handles = {
      ...(key.in !== undefined && { in: key.in * factor }),
      ...(key.out !== undefined && { out: key.out * factor }),
    };
    return withValue({ ...key, ...handles }, control, key.value * factor + offset);
  });
  return { value: clampToControl(control, curve.value * factor + offset), keys };
}

/** How one parameter scales with the output's size, or undefined if it does not. */
function scalingOf({ name, control }: Parameter, track: Track, { x, y }: Scalings): Scaling | undefined {
  const along = /[-.](x|width|left|right)$/.test(name) ? x : y;
  if (name === 'projector-x' || name === 'projector-y') return { factor: along.factor };
  // A track with a size of its own is scaled as a whole, with all that lies on it.
  if (track.size) return name === 'projector-zoom' ? { factor: y.factor } : undefined;
  if (name === 'camera-zoom' && track.fit === 'none') return { factor: y.factor };
  // The camera moves in the footage's pixels, which stay as they are.
  if (control.unit !== 'px' || name.startsWith('camera')) return undefined;
  return /^mask\d+-p\d+-[xy]$/.test(name) ? along : { factor: along.factor };
}

/** A clip's lengths are in its track's pixels, and its x and y count from the centre. */
function withClipScaled(clip: Clip, track: Track, scalings: Scalings, resolvedMedia: ResolvedMedia): Clip {
  const { settings } = clip;
  if (!settings || track.size) return clip;
  const curves = Object.entries(settings.curves).map(([name, curve]) => {
    const control = clipControlNamed('video', name);
    const { factor } = /^x$|left|right/.test(name) ? scalings.x : scalings.y;
    return [name, control?.unit === 'px' ? scaledCurve({ name, control, curve }, { factor }) : curve];
  });
  const holder = { ...track, curves: {}, masks: [], effects: settings.effects };
  const { effects } = withParametersScaled(holder, effectParameters(holder, resolvedMedia), scalings);
  const scaled = { ...clip, settings: { ...settings, curves: Object.fromEntries(curves), effects } };
  return haveSameSettings(scaled, clip) ? clip : scaled;
}

function withParametersScaled(track: Track, parameters: readonly Parameter[], scalings: Scalings): Track {
  const changed = parameters.flatMap((parameter) => {
    const scaling = scalingOf(parameter, track, scalings);
    const isZero = parameter.curve.value === 0 && parameter.curve.keys.length === 0;
    const stays = !scaling || (!scaling.offset && (scaling.factor === 1 || isZero));
    return stays ? [] : [{ ...parameter, curve: scaledCurve(parameter, scaling) }];
  });
  return withParameters(track, changed);
}

/** Returns the same project where nothing in it depends on the output's size. */
export function withLayoutScaled(project: Project, to: Format, resolvedMedia: ResolvedMedia): Project {
  const scalings = scalingsBetween(project.format, to);
  const tracks = project.tracks.map((track) => {
    if (track.kind !== 'video') return track;
    const scaled = withParametersScaled(
      track,
      [...trackParameters(track), ...effectParameters(track, resolvedMedia)],
      scalings,
    );
    const edits = track.edits.map((edit) => (edit.media ? withClipScaled(edit, track, scalings, resolvedMedia) : edit));
    return edits.every((edit, index) => edit === track.edits[index]) ? scaled : { ...scaled, edits };
  });
  return tracks.every((track, index) => track === project.tracks[index]) ? project : { ...project, tracks };
}
