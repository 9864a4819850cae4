// Connects the subcommands to the library: flags become its options, and its callbacks print.
import type { CallOptions, RenderedFile } from '../api/types.ts';
import { UsageError } from '../base/errors.ts';
import { capitalised } from '../base/words.ts';
import type { Status } from './console.ts';

/** The flags by the library's names. Commander keeps `--no-audio` as `audio: false`, and the library has `noAudio`. */
export function optionsOfFlags(flags: object, names?: readonly string[]): Record<string, unknown> {
  const entries = Object.entries(flags).map(([name, value]): [string, unknown] =>
    value === false ? [`no${capitalised(name)}`, true] : [name, value],
  );
  return Object.fromEntries(entries.filter(([name]) => names?.includes(name) ?? true));
}

/** A subcommand has its process to itself, so it need not wait for a child to start. */
export function callOptionsOf(status: Status): CallOptions {
  return {
    inProcess: true,
    signal: status.signal,
    onProgress: (progress) => status.show(progress.title, progress),
    onWarning: (warning) => status.warn([warning]),
  };
}

/** The summary of an output, with the details indented below it. */
export function reportLines({ report }: RenderedFile): string[] {
  return report.map((line, index) => (index === 0 ? line : `  ${line}`));
}

export function checkNotTerminal(output: string): void {
  if (output === '-' && process.stdout.isTTY)
    throw new UsageError('Standard output is a terminal; pipe it into a player or a file.');
}
