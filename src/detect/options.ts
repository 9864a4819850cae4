// The detection options, which the command line and the editor's command share.

import { number, type OptionType } from '../base/option-types.ts';

export const DETECTIONS = ['scenes', 'silence', 'black', 'ads'] as const;
export type Detection = (typeof DETECTIONS)[number];

export const DETECTION_OPTIONS = {
  threshold: {
    unit: 'percent',
    range: [0.1, 100],
    usual: { scenes: 4, black: 2, ads: 5 },
    help: 'how much the picture must change at a cut, or how much of a black frame may be lit',
  },
  level: { unit: 'dB', range: [-120, 0], usual: { silence: -45, ads: -45 }, help: 'quieter than this is silence' },
  shortest: {
    unit: 'seconds',
    range: [0, 86_400],
    usual: { scenes: 0.2, silence: 0.5, black: 0.1, ads: 15 },
    help: 'ignore anything shorter than this',
  },
  spot: { unit: 'seconds', range: [0.1, 3600], usual: { ads: 95 }, help: 'the longest that one advertisement lasts' },
} as const;

export type DetectionSettings = { readonly [Name in keyof typeof DETECTION_OPTIONS]?: number | undefined };

export function defaultValuesOf(name: keyof typeof DETECTION_OPTIONS): Readonly<Partial<Record<Detection, number>>> {
  return DETECTION_OPTIONS[name].usual;
}

export function detectionSetting(name: keyof typeof DETECTION_OPTIONS): OptionType<number> {
  const { unit, range } = DETECTION_OPTIONS[name];
  return number(unit, range[0], range[1]);
}

/** How much of a silence is left at each end where it is removed. */
export const DEFAULT_MARGIN = 0.2;
