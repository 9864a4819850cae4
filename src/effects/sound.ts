// Declarations of the sound effects.
import { analysed, declareEffects, fixed, integer, numeric, oneOf, textual, toggle } from './declare.ts';

export const SOUND_EFFECTS = declareEffects('audio', 'Sound', [
  {
    name: 'gain',
    help: 'Louder or quieter.',
    reach: 0,
    parameters: [numeric('level', -96, 48, 0, 'dB', 'The gain; -96 is silence.')],
  },
  { name: 'invert', help: 'Turns the wave upside down.', reach: 0, parameters: [] },
  {
    name: 'normalize',
    help: 'Brings the sound to a peak, or to a loudness by EBU R128.',
    reach: 0,
    analysis: 'at once',
    parameters: [
      oneOf('by', ['loudness', 'peak'], 'Whether to match the loudness or the peak.'),
      fixed(numeric('loudness', -60, 0, -23, 'LUFS', 'The integrated loudness.')),
      fixed(numeric('peak', -60, 0, -1, 'dB', 'The loudest sample; a ceiling when matching loudness.', 0.5)),
      analysed(numeric('measured-loudness', -200, 200, -23, 'LUFS', 'The loudness of the input.')),
      analysed(numeric('measured-peak', -200, 200, -1, 'dB', 'The peak of the input.')),
    ],
  },
  {
    name: 'compressor',
    help: 'Evens out loud and quiet; shared, it ducks one track under another.',
    parameters: [
      numeric('threshold', -80, 0, -20, 'dB', 'Sound above this level is reduced.'),
      numeric('ratio', 1, 100, 4, '', 'This many dB of input give 1 dB of output.', 0.5),
      textual('points', 'curve', '', 'Replaces threshold and ratio: dB in and out, as in "-60,-70 -20,-20 0,-12".'),
      numeric('make-up', -24, 48, 0, 'dB', 'Gain after compression.'),
      numeric('attack', 0, 2000, 5, 'ms', 'How fast compression starts.'),
      numeric('release', 1, 5000, 150, 'ms', 'How fast compression ends.', 10),
      fixed(numeric('look-ahead', 0, 500, 5, 'ms', 'How early a peak is detected.')),
      oneOf(
        'trigger',
        ['maximum', 'total', 'side-chain', 'own'],
        'Which sharing tracks trigger: the loudest, their sum, the copies alone, or each itself.',
      ),
    ],
  },
  {
    name: 'parametric-eq',
    help: 'Three bands, each a peak, a shelf or a cut.',
    parameters: [
      ...[100, 1000, 6000].flatMap((frequency, index) => [
        oneOf(
          `type${index + 1}`,
          ['peak', 'low-shelf', 'high-shelf', 'low-pass', 'high-pass'],
          `The shape of band ${index + 1}.`,
        ),
        numeric(
          `frequency${index + 1}`,
          10,
          24_000,
          frequency,
          'Hz',
          'The centre or corner frequency of the band.',
          frequency / 10,
        ),
        numeric(`gain${index + 1}`, -30, 30, 0, 'dB', 'The gain of a peak or a shelf.'),
        numeric(`q${index + 1}`, 0.1, 20, 0.7, '', 'Higher is narrower.'),
      ]),
    ],
  },
  {
    name: 'graphic-eq',
    help: 'Ten bands, an octave apart.',
    parameters: [
      ...[31, 63, 125, 250, 500, 1000, 2000, 4000, 8000, 16_000].map((frequency) =>
        numeric(`${frequency}hz`, -24, 24, 0, 'dB', `The gain around ${frequency} Hz.`),
      ),
    ],
  },
  {
    name: 'denoise',
    help: 'Takes out steady hiss and hum.',
    parameters: [
      numeric('reduction', 0.01, 97, 12, 'dB', 'How far the noise is lowered.'),
      numeric('floor', -80, -20, -50, 'dB', 'How loud the noise is.'),
    ],
  },
  {
    name: 'delay',
    help: 'Plays the sound later.',
    reach: 601,
    parameters: [numeric('seconds', -600, 600, 0.1, 's', 'Below 0, the sound plays sooner.', 0.01)],
  },
  {
    name: 'echo',
    help: 'Repeats that die away.',
    parameters: [
      fixed(numeric('seconds', 0.001, 10, 0.3, 's', 'The time between repeats.', 0.01)),
      numeric('level', -60, 0, -6, 'dB', 'The level of the first repeat.'),
      fixed(numeric('feedback', 0, 95, 40, '%', 'The level of each repeat, relative to the one before.', 5)),
    ],
  },
  {
    name: 'reverb',
    help: 'The sound of a room.',
    parameters: [
      fixed(numeric('decay', 0.1, 30, 1.5, 's', 'The time the reverb takes to fall by 60 dB.', 0.1)),
      fixed(numeric('size', 20, 300, 100, '%', 'The size of the room.', 10)),
      fixed(numeric('pre-delay', 0, 500, 15, 'ms', 'The time before the first reflection.', 5)),
      numeric('damping', 500, 20_000, 6000, 'Hz', 'Higher tones die sooner.', 250),
      numeric('wet', -96, 12, -9, 'dB', 'The level of the room.'),
      numeric('dry', -96, 12, 0, 'dB', 'The level of the sound itself.'),
    ],
  },
  {
    name: 'pitch-shift',
    help: 'Changes the pitch and keeps the speed.',
    parameters: [fixed(numeric('semitones', -24, 24, 2, '', 'Twelve semitones are an octave.'))],
  },
  {
    name: 'time-stretch',
    help: 'Changes the speed and keeps the pitch.',
    stretch: 'factor',
    parameters: [fixed(numeric('factor', 0.1, 10, 1.25, '×', 'Above 1 is faster.', 0.05))],
  },
  {
    name: 'resample',
    help: 'Changes speed and pitch together, as on tape.',
    stretch: 'factor',
    parameters: [numeric('factor', 0.02, 50, 2, '×', 'Above 1 is faster.', 0.05)],
  },
  {
    name: 'reverse',
    help: 'Plays backward, between keyframes if there are any.',
    parameters: [toggle('enabled', true, 'Each keyframe starts a new region.')],
  },
  {
    name: 'loop',
    help: 'Repeats its start, or what follows each keyframe.',
    parameters: [numeric('seconds', 0.001, 3600, 1, 's', 'The length of the loop.', 0.1)],
  },
  {
    name: 'synthesizer',
    help: 'A tone, or noise.',
    parameters: [
      oneOf('wave', ['sine', 'square', 'saw', 'triangle', 'noise'], 'Its shape.'),
      numeric('frequency', 1, 24_000, 440, 'Hz', 'The pitch of the tone.', 10),
      numeric('level', -96, 0, -18, 'dB', 'The peak level.'),
      fixed(integer('harmonics', 1, 500, 40, 'The most harmonics in a wave.')),
      numeric('input', 0, 100, 100, '%', "How much of the track's own sound is kept.", 5),
    ],
  },
  {
    name: 'live',
    help: 'The sound of the source opened with the live command. Renders leave it out.',
    parameters: [],
  },
  {
    name: 'spectrogram',
    help: 'Shows the pitches of the sound at this place in the chain, in the scope. It changes nothing.',
    reach: 0,
    parameters: [
      numeric('seconds', 0.1, 20, 4, 's', 'The time that is shown.'),
      numeric('floor', -150, -20, -90, 'dB', 'What is shown as black.', 5),
      {
        ...oneOf(
          'window',
          ['256', '512', '1024', '2048', '4096', '8192'],
          'Longer is finer in pitch, and coarser in time.',
        ),
        initial: '2048',
      },
    ],
  },
]);
