// A journal's file. It grows by one checksummed line for each change, so after any crash it is whole up to its last
// full line.

import { createHash, randomBytes } from 'node:crypto';
import {
  closeSync,
  fdatasyncSync,
  fstatSync,
  fsyncSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { UserError, withSystemErrors } from '../../base/errors.ts';
import { ensureUserFolder, userFolder } from '../../base/folders.ts';
import { syncFolder } from '../../base/output-file.ts';
import type { JournalEntry } from './records.ts';
import { JOURNAL_VERSION } from './records.ts';

const HEADING = /^cutty journal (\d+)\n/;
const EXTENSION = '.journal';

/** A short name for a key, fit for a file name. */
export function hashOfKey(key: string): string {
  return createHash('sha256').update(key).digest('hex').slice(0, 20);
}

function pathFor(keys: readonly string[]): string {
  const name = [...keys.map(hashOfKey), process.pid, randomBytes(4).toString('hex')].join('-');
  return join(ensureUserFolder('state', 'journals'), name + EXTENSION);
}

/** The journals kept under that key, newest first. */
export function journalsOf(key: string): string[] {
  const folder = join(userFolder('state'), 'journals');
  try {
    return readdirSync(folder)
      .filter((name) => name.endsWith(EXTENSION) && name.includes(hashOfKey(key)))
      .map((name) => ({
        path: join(folder, name),
        at: statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0,
      }))
      .sort((a, b) => b.at - a.at)
      .map(({ path }) => path);
  } catch {
    return [];
  }
}

/** The id of the process that wrote the journal, if that is still a running editor. */
export function writerOf(path: string): number | undefined {
  const pid = Number(basename(path).split('-').at(-2));
  try {
    return pid !== process.pid &&
      /^cutty\n$/.test(readFileSync(`/proc/${pid}/comm`, 'utf8')) &&
      !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'))
      ? pid
      : undefined;
  } catch {
    return undefined;
  }
}

/** The JSON of each line, up to the first that is torn. Returns nothing where the file is no journal. */
export function readJournalLines(path: string): { version: number; lines: string[] } | undefined {
  const bytes = withSystemErrors(`Cannot read ${path}`, () => readFileSync(path));
  const [heading, version] = HEADING.exec(bytes.toString('latin1', 0, 40)) ?? [];
  if (!heading) return undefined;
  if (Number(version) > JOURNAL_VERSION)
    throw new UserError(`${path} holds unsaved work from a newer cutty; upgrade cutty to get it back.`);
  const lines: string[] = [];
  let start = heading.length;
  for (let end = bytes.indexOf('\n', start); end > 0; end = bytes.indexOf('\n', start)) {
    const [, checksum, json = ''] = /^(\d+) (.*)$/s.exec(bytes.toString('utf8', start, end)) ?? [];
    if (Number(checksum) !== crc32(json)) break;
    lines.push(json);
    start = end + 1;
  }
  return { version: Number(version), lines };
}

export class Journal {
  private path: string;
  private readonly handle: number;

  /** The journal, with its first entry, is on the disk when this returns. */
  constructor(keys: readonly string[], first: JournalEntry) {
    this.path = pathFor(keys);
    this.handle = openSync(this.path, 'wx', 0o600);
    try {
      writeFileSync(this.handle, `cutty journal ${JOURNAL_VERSION}\n`);
      this.add(first, false);
      fsyncSync(this.handle);
    } catch (error) {
      this.remove();
      throw error;
    }
    syncFolder(dirname(this.path));
  }

  /** Whether another editor has taken over this journal, which it does by unlinking the file. */
  get isTakenOver(): boolean {
    return fstatSync(this.handle).nlink === 0;
  }

  /** Appends an entry. With `durably`, the entry is on the disk when this returns. After a failure, add no more. */
  add(entry: JournalEntry, durably: boolean): void {
    const json = JSON.stringify(entry);
    writeFileSync(this.handle, `${crc32(json)} ${json}\n`);
    if (durably) fdatasyncSync(this.handle);
  }

  rename(keys: readonly string[]): void {
    const path = pathFor(keys);
    renameSync(this.path, path);
    this.path = path;
    syncFolder(dirname(path));
  }

  remove(): void {
    closeSync(this.handle);
    rmSync(this.path, { force: true });
  }
}
