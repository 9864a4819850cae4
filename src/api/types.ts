// The public types that several of the library's functions share. Every time in a result is in seconds.
import type { UserError } from '../base/errors.ts';
import type { OutputFacts } from '../render/output-facts.ts';
import type { ProjectDescription } from './project-description.ts';

export interface Progress {
  /** The step that is under way. Each step has a `fraction` of its own. */
  readonly stage: 'indexing' | 'searching' | 'rendering' | 'joining';
  /** How much of the step is done, from 0 to 1. */
  readonly fraction: number;
  /** The frames rendered in a second, once that is known. */
  readonly fps?: number | undefined;
  /** An estimate for the rest of the step, once that is known. */
  readonly secondsLeft?: number | undefined;
  /** A name for the step, to show to people. */
  readonly title: string;
  /** Text to show beside the title, such as "112 fps, 3.7×, 0:41 left". It may be empty. */
  readonly detail: string;
}

/** The options that every call takes. If a callback throws, the work stops and the call fails. */
export interface CallOptions {
  /** Stops the work. The call then fails with the code `cancelled`, and leaves no unfinished output. */
  readonly signal?: AbortSignal | undefined;
  /** Called many times while the work goes on. */
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** Called with a sentence about anything doubtful that does not stop the work. */
  readonly onWarning?: ((warning: string) => void) | undefined;
  /** The encoding of text files that are not Unicode, such as `windows-1250`. By default, it is guessed. */
  readonly encoding?: string | undefined;
  /**
   * Runs the engine in this process instead of a child. That starts a little sooner, and suits a short script. But a
   * crash then ends this process, and the engine's memory and files are freed only by garbage collection.
   */
  readonly inProcess?: boolean | undefined;
}

/** How the input files are read. */
export interface ReadingOptions {
  /** The frame rate of an EDL or of numbered images, such as 25 or `30000/1001`. */
  readonly rate?: number | string | undefined;
  /** The number of a DVD's title. By default, the longest is read. */
  readonly title?: number | undefined;
  /** The number of a transport stream's program. By default, the first with a picture is read. */
  readonly program?: number | undefined;
  /** The only sound stream to read, by its number from 1 or its language; or `none`. */
  readonly audioStream?: number | string | undefined;
  /** The only subtitle stream to read, by its number from 1 or its language; or `none`. */
  readonly subtitleStream?: number | string | undefined;
  /** The layout of a file with no header, such as `s16le:48000:2` or `yuv420p:1920x1080:25`. */
  readonly raw?: string | undefined;
}

/** A range in seconds, which includes its start and excludes its end. */
export interface SecondsRange {
  readonly start: number;
  readonly end: number;
  /** The name that a list of ranges gave it. */
  readonly name?: string | undefined;
}

export interface RenderedFile extends OutputFacts {
  readonly output: string;
  /** The same as `duration`, `frames`, `bytes` and `streams`, and any notices, as lines to show to people. */
  readonly report: readonly string[];
  readonly duration: number;
}

export interface RenderResult {
  /** The files that were written. There are several with `split`, and none yet with `detach`. */
  readonly outputs: readonly RenderedFile[];
  /** The ids of the jobs that `detach` or `farm` started, as `cutty jobs` shows them. */
  readonly jobs: readonly string[];
}

export interface TrimmedFile extends RenderedFile {
  readonly inputs: readonly string[];
  /** The ranges that were asked for, as times of the inputs laid end to end. */
  readonly asked: readonly SecondsRange[];
  /** The ranges that were kept. They are wider than those asked for if the mode `copy` had to move a cut. */
  readonly kept: readonly SecondsRange[];
}

export interface TrimFailure {
  readonly input: string;
  readonly error: UserError;
}

export interface TrimResult {
  readonly outputs: readonly TrimmedFile[];
  /** With `each`, the inputs that could not be trimmed. Without it, any failure fails the call. */
  readonly failures: readonly TrimFailure[];
}

/** The signal and the callbacks serve the opening, and every later `run` and `save`. */
export interface ProjectOptions extends Pick<ReadingOptions, 'rate'>, CallOptions {
  /** Called with what each command says that it has done, such as "Saved talk.cutty". */
  readonly onMessage?: ((message: string) => void) | undefined;
}

/** An open project. It holds nothing between calls, so it need not be closed. Calls on it run in their order. */
export interface Project {
  /** The path that `save` writes to. A project that was read from another editor's file has none until it is saved. */
  readonly file: string | undefined;
  /** Whether there are changes that are not saved. */
  readonly isUnsaved: boolean;
  /**
   * Runs editor commands in order, and returns the lines that they print. If one fails, the rest are not run, and the
   * earlier ones stay done.
   */
  run(...commands: readonly string[]): Promise<string[]>;
  /** Saves the project, under a new name if one is given. Another file is replaced only with `overwrite`. */
  save(file?: string, options?: { readonly overwrite?: boolean | undefined }): Promise<void>;
  /** The project's tracks, clips and labels as they are now. */
  describe(): ProjectDescription;
}
