// How each of Cinelerra's audio effects maps to one of ours.
import type { CurveKey } from '../../project/curves.ts';
import { valueAt } from '../../project/curves.ts';
import { fromSeconds } from '../../time/flicks.ts';
import type { Counterpart, Link } from './counterpart.ts';
import { chosen, converted, counterpart, divided, implied, scaled } from './counterpart.ts';
import { printTag, type Tag } from './tags.ts';

const BANDS = [31, 63, 125, 250, 500, 1000, 2000, 4000, 8000, 16_000];
const BAND_TYPES = ['off', 'low-pass', 'high-pass', 'peak'];

function pointsIn(tags: readonly Tag[]): (readonly [number, number])[] {
  return [
    ...new Map(tags.map((tag) => [Number(tag.number('X', 0).toFixed(2)), Number(tag.number('Y', 0).toFixed(2))])),
  ].sort(([a], [b]) => a - b);
}

/** Cinelerra's compression curve runs from silence to full scale through its points. */
const COMPRESSION: Link = {
  read(own, _stage, keyframe) {
    const points = pointsIn(keyframe.children.filter(({ name }) => /^LEVEL\d?$/.test(name))).filter(
      ([x, y]) => x > -80 && x < 100 && Math.abs(y) < 100,
    );
    const reaction = own.number('ATTACK_LEN', own.number('REACTION_LEN', 1));
    return {
      curve: [[-80, -80], ...points, ...((points.at(-1)?.[0] ?? -1) < 0 ? [[0, 0]] : [])].join(' '),
      attack: 1000 * Math.abs(reaction),
      'look-ahead': 1000 * Math.max(0, -reaction),
      release: 1000 * own.number('RELEASE_LEN', own.number('DECAY_LEN', 1)),
    };
  },
  write({ curve, threshold, ratio, attack, release, 'make-up': gain }) {
    const knee = Number(threshold);
    const points = curve
      ? String(curve)
          .split(' ')
          .map((point) => point.split(',').map(Number))
      : [
          [knee, knee],
          [0, knee - knee / Number(ratio)],
        ];
    return {
      attributes: { ATTACK_LEN: Number(attack) / 1000, RELEASE_LEN: Number(release) / 1000 },
      tags: points.map(([X, Y = 0]) => printTag('LEVEL', { X, Y: Y + Number(gain) })),
    };
  },
};

const PARAMETRIC_BANDS: Link = {
  read: (_own, _stage, keyframe) =>
    Object.fromEntries(
      keyframe
        .all('BAND')
        .slice(0, 3)
        .flatMap((band, index) => {
          const type = BAND_TYPES[band.number('MODE', 0)] ?? 'off';
          const values = {
            type,
            frequency: band.number('FREQ', 440),
            gain: band.number('MAGNITUDE', 0),
            q: 0.5 / Math.max(0.025, 1 - band.number('QUALITY', 0)),
          };
          return type === 'off' ? [] : Object.entries(values).map(([name, value]) => [name + (index + 1), value]);
        }),
    ),
  write: (values) => ({
    tags: [1, 2, 3].map((band) =>
      printTag('BAND', {
        NUMBER: band - 1,
        FREQ: values[`frequency${band}`],
        QUALITY: Math.max(0, 1 - 0.5 / Number(values[`q${band}`])),
        MAGNITUDE: values[`gain${band}`],
        MODE: BAND_TYPES.indexOf(String(values[`type${band}`]).replace(/.*shelf/, 'peak')),
      }),
    ),
    lost: [1, 2, 3].map((band) => `type${band}`).filter((name) => String(values[name]).endsWith('shelf')),
  }),
};

/** Cinelerra's points may lie at any frequency, so the curve through them is sampled at our bands. */
const GRAPHIC_BANDS: Link = {
  read(_own, _stage, keyframe) {
    const keys = pointsIn(keyframe.all('POINT')).map(
      ([x, value]): CurveKey => ({ time: fromSeconds(Math.log(Math.max(1, x))), value, shape: 'linear' }),
    );
    return Object.fromEntries(
      BANDS.map((hertz) => [`${hertz}hz`, valueAt({ value: 0, keys }, fromSeconds(Math.log(hertz)))]),
    );
  },
  write: (values) => ({ tags: BANDS.map((X) => printTag('POINT', { X, Y: values[`${X}hz`] })) }),
};

