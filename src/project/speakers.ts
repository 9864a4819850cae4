// Routes the channels of a clip to the speakers of the output, downmixing where needed.
import { channelsOf } from './timeline.ts';
import type { Track } from './types.ts';

const HALF_POWER = Math.SQRT1_2;

/** Where a speaker's sound goes if the output lacks that speaker: to the first choice that the output has. */
const DOWNMIX_TARGETS: Readonly<Record<string, readonly (readonly [speakers: readonly string[], gain: number])[]>> = {
  FC: [[['FL', 'FR'], HALF_POWER]],
  BC: [
    [['BL', 'BR'], HALF_POWER],
    [['SL', 'SR'], HALF_POWER],
    [['FL', 'FR'], 0.5],
  ],
  BL: [
    [['SL'], 1],
    [['FL'], HALF_POWER],
  ],
  BR: [
    [['SR'], 1],
    [['FR'], HALF_POWER],
  ],
  SL: [
    [['BL'], 1],
    [['FL'], HALF_POWER],
  ],
  SR: [
    [['BR'], 1],
    [['FR'], HALF_POWER],
  ],
  LFE: [[[], 0]],
};

function gainsOfInput(speaker: string, place: number, outputs: readonly string[]): number[] {
  const choices = [[[speaker], 1] as const, ...(DOWNMIX_TARGETS[speaker] ?? [])];
  const choice = choices.find(([speakers]) => speakers.every((each) => outputs.includes(each)));
  if (choice) return outputs.map((output) => (choice[0].some((each) => each === output) ? choice[1] : 0));
  return outputs.map((_, index) => (index === place % outputs.length ? 1 : 0));
}

/** The gain matrix, `[output][input]`, that plays one set of speakers on another without clipping. */
export function defaultPan(inputs: readonly string[], outputs: readonly string[]): number[][] {
  if (inputs.length === 1) {
    const front = outputs.includes('FC') ? ['FC'] : outputs.slice(0, 2);
    return outputs.map((output) => [front.includes(output) ? 1 : 0]);
  }
  if (outputs.length === 1) {
    const [left = [], right = []] = defaultPan(inputs, ['FL', 'FR']);
    return [left.map((gain, input) => (gain + (right[input] ?? 0)) / 2)];
  }
  const columns = inputs.map((speaker, place) => gainsOfInput(speaker, place, outputs));
  const rows = outputs.map((_, output) => columns.map((column) => column[output] ?? 0));
  const loudest = Math.max(1, ...rows.map((row) => row.reduce((sum, gain) => sum + gain, 0)));
  return rows.map((row) => row.map((gain) => gain / loudest));
}

/** The speakers of whichever clip on the track has the most channels. */
export function speakersOf(track: Track): readonly string[] {
  return track.edits.reduce(
    (widest: readonly string[], edit) =>
      edit.media && channelsOf(edit).length > widest.length ? channelsOf(edit) : widest,
    [],
  );
}

/** The gain matrix with which the track plays a clip whose channels are `inputs`. */
export function routeOf(
  { route }: Pick<Track, 'route'>,
  inputs: readonly string[],
  outputs: readonly string[],
): readonly (readonly number[])[] {
  return route?.length === outputs.length && route[0]?.length === inputs.length ? route : defaultPan(inputs, outputs);
}
