// Presets for a project's format, and changing that format.
import { DEFAULT_FORMAT } from '../project/defaults.ts';
import { gridOf } from '../project/timeline.ts';
import type { Colour, Format, Project } from '../project/types.ts';
import type { Flicks } from '../time/flicks.ts';
import { perSecond, roundTo } from '../time/rate.ts';
import { setOutPoint } from './in-out.ts';
import { withLabels } from './labels.ts';

export const CHANNEL_LAYOUTS = {
  mono: ['FC'],
  stereo: ['FL', 'FR'],
  quad: ['FL', 'FR', 'BL', 'BR'],
  '5.1': ['FL', 'FR', 'FC', 'LFE', 'BL', 'BR'],
  '7.1': ['FL', 'FR', 'FC', 'LFE', 'BL', 'BR', 'SL', 'SR'],
} as const;

export const COLOUR_SPACES = {
  bt709: DEFAULT_FORMAT.colour,
  'bt601-pal': { matrix: 'bt470bg', range: 'limited', primaries: 'bt470bg', transfer: 'smpte170m' },
  'bt601-ntsc': { matrix: 'smpte170m', range: 'limited', primaries: 'smpte170m', transfer: 'smpte170m' },
  'hdr-pq': { matrix: 'bt2020nc', range: 'limited', primaries: 'bt2020', transfer: 'smpte2084' },
  'hdr-hlg': { matrix: 'bt2020nc', range: 'limited', primaries: 'bt2020', transfer: 'arib-std-b67' },
} as const satisfies Record<string, Colour>;

function progressive(width: number, height: number, rate: number): Format {
  return {
    ...DEFAULT_FORMAT,
    width,
    height,
    frameRate: Number.isInteger(rate) ? perSecond(rate) : { num: Math.ceil(rate) * 1000, den: 1001 },
  };
}

const PAL: Format = {
  ...progressive(720, 576, 25),
  pixelAspect: { num: 16, den: 15 },
  scan: 'bottom-first',
  colour: COLOUR_SPACES['bt601-pal'],
};
const NTSC: Format = {
  ...progressive(720, 480, 29.97),
  pixelAspect: { num: 8, den: 9 },
  scan: 'bottom-first',
  colour: COLOUR_SPACES['bt601-ntsc'],
};

export const FORMAT_PRESETS = {
  '1080p24': progressive(1920, 1080, 24),
  '1080p25': progressive(1920, 1080, 25),
  '1080p29.97': progressive(1920, 1080, 29.97),
  '1080p30': progressive(1920, 1080, 30),
  '1080p50': progressive(1920, 1080, 50),
  '1080p60': progressive(1920, 1080, 60),
  '1080i50': { ...progressive(1920, 1080, 25), scan: 'top-first' },
  '720p30': progressive(1280, 720, 30),
  '720p60': progressive(1280, 720, 60),
  '2160p25': progressive(3840, 2160, 25),
  '2160p30': progressive(3840, 2160, 30),
  vertical: progressive(1080, 1920, 30),
  square: progressive(1080, 1080, 30),
  pal: PAL,
  'pal-wide': { ...PAL, pixelAspect: { num: 64, den: 45 } },
  ntsc: NTSC,
  'ntsc-wide': { ...NTSC, pixelAspect: { num: 32, den: 27 } },
  'cd-audio': { ...DEFAULT_FORMAT, sampleRate: 44_100 },
} as const satisfies Record<string, Format>;

/** Moves labels and in and out points to the nearest frame or sample. Edits keep their times. */
export function withMarksOnGrid(project: Project): Project {
  const onGrid = (time: Flicks | undefined): Flicks | undefined =>
    time === undefined ? time : roundTo(time, gridOf(project));
  const marked = setOutPoint({ ...project, inPoint: onGrid(project.inPoint) }, onGrid(project.outPoint));
  return withLabels(
    marked,
    project.labels.map((label) => ({ ...label, time: roundTo(label.time, gridOf(project)) })),
  );
}

export function setFormat(project: Project, format: Format): Project {
  return withMarksOnGrid({ ...project, format, settings: { ...project.settings, formatChosen: true } });
}
