// One call of the library: its engine, its signal and its callbacks. Nothing here outlives the call.
import { Cancelled, InternalError, UserError } from '../base/errors.ts';
import { withTextDecoding } from '../base/text-encoding.ts';
import { withoutPasswords } from '../base/words.ts';
import { HostedEngine } from '../engine/hosted.ts';
import { LocalEngine } from '../engine/local.ts';
import type { Engine, TaskOptions } from '../engine/types.ts';
import type { Progress as Measured } from '../render/progress.ts';
import { progressMeter } from '../render/progress.ts';
import type { RenderCallbacks } from '../render/render.ts';
import type { CallOptions, Progress } from './types.ts';

const STAGES = {
  Indexing: 'indexing',
  Listening: 'searching',
  Searching: 'searching',
  Aligning: 'searching',
  Drawing: 'rendering',
  Rendering: 'rendering',
  Joining: 'joining',
} as const;

export class Call {
  readonly signal: AbortSignal;
  /** What the first callback to fail has thrown. */
  thrown: { readonly error: unknown } | undefined;
  private readonly controller = new AbortController();

  constructor(
    readonly engine: Engine,
    private readonly options: CallOptions,
  ) {
    this.signal = AbortSignal.any([this.controller.signal, ...(options.signal ? [options.signal] : [])]);
  }

  /** Calls a callback of the caller's. Progress comes from events, where an exception would end the process. */
  notify<Value>(callback: ((value: Value) => void) | undefined, value: Value): void {
    try {
      if (!this.thrown) callback?.(value);
    } catch (error) {
      this.thrown = { error };
      this.controller.abort();
    }
  }

  show(stage: Progress['stage'], title: string, { fraction, detail, fps, secondsLeft }: Measured): void {
    this.notify(this.options.onProgress, { stage, fraction, fps, secondsLeft, title, detail });
  }

  warn(warnings: readonly string[]): void {
    for (const warning of warnings) this.notify(this.options.onWarning, warning);
  }

  watch(title: keyof typeof STAGES): TaskOptions {
    return { signal: this.signal, onProgress: progressMeter((progress) => this.show(STAGES[title], title, progress)) };
  }

  watchRender(): RenderCallbacks {
    return {
      signal: this.signal,
      onProgress: (title, progress) => this.show(STAGES[title], title, progress),
      onWarnings: (warnings) => this.warn(warnings),
    };
  }
}

/** A child keeps the engine's crashes, signal handlers and caches out of the caller's process. */
export function startEngine(inProcess = false): Engine {
  return inProcess ? new LocalEngine() : new HostedEngine({ isInForeground: true });
}

/** Turns whatever `work` throws into the library's one class of error. */
export async function withLibraryErrors<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const failure = error instanceof UserError ? error : new InternalError(error);
    // Callers log messages, and a farm's address may hold a password.
    failure.message = withoutPasswords(failure.message);
    throw failure;
  }
}

/** Runs `work`, and then closes the engine so that the process can exit. */
export async function withCall<T>(
  options: CallOptions,
  work: (call: Call) => Promise<T>,
  engine = startEngine(options.inProcess),
): Promise<T> {
  try {
    const call = new Call(engine, options);
    if (call.signal.aborted) throw new Cancelled();
    // A file may be read more than once.
    const guesses = new Set<string>();
    const onGuess = (guess: string): void => call.warn(guesses.has(guess) || !guesses.add(guess) ? [] : [guess]);
    return await withTextDecoding({ encoding: options.encoding, onGuess }, () => work(call)).finally(() => {
      if (call.thrown) throw call.thrown.error;
    });
  } finally {
    engine.close();
  }
}