/** Maps only the first note and the first oscillator of Cinelerra's synthesizer. */
const TONE: Link = {
  read(own, _stage, keyframe) {
    const frequency = own.number('BASEFREQ_0', own.number('BASEFREQ', 440));
    const oscillator = keyframe.child('OSCILLATOR');
    const wetness = own.number('WETNESS', 0);
    return {
      frequency: frequency * oscillator.number('FREQFACTOR', 1) || undefined,
      level: frequency > 0 ? oscillator.number('LEVEL', 0) : -96,
      input: wetness <= -40 ? 0 : 100 * 10 ** (wetness / 20),
    };
  },
  write: ({ frequency, level, input }) => ({
    attributes: { WETNESS: Math.max(-96, 20 * Math.log10(Number(input) / 100)), BASEFREQ_0: frequency, OSCILLATORS: 1 },
    tags: [printTag('OSCILLATOR', { LEVEL: level, PHASE: 0, FREQFACTOR: 1 })],
  }),
};

export const SOUND_COUNTERPARTS: readonly Counterpart[] = [
  counterpart('Gain', 'GAIN', 'gain', [scaled('level')]),
  counterpart('Invert Audio', 'INVERTAUDIO', 'invert', []),
  counterpart('Compressor', 'COMPRESSOR', 'compressor', [
    COMPRESSION,
    chosen('trigger', 'INPUT', ['side-chain', 'maximum', 'total'], 1),
  ]),
  counterpart('EQ Parametric', 'PARAMETRICEQ', 'parametric-eq', [PARAMETRIC_BANDS]),
  counterpart('EQ Graphic', 'GRAPHICEQ', 'graphic-eq', [GRAPHIC_BANDS]),
  counterpart('DenoiseFFT', 'DENOISEFFT', 'denoise', [scaled('reduction', 'LEVEL', 1, 12)], { ignores: /SAMPLES/ }),
  counterpart('Denoise', 'DENOISE', 'denoise', [scaled('reduction', 'LEVEL', 12)]),
  counterpart('Delay audio', 'DELAYAUDIO', 'delay', [scaled('seconds', 'LENGTH')]),
  counterpart('Echo', 'ECHO', 'echo', [
    scaled('seconds', 'OFFSET', 0.001),
    scaled('level', 'ATTEN'),
    implied({ feedback: 0 }),
  ]),
  counterpart(
    'Reverb',
    'REVERB',
    'reverb',
    [
      scaled('dry', 'LEVELINIT'),
      scaled('pre-delay', 'DELAY_INIT'),
      scaled('wet', 'REF_LEVEL1'),
      scaled('decay', 'REF_LENGTH', 0.001),
      scaled('damping', 'HIGH'),
    ],
    { ignores: /REF_TOTAL/ },
  ),
  counterpart('Freeverb', 'FREEVERB', 'reverb', [
    scaled('wet'),
    scaled('dry'),
    converted(
      'decay',
      'ROOMSIZE',
      (size) => -0.1 / Math.log10(0.7 + 0.28 * Math.min(1, 10 ** (size / 20))),
      () => 0,
    ),
  ]),
  counterpart(
    'Pitch shift',
    'PITCH',
    'pitch-shift',
    [
      converted(
        'semitones',
        'SCALE',
        (scale) => 12 * Math.log2(Math.max(scale, 0.01)),
        (semitones) => 2 ** (semitones / 12),
      ),
    ],
    { ignores: /SIZE/ },
  ),
  counterpart('Time Stretch RT', 'TIMESTRETCHRT', 'time-stretch', [divided('factor', 'NUM')], { ignores: /SIZE/ }),
  counterpart('ResampleRT', 'RESAMPLERT', 'resample', [divided('factor', 'SCALE')]),
  counterpart('Reverse audio', 'REVERSEAUDIO', 'reverse', [scaled('enabled')]),
  counterpart('Loop audio', 'LOOPAUDIO', 'loop', [scaled('seconds', 'SAMPLES', ({ sampleRate }) => 1 / sampleRate)]),
  counterpart(
    'Synthesizer',
    'SYNTH',
    'synthesizer',
    [TONE, chosen('wave', 'WAVEFUNCTION', ['sine', 'saw', 'square', 'triangle', 'square', 'noise'])],
    { idle: { OSCILLATORS: 1 }, ignores: /MOMENTARY/ },
  ),
  counterpart('Live Audio', 'LIVEAUDIO', 'live', []),
  counterpart('Spectrogram', 'SPECTROGRAM', 'spectrogram', [], { ignores: /./ }),
];
