// Shows how far the compiler has come. It reports nothing itself, so its progress is estimated from the time.
import { say } from './shell.js';

const BAR_WIDTH = 24;

/** @param {number} seconds */
export function durationText(seconds) {
  if (seconds < 95) return `${Math.max(5, Math.round(seconds / 5) * 5)} seconds`;
  return `${Math.round(seconds / 30) / 2} minutes`;
}

/**
 * How long some jobs take, if each goes to the first worker that is free.
 * @param {number[]} durations @param {number} workers
 */
export function totalDuration(durations, workers) {
  const ends = Array.from({ length: workers }, () => 0);
  for (const duration of durations) ends[ends.indexOf(Math.min(...ends))] = Math.min(...ends) + duration;
  return Math.max(...ends);
}

/** @template {{ cost: number }} Job */
export class Progress {
  /** The jobs that have not ended, with the times at which they started. @type {Map<Job, number | undefined>} */
  #unfinished;
  #spent = { seconds: 0, cost: 0 };
  #startedAt = performance.now();
  /** @type {NodeJS.Timeout | undefined} */
  #timer;

  /** @param {Job[]} jobs @param {number} workers @param {number} secondsPerCost A first guess at the machine's speed. */
  constructor(jobs, workers, secondsPerCost) {
    this.#unfinished = new Map(jobs.map((job) => [job, undefined]));
    this.count = jobs.length;
    this.workers = workers;
    this.secondsPerCost = secondsPerCost;
    say(`compiling the engine, which will take about ${durationText(this.#secondsLeft())}`);
    // A log gets a line now and then, and a terminal gets one line that is drawn again.
    this.#timer = setInterval(() => this.#show(), process.stderr.isTTY ? 250 : 15_000).unref();
  }

  /** @param {Job} job @param {() => Promise<void>} work */
  async track(job, work) {
    const startedAt = performance.now();
    this.#unfinished.set(job, startedAt);
    await work();
    this.#unfinished.delete(job);
    this.#spent = { seconds: this.#spent.seconds + secondsSince(startedAt), cost: this.#spent.cost + job.cost };
    this.secondsPerCost = this.#spent.seconds / this.#spent.cost;
  }

  /** Removes the bar, and returns the seconds that have passed. */
  end() {
    clearInterval(this.#timer);
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
    return secondsSince(this.#startedAt);
  }

  #secondsLeft() {
    const durations = [...this.#unfinished].map(([{ cost }, startedAt]) => {
      const spent = startedAt === undefined ? 0 : secondsSince(startedAt);
      // A job that is overdue is taken to be nine tenths done.
      return Math.max(cost * this.secondsPerCost - spent, spent / 9);
    });
    return totalDuration(durations, this.workers);
  }

  #show() {
    const [spent, left] = [secondsSince(this.#startedAt), this.#secondsLeft()];
    const fraction = spent / (spent + left);
    const text = `${Math.floor(fraction * 100)}%, about ${durationText(left)} left`;
    if (!process.stderr.isTTY) return say(`compiling: ${text}`);
    const bar = '#'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '.');
    process.stderr.write(`\r${`  [${bar}] ${text}`.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  }
}

/** @param {number} time */
export function secondsSince(time) {
  return (performance.now() - time) / 1000;
}
