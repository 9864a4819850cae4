// Aligns recordings of one event by their sound.
import { UserError } from '../base/errors.ts';
import { joinWords } from '../base/words.ts';
import { projectShowing } from '../editing/resources.ts';
import type { Engine, TaskOptions } from '../engine/types.ts';
import { planOf } from '../plan/plan.ts';
import { DEFAULT_FORMAT, NO_RESOLVED_MEDIA } from '../project/defaults.ts';
import { nameOf } from '../project/timeline.ts';
import type { Media } from '../project/types.ts';
import type { Flicks } from '../time/flicks.ts';
import { flicks, plus, ZERO } from '../time/flicks.ts';

/** The prominence that a match needs. Unrelated sounds reach about 6 by chance. */
const MIN_PROMINENCE = 8;

/** When each recording starts, relative to the earliest. Each needs to overlap only one of the others. */
export async function offsetsBySound(
  engine: Engine,
  recordings: readonly Media[],
  watch: TaskOptions,
): Promise<Flicks[]> {
  const sounds = recordings.map((media) => {
    const stream = media.streams.find(({ kind }) => kind === 'audio');
    if (!stream || media.kind !== 'file') throw new UserError(`${nameOf(media)} has no sound to align it by.`);
    const shown = projectShowing({ ...media, streams: [stream] }, DEFAULT_FORMAT);
    const project = { ...shown, format: { ...shown.format, channels: ['FC'] } };
    return {
      plan: planOf(project, {
        kind: 'audio',
        resolvedMedia: NO_RESOLVED_MEDIA,
        range: { start: ZERO, end: media.duration },
      }),
      length: media.duration,
    };
  });
  // Iterating over a Map also visits the entries that are added on the way.
  const placed = new Map([[0, ZERO]]);
  for (const [known, start] of placed) {
    for (const [index, other] of sounds.entries()) {
      if (placed.has(index)) continue;
      const onProgress = (fraction: number): void =>
        watch.onProgress?.((placed.size - 1 + fraction) / (sounds.length - 1));
      const { offset, prominence } = await engine.run(
        'matchSound',
        { reference: sounds[known] as typeof other, other },
        { ...watch, onProgress },
      );
      if (prominence >= MIN_PROMINENCE) placed.set(index, plus(start, offset));
    }
  }
  const [found = [], lost = []] = [true, false].map((wanted) =>
    recordings.filter((_, index) => placed.has(index) === wanted).map(nameOf),
  );
  if (lost.length > 0)
    throw new UserError(
      `The sound of ${joinWords(lost, 'and')} has nothing in common with that of ${joinWords(found)}.`,
    );
  return recordings.map((_, index) => flicks((placed.get(index) ?? 0) - Math.min(...placed.values())));
}
