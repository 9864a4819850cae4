import { Cancelled, codeOf, messageOf, UserError } from '../base/errors.ts';

/** An error as plain data, so that it can cross from the addon or from the engine's process. */
export interface SerialisedError {
  readonly code: string | undefined;
  readonly message: string;
}

export function serialiseError(error: unknown): SerialisedError {
  const code = error instanceof Cancelled ? 'cancelled' : error instanceof UserError ? 'failure' : codeOf(error);
  return { code, message: messageOf(error) };
}

export function deserialiseError({ code, message }: SerialisedError): Error {
  if (code === 'cancelled') return new Cancelled();
  if (code !== 'failure') return new Error(message);
  return new UserError(withShortPaths(message));
}

/** Rewrites the absolute paths in an engine message so that they are relative to the working folder. */
export function withShortPaths(text: string): string {
  return ` ${text}`.replaceAll(` ${process.cwd()}/`, ' ').slice(1);
}
