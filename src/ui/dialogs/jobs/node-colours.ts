import type { QueueStatus } from '../../../jobs/job-queue.ts';
import { THEME } from '../../theme.ts';

const COLOURS = [THEME.success, THEME.accent, THEME.marked, THEME.label, '#5fd7d7', '#ff9e64'];

/** Each worker has a colour, which its segments share. The first node is this machine, which has the first colour too. */
export function nodeColourOf({ nodes }: QueueStatus, name: string | undefined): string {
  const worker = nodes.slice(1).findIndex((node) => node.name === name);
  return COLOURS[Math.max(0, worker) % COLOURS.length] ?? THEME.accent;
}
