// The engine's errors, and how they cross from the addon and from the engine's process.
import { Cancelled, ERROR_CODES, type ErrorCode, messageOf, UserError } from '../base/errors.ts';

/** A failure that the engine reports. */
export class EngineError extends UserError {
  /** `subject` is the path of a damaged part or the name of a rejected option, and empty for other codes. */
  constructor(
    code: ErrorCode,
    message: string,
    readonly subject: string,
  ) {
    super(message, { code });
  }
}

/** The engine cannot read a request, which is a mistake in its caller. */
export class BadRequest extends Error {
  readonly code = 'bad-request';

  /** `subject` is the path of the field at fault, such as `render.video[0].encoding.codec`. */
  constructor(
    message: string,
    readonly subject: string,
  ) {
    super(message);
  }
}

/** An error as plain data. The addon's errors have the same fields. */
export interface SerialisedError {
  /** A 'defect' is any other mistake in cutty itself than a bad request. */
  readonly code: ErrorCode | 'bad-request' | 'defect';
  readonly message: string;
  readonly subject: string;
}

export function serialiseError(error: unknown): SerialisedError {
  const { code, subject }: { code?: unknown; subject?: unknown } = Object(error);
  return {
    code: code === 'bad-request' ? code : (ERROR_CODES.find((known) => known === code) ?? 'defect'),
    message: messageOf(error),
    subject: typeof subject === 'string' ? subject : '',
  };
}

export function deserialiseError({ code, message, subject }: SerialisedError): Error {
  if (code === 'cancelled') return new Cancelled();
  if (code === 'bad-request') return new BadRequest(message, subject);
  if (code === 'defect') return new Error(message);
  return new EngineError(code, withShortPaths(message), subject);
}

/** What the engine blames for `error`, or undefined if it is not an engine's error with that code. */
export function subjectOf(error: unknown, code: ErrorCode): string | undefined {
  return error instanceof EngineError && error.code === code ? error.subject : undefined;
}

/** Rewrites the absolute paths in an engine message so that they are relative to the working folder. */
export function withShortPaths(text: string): string {
  return ` ${text}`.replaceAll(` ${process.cwd()}/`, ' ').slice(1);
}
