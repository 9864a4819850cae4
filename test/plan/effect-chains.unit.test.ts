import { expect, test } from 'vitest';
import { chainsOf } from '../../src/plan/effect-chains.ts';
import { endlessEffect } from '../../src/plan/tiles.ts';
import { EMPTY_PROJECT, emptyTrack, NO_RESOLVED_MEDIA } from '../../src/project/defaults.ts';

test('a shared copy is joined to its own original, and not to another effect of that name', () => {
  const effects = [
    endlessEffect('overlay', 1),
    endlessEffect('overlay', 2),
    { ...endlessEffect('overlay', 2), shared: true },
  ];
  const tracks = effects.map((effect, index) => ({ ...emptyTrack('video', `${index}`), effects: [effect] }));
  const chains = chainsOf({ ...EMPTY_PROJECT, tracks }, NO_RESOLVED_MEDIA);
  const sharers = tracks.map((track) => chains.get(track)[0].sharers.map((sharer) => sharer.track.name));
  expect(sharers).toEqual([[], ['2'], ['1']]);
});
