import { CUTTY, MPV } from './programs.ts';
import { compared, inTurn, type Row } from './row.ts';
import { SixelTerminal, sixelsIn } from './sixel-terminal.ts';

async function secondsToPicture(command: readonly string[]): Promise<number> {
  const launched = performance.now();
  const terminal = new SixelTerminal(command, 120, 38);
  await terminal.until((output) => sixelsIn(output).length > 0);
  const seconds = (performance.now() - launched) / 1000;
  await terminal.close();
  return seconds;
}

export const startRow: Row = async ({ sources, runs }) => {
  const clip = sources.clip('a');
  const [ours, theirs] = await inTurn(
    runs,
    () => secondsToPicture([...CUTTY, clip]),
    () => secondsToPicture([...MPV, '--vo=sixel', '--vo-sixel-width=640', '--vo-sixel-height=360', clip]),
  );
  return [compared('launch to first picture (mpv)', 's', ours, theirs, 2.5)];
};
