// The errors that users see, and helpers that word system errors for them.

/** A failure whose message is a sentence for the user: the file, the cause and what to do. */
export class UserError extends Error {}

/** The command line itself is wrong. */
export class UsageError extends UserError {}

export class Cancelled extends UserError {
  constructor() {
    super('Cancelled.');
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

export function codeOf(error: unknown): string | undefined {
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
