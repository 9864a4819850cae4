// Scales everything that is measured in pixels, so that a composition looks the same at another output size.
import type { Parameter } from '../editing/keyframes.ts';
import { clampToControl, trackParameters, withParameters, withValue } from '../editing/keyframes.ts';
import type { Curve } from '../project/curves.ts';
import type { Format, Project, ResolvedMedia, Track } from '../project/types.ts';
import { valueOfRatio } from '../time/rate.ts';
import { effectParameters } from './settings.ts';

interface Scaling {
  readonly factor: number;
  readonly offset?: number;
}

/** The scaling of each axis that fits the old frame into the middle of the new one, as footage is fitted. */
function scalingsBetween(from: Format, to: Format): { x: Scaling; y: Scaling } {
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
function scalingOf(
  { name, control }: Parameter,
  track: Track,
  { x, y }: { x: Scaling; y: Scaling },
): Scaling | undefined {
  const along = /[-.](x|width|left|right)$/.test(name) ? x : y;
  if (name === 'projector-x' || name === 'projector-y') return { factor: along.factor };
  // A track with a size of its own is scaled as a whole, with all that lies on it.
  if (track.size) return name === 'projector-zoom' ? { factor: y.factor } : undefined;
  if (name === 'camera-zoom' && track.fit === 'none') return { factor: y.factor };
  // The camera moves in the footage's pixels, which stay as they are.
  if (control.unit !== 'px' || name.startsWith('camera')) return undefined;
  return /^mask\d+-p\d+-[xy]$/.test(name) ? along : { factor: along.factor };
}

/** Returns the same project where nothing in it depends on the output's size. */
export function withLayoutScaled(project: Project, to: Format, resolvedMedia: ResolvedMedia): Project {
  const scalings = scalingsBetween(project.format, to);
  const tracks = project.tracks.map((track) => {
    const changed = (
      track.kind === 'video' ? [...trackParameters(track), ...effectParameters(track, resolvedMedia)] : []
    ).flatMap((parameter) => {
      const scaling = scalingOf(parameter, track, scalings);
      const isZero = parameter.curve.value === 0 && parameter.curve.keys.length === 0;
      const stays = !scaling || (!scaling.offset && (scaling.factor === 1 || isZero));
      return stays ? [] : [{ ...parameter, curve: scaledCurve(parameter, scaling) }];
    });
    return withParameters(track, changed);
  });
  return tracks.every((track, index) => track === project.tracks[index]) ? project : { ...project, tracks };
}
