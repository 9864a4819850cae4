// The errors that users see, and helpers that word system errors for them.

/** What went wrong, for programs to act on. A message may be reworded in any version, but a code keeps its meaning. */
export const ERROR_CODES = [
  /** An argument or an option is wrong. */
  'usage',
  /** The work was stopped on request. */
  'cancelled',
  /** A file or a folder does not exist. */
  'not-found',
  /** The system does not allow a file to be read or written. */
  'permission-denied',
  /** The output exists, and overwriting it was not allowed. */
  'output-exists',
  /** Something else changed a project's file after it was opened. */
  'changed-on-disk',
  /** A file holds no media that can be read. */
  'unreadable-media',
  /** The disk is full, or the quota is used up. */
  'disk-full',
  /** The program that was reading the output has closed its pipe. */
  'broken-pipe',
  /** The machine has no such sound device. */
  'no-sound-device',
  /** The sound device cannot be opened, or has stopped working. */
  'sound-device',
  /** There is not enough memory for the work. */
  'out-of-memory',
  /** A finished segment of a render cannot be read back. */
  'damaged-part',
  /** An encoder or a muxer does not accept one of its options. */
  'rejected-option',
  /** The engine's process ended in the middle of the work. */
  'engine-crashed',
  /** Any other failure. Only the message says more. */
  'failed',
] as const;
export type ErrorCode = (typeof ERROR_CODES)[number];

export interface UserErrorOptions extends ErrorOptions {
  /** By default, the code of the `cause` if that is a `UserError` or a system error, and otherwise 'failed'. */
  readonly code?: ErrorCode | undefined;
}

/** A failure whose message is a sentence for the user: the file, the cause and what to do. */
export class UserError extends Error {
  readonly code: ErrorCode;

  constructor(message: string, options: UserErrorOptions = {}) {
    super(message, options);
    this.code = options.code ?? errorCodeOf(options.cause);
  }
}

/** The command line itself is wrong. */
export class UsageError extends UserError {
  constructor(message: string, options: ErrorOptions = {}) {
    super(message, { ...options, code: 'usage' });
  }
}

export class Cancelled extends UserError {
  constructor() {
    super('Cancelled.', { code: 'cancelled' });
  }
}

/** A fault in cutty, or in a callback, in the one class that the library throws. */
export class InternalError extends UserError {
  constructor(cause: unknown) {
    super(messageOf(cause), { cause });
  }
}

const SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder; check the name',
  EACCES: 'permission denied; check its owner and mode',
  EPERM: 'permission denied; check its owner and mode',
  EISDIR: 'it is a folder, not a file',
  ENOTDIR: 'part of that path is a file, not a folder',
  ENOSPC: 'the disk is full; free some space or choose another place',
  EDQUOT: 'the disk quota is used up; free some space or choose another place',
  EROFS: 'the file system is read-only; choose another place',
  ENAMETOOLONG: 'the name is too long',
  ELOOP: 'its symbolic links go round in a loop',
  EFBIG: 'the file would be larger than is allowed here',
  EIO: 'the device reported an input/output error',
};

const CODES_BY_SYSTEM_CODE: Readonly<Record<string, ErrorCode>> = {
  ENOENT: 'not-found',
  ENOTDIR: 'not-found',
  EACCES: 'permission-denied',
  EPERM: 'permission-denied',
  EROFS: 'permission-denied',
  ENOSPC: 'disk-full',
  EDQUOT: 'disk-full',
  EPIPE: 'broken-pipe',
  ENOMEM: 'out-of-memory',
};

/** The code that describes any error best. */
export function errorCodeOf(error: unknown): ErrorCode {
  return error instanceof UserError ? error.code : (CODES_BY_SYSTEM_CODE[codeOf(error) ?? ''] ?? 'failed');
}

/** The code of an error from the system or from Node, such as ENOENT. A `UserError` has none. */
export function codeOf(error: unknown): string | undefined {
  if (error instanceof UserError) return undefined;
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Turns a system call's error into "`action`: cause.", and leaves any other as it is. */
export function explainSystemError(action: string, error: unknown): unknown {
  const code = codeOf(error);
  if (code === undefined) return error;
  return new UserError(`${action}: ${SYSTEM_CAUSES[code] ?? messageOf(error)}.`, { cause: error });
}

/** Runs file-system calls, turning their errors into "`action`: cause." */
export function withSystemErrors<T>(action: string, calls: () => T): T {
  try {
    return calls();
  } catch (error) {
    throw explainSystemError(action, error);
  }
}

/** Puts the file and the line number in front of a `UserError`'s message. Other errors are returned unchanged. */
export function atLine(file: string, line: number, error: unknown): unknown {
  return error instanceof UserError && !(error instanceof Cancelled)
    ? new UserError(`${file}, line ${line}: ${error.message}`, { cause: error })
    : error;
}
