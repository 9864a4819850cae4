// Removes unfinished files if the process exits in the middle of writing them.

const pending = new Set<() => void>();

function runPending(): void {
  for (const cleanUp of [...pending]) cleanUp();
}

/**
 * Calls `cleanUp` if the process exits before `cancelAtExit` is called for it. All callers share one listener, since
 * Node prints a warning when there are more than ten, and there is none while nothing is pending.
 */
export function atExit(cleanUp: () => void): void {
  if (pending.size === 0) process.on('exit', runPending);
  pending.add(cleanUp);
}

export function cancelAtExit(cleanUp: () => void): void {
  if (pending.delete(cleanUp) && pending.size === 0) process.off('exit', runPending);
}
