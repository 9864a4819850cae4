// Declarations of the sound effects.
import { analysed, declareEffects, fixed, integer, numeric, oneOf, textual, toggle } from './declare.ts';

export const SOUND_EFFECTS = declareEffects('audio', 'Sound', [
  {
    name: 'gain',
    help: 'Louder or quieter.',
    reach: 0,
    parameters: [numeric('level', -96, 48, 0, 'dB', 'At -96 it is silent.')],
  },
  { name: 'invert', help: 'Turns the wave upside down.', reach: 0, parameters: [] },
  {
    name: 'normalize',
    help: 'Brings the sound to a peak, or to a loudness by EBU R128.',
    reach: 0,
    analysis: 'at once',
    parameters: [
      oneOf('by', ['loudness', 'peak'], 'What is made to fit.'),
      fixed(numeric('loudness', -60, 0, -23, 'LUFS', 'The integrated loudness.')),
      fixed(numeric('peak', -60, 0, -1, 'dB', 'The loudest sample; by loudness, a ceiling.', 0.5)),
      analysed(numeric('measured-loudness', -200, 200, -23, 'LUFS', 'Of the input.')),
      analysed(numeric('measured-peak', -200, 200, -1, 'dB', 'Of the input.')),
    ],
  },
  {
    name: 'compressor',
    help: 'Evens out loud and quiet; shared, it ducks one track under another.',
    parameters: [
      numeric('threshold', -80, 0, -20, 'dB', 'Above it, the sound is held down.'),
      numeric('ratio', 1, 100, 4, '', 'So many dB in give one out.', 0.5),
      textual('points', 'curve', '', 'In the place of those two: dB in and out, as in "-60,-70 -20,-20 0,-12".'),
      numeric('make-up', -24, 48, 0, 'dB', 'Gain afterwards.'),
      numeric('attack', 0, 2000, 5, 'ms', 'How fast it acts.'),
      numeric('release', 1, 5000, 150, 'ms', 'How fast it lets go.', 10),
      fixed(numeric('look-ahead', 0, 500, 5, 'ms', 'How early it hears a peak.')),
      oneOf(
        'trigger',
        ['maximum', 'total', 'side-chain', 'own'],
        'Of the tracks that share it: the loudest, their sum, the copies alone, or each itself.',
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
        numeric(`frequency${index + 1}`, 10, 24_000, frequency, 'Hz', 'Its centre or corner.', frequency / 10),
        numeric(`gain${index + 1}`, -30, 30, 0, 'dB', 'Of a peak or a shelf.'),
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
    parameters: [numeric('seconds', -600, 600, 0.1, 's', 'Below 0, sooner.', 0.01)],
  },
  {
    name: 'echo',
    help: 'Repeats that die away.',
    parameters: [
      fixed(numeric('seconds', 0.001, 10, 0.3, 's', 'From one repeat to the next.', 0.01)),
      numeric('level', -60, 0, -6, 'dB', 'Of the first repeat.'),
      fixed(numeric('feedback', 0, 95, 40, '%', 'Each further repeat, by the one before.', 5)),
    ],
  },
  {
    name: 'reverb',
    help: 'The sound of a room.',
    parameters: [
      fixed(numeric('decay', 0.1, 30, 1.5, 's', 'The time in which it falls by 60 dB.', 0.1)),
      fixed(numeric('size', 20, 300, 100, '%', 'Of the room.', 10)),
      fixed(numeric('pre-delay', 0, 500, 15, 'ms', 'Before the first reflection.', 5)),
      numeric('damping', 500, 20_000, 6000, 'Hz', 'Higher tones die sooner.', 250),
      numeric('wet', -96, 12, -9, 'dB', 'The level of the room.'),
      numeric('dry', -96, 12, 0, 'dB', 'The level of the sound itself.'),
    ],
  },
  {
    name: 'pitch-shift',
    help: 'Changes the pitch and keeps the speed.',
    parameters: [fixed(numeric('semitones', -24, 24, 2, '', 'Twelve are an octave.'))],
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
    help: 'Plays backward, from key to key where it has any.',
    parameters: [toggle('enabled', true, 'Each key starts a region of its own.')],
  },
  {
    name: 'loop',
    help: 'Repeats its start, or what follows each key.',
    parameters: [numeric('seconds', 0.001, 3600, 1, 's', 'The length of the loop.', 0.1)],
  },
  {
    name: 'synthesizer',
    help: 'A tone, or noise.',
    parameters: [
      oneOf('wave', ['sine', 'square', 'saw', 'triangle', 'noise'], 'Its shape.'),
      numeric('frequency', 1, 24_000, 440, 'Hz', 'Its pitch.', 10),
      numeric('level', -96, 0, -18, 'dB', 'Its peak.'),
      fixed(integer('harmonics', 1, 500, 40, 'The most that a wave is built from.')),
      numeric('input', 0, 100, 100, '%', "How much of the track's own sound is kept.", 5),
    ],
  },
  {
    name: 'live',
    help: 'The sound of the source that the command live has opened. Renders have none.',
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
