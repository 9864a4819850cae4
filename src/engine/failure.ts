import { Cancelled, codeOf, messageOf, UserError } from '../base/errors.ts';

/** An error as it crosses from the addon, or from the process that hosts it. */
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

/** The engine knows files by their full paths; the user knows them from here. */
export function withShortPaths(text: string): string {
  return ` ${text}`.replaceAll(` ${process.cwd()}/`, ' ').slice(1);
}
