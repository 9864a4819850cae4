// Writes files safely: first to a hidden draft beside the target, which is then synced and renamed into place.
import {
  chmodSync,
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { atExit, cancelAtExit } from './at-exit.ts';
import { discardStaleDrafts, draftPathFor } from './draft-names.ts';
import { Cancelled, codeOf, explainSystemError, UserError, withSystemErrors } from './errors.ts';
import { withFileLock } from './file-lock.ts';
import { shortPath } from './folders.ts';
import { fileOf } from './media-name.ts';

export class OutputExists extends UserError {
  constructor(readonly file: string) {
    super(`${file} already exists; add --overwrite to replace it, or choose another name.`, {
      code: 'output-exists',
    });
  }
}

export interface OutputRules {
  readonly overwrite: boolean;
  /** Input files, which are never replaced, even with `overwrite`. */
  readonly inputs: readonly string[];
  /** Called just before the target is replaced. It may throw to prevent that. */
  readonly lastCheck?: () => void;
  /** Set if stale drafts were just removed from the folder. Listing a large folder again for each file is slow. */
  readonly isFolderSwept?: boolean;
}

/** Turns a file-system error from writing `target` into a message for the user. Other errors are returned unchanged. */
export function explainWriteError(target: string, error: unknown): unknown {
  if (error instanceof Cancelled || isPipe(target)) return error;
  const [action, folder] = [`Cannot write ${shortPath(target)}`, dirname(target)];
  if (!existsSync(folder))
    return new UserError(`${action}: the folder ${shortPath(folder)} was removed, moved or unmounted meanwhile.`, {
      cause: error,
    });
  const isOfDraft = error instanceof Error && 'path' in error && /\.parts?(\/|$)/.test(String(error.path));
  if (!isOfDraft) return error;
  return codeOf(error) === 'ENOENT'
    ? new UserError(`${action}: the unfinished file beside it was removed meanwhile.`, { cause: error })
    : explainSystemError(action, error);
}

/** Whether `target` is standard output, a pipe or a device. These are written in place, from start to end. */
export function isPipe(target: string): boolean {
  const status = target === '-' ? undefined : statusOf(target);
  return target === '-' || (status !== undefined && !status.isFile() && !status.isDirectory());
}

function statusOf(path: string): Stats | undefined {
  return existsSync(path) ? statSync(path) : undefined;
}

export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [statusOf(a), statusOf(b)];
  return first !== undefined && first.ino === second?.ino && first.dev === second.dev;
}

export function syncFolder(folder: string): void {
  try {
    const handle = openSync(folder, 'r');
    try {
      fsyncSync(handle);
    } finally {
      closeSync(handle);
    }
  } catch {
    // Some network file systems cannot sync a folder; the file itself is safe.
  }
}

/** A file being written beside its target, which it replaces in one step once it is whole and on the disk. */
export class Draft {
  /** The temporary path to write to, or the target itself if that is a pipe. */
  readonly path: string;
  readonly name: string;
  private readonly target: string;
  private readonly discardAtExit = (): void => this.discard();

  constructor(
    target: string,
    private readonly rules: OutputRules,
  ) {
    this.name = target === '-' ? 'standard output' : shortPath(target);
    this.path = target;
    this.target = target;
    const existing = target === '-' ? undefined : statusOf(target);
    if (existing?.isDirectory()) throw new UserError(`${this.name} is a folder; name a file to write.`);
    if (rules.inputs.some((input) => isSameFile(fileOf(input), target))) {
      throw new UserError(`${this.name} is also an input, and inputs are never replaced; choose another name.`);
    }
    // Pipes and devices are written in place.
    if (isPipe(target)) return;
    if (existing && !rules.overwrite) throw new OutputExists(this.name);
    if (!existsSync(dirname(target))) {
      throw new UserError(`Cannot write ${this.name}: the folder ${shortPath(dirname(target))} does not exist.`);
    }

    this.target = existing ? realpathSync(target) : target;
    if (!rules.isFolderSwept) discardStaleDrafts(this.target);
    this.path = draftPathFor(this.target);
    this.attempt(() => {
      statSync(this.target, { throwIfNoEntry: false });
      closeSync(openSync(this.path, 'wx'));
    });
    atExit(this.discardAtExit);
  }

  write(content: string | Uint8Array): void {
    if (this.path === '-') process.stdout.write(content);
    else this.attempt(() => writeFileSync(this.path, content));
  }

  /** Syncs the draft without blocking. A large file takes a while, and this makes the later `commit` quick. */
  async sync(): Promise<void> {
    if (this.path === this.target) return;
    const file = await open(this.path, 'r');
    try {
      await file.sync();
    } catch (error) {
      this.attempt(() => {
        throw error;
      });
    } finally {
      await file.close();
    }
  }

  commit(): void {
    if (this.path === this.target) return;
    this.attempt(() => {
      const handle = openSync(this.path, 'r');
      try {
        fsyncSync(handle);
      } finally {
        closeSync(handle);
      }
      withFileLock(this.target, () => {
        const existing = statusOf(this.target);
        if (existing && !this.rules.overwrite) throw new OutputExists(this.name);
        this.rules.lastCheck?.();
        if (existing) chmodSync(this.path, existing.mode);
        renameSync(this.path, this.target);
      });
    });
    syncFolder(dirname(this.target));
  }

  /** Removes the draft. It is safe to call this after `commit`. */
  discard(): void {
    cancelAtExit(this.discardAtExit);
    if (this.path !== this.target && existsSync(this.path)) rmSync(this.path, { force: true });
  }

  private attempt(calls: () => void): void {
    withSystemErrors(`Cannot write ${this.name}`, calls);
  }
}

export function writeFileAtomically(target: string, content: string | Uint8Array, rules: OutputRules): void {
  const draft = new Draft(target, rules);
  try {
    draft.write(content);
    draft.commit();
  } finally {
    draft.discard();
  }
}

/** Calls `fill` to write a draft, then commits it. On failure no draft remains, and an older file is unchanged. */
export async function writeThroughDraft<T>(
  target: string,
  rules: OutputRules,
  fill: (draft: Draft) => Promise<T>,
): Promise<T> {
  const draft = new Draft(target, rules);
  try {
    const result = await fill(draft);
    await draft.sync();
    draft.commit();
    return result;
  } catch (error) {
    throw explainWriteError(target, error);
  } finally {
    draft.discard();
  }
}

/** `stem.extension`, or `stem-2.extension` and so on where that is taken. */
export function unusedName(stem: string, extension: string): string {
  let name = `${stem}.${extension}`;
  for (let number = 2; existsSync(name); number++) name = `${stem}-${number}.${extension}`;
  return name;
}
