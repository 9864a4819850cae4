// How each of Cinelerra's audio effects maps to one of ours.
import type { Keyframe } from '../../project/curves.ts';
import { valueAt } from '../../project/curves.ts';
import { fromSeconds } from '../../time/flicks.ts';
import type { EffectMapping, SettingMapping } from './effect-mapping.ts';
import { effectMapping, mapChoice, mapConstants, mapConverted, mapFraction, mapNumber } from './effect-mapping.ts';
import { printTag, type Tag } from './tags.ts';

const BANDS = [31, 63, 125, 250, 500, 1000, 2000, 4000, 8000, 16_000];
const BAND_TYPES = ['off', 'low-pass', 'high-pass', 'peak'];

function pointsIn(tags: readonly Tag[]): (readonly [number, number])[] {
  return [
    ...new Map(tags.map((tag) => [Number(tag.number('X', 0).toFixed(2)), Number(tag.number('Y', 0).toFixed(2))])),
  ].sort(([a], [b]) => a - b);
}

/** Cinelerra's compression curve runs from silence to full scale through its points. */
const COMPRESSION: SettingMapping = {
  read(own, _format, keyframe) {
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

const PARAMETRIC_BANDS: SettingMapping = {
  read: (_own, _format, keyframe) =>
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
const GRAPHIC_BANDS: SettingMapping = {
  read(_own, _format, keyframe) {
    const keys = pointsIn(keyframe.all('POINT')).map(
      ([x, value]): Keyframe => ({ time: fromSeconds(Math.log(Math.max(1, x))), value, shape: 'linear' }),
    );
    return Object.fromEntries(
      BANDS.map((hertz) => [`${hertz}hz`, valueAt({ value: 0, keys }, fromSeconds(Math.log(hertz)))]),
    );
  },
  write: (values) => ({ tags: BANDS.map((X) => printTag('POINT', { X, Y: values[`${X}hz`] })) }),
};

/** Maps only the first note and the first oscillator of Cinelerra's synthesizer. */
const TONE: SettingMapping = {
  read(own, _format, keyframe) {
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

export const AUDIO_MAPPINGS: readonly EffectMapping[] = [
  effectMapping('Gain', 'GAIN', 'gain', [mapNumber('level')]),
  effectMapping('Invert Audio', 'INVERTAUDIO', 'invert', []),
  effectMapping('Compressor', 'COMPRESSOR', 'compressor', [
    COMPRESSION,
    mapChoice('trigger', 'INPUT', ['side-chain', 'maximum', 'total'], 1),
  ]),
  effectMapping('EQ Parametric', 'PARAMETRICEQ', 'parametric-eq', [PARAMETRIC_BANDS]),
  effectMapping('EQ Graphic', 'GRAPHICEQ', 'graphic-eq', [GRAPHIC_BANDS]),
  effectMapping('DenoiseFFT', 'DENOISEFFT', 'denoise', [mapNumber('reduction', 'LEVEL', 1, 12)], {
    ignores: /SAMPLES/,
  }),
  effectMapping('Denoise', 'DENOISE', 'denoise', [mapNumber('reduction', 'LEVEL', 12)]),
  effectMapping('Delay audio', 'DELAYAUDIO', 'delay', [mapNumber('seconds', 'LENGTH')]),
  effectMapping('Echo', 'ECHO', 'echo', [
    mapNumber('seconds', 'OFFSET', 0.001),
    mapNumber('level', 'ATTEN'),
    mapConstants({ feedback: 0 }),
  ]),
  effectMapping(
    'Reverb',
    'REVERB',
    'reverb',
    [
      mapNumber('dry', 'LEVELINIT'),
      mapNumber('pre-delay', 'DELAY_INIT'),
      mapNumber('wet', 'REF_LEVEL1'),
      mapNumber('decay', 'REF_LENGTH', 0.001),
      mapNumber('damping', 'HIGH'),
    ],
    { ignores: /REF_TOTAL/ },
  ),
  effectMapping('Freeverb', 'FREEVERB', 'reverb', [
    mapNumber('wet'),
    mapNumber('dry'),
    mapConverted(
      'decay',
      'ROOMSIZE',
      (size) => -0.1 / Math.log10(0.7 + 0.28 * Math.min(1, 10 ** (size / 20))),
      () => 0,
    ),
  ]),
  effectMapping(
    'Pitch shift',
    'PITCH',
    'pitch-shift',
    [
      mapConverted(
        'semitones',
        'SCALE',
        (scale) => 12 * Math.log2(Math.max(scale, 0.01)),
        (semitones) => 2 ** (semitones / 12),
      ),
    ],
    { ignores: /SIZE/ },
  ),
  effectMapping('Time Stretch RT', 'TIMESTRETCHRT', 'time-stretch', [mapFraction('factor', 'NUM')], {
    ignores: /SIZE/,
  }),
  effectMapping('ResampleRT', 'RESAMPLERT', 'resample', [mapFraction('factor', 'SCALE')]),
  effectMapping('Reverse audio', 'REVERSEAUDIO', 'reverse', [mapNumber('enabled')]),
  effectMapping('Loop audio', 'LOOPAUDIO', 'loop', [
    mapNumber('seconds', 'SAMPLES', ({ sampleRate }) => 1 / sampleRate),
  ]),
  effectMapping(
    'Synthesizer',
    'SYNTH',
    'synthesizer',
    [TONE, mapChoice('wave', 'WAVEFUNCTION', ['sine', 'saw', 'square', 'triangle', 'square', 'noise'])],
    { neutral: { OSCILLATORS: 1 }, ignores: /MOMENTARY/ },
  ),
  effectMapping('Live Audio', 'LIVEAUDIO', 'live', []),
  effectMapping('Spectrogram', 'SPECTROGRAM', 'spectrogram', [], { ignores: /./ }),
];
