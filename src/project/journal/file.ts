// A file that grows by one line for each version of a value, and is whole after any crash up to its last full line.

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
import { explained, UserError } from '../base/errors.ts';
import { madeFolder, userFolder } from '../base/folders.ts';
import { syncFolder } from '../base/output-file.ts';
import { HeapReader, HeapWriter } from './heap.ts';

export const JOURNAL_VERSION = 1;
const HEADING = /^cutty journal (\d+)\n/;
const EXTENSION = '.journal';

export interface Recovered<T> {
  readonly value: T;
  readonly path: string;
  readonly bytes: Buffer;
  readonly known: readonly object[];
}

function tagOf(key: string): string {
  return createHash('sha256').update(key).digest('hex').slice(0, 20);
}

function pathFor(keys: readonly string[]): string {
  const name = [...keys.map(tagOf), process.pid, randomBytes(4).toString('hex')].join('-');
  return join(madeFolder('state', 'journals'), name + EXTENSION);
}

/** The journals kept under that key, newest first. */
export function journalsOf(key: string): string[] {
  const folder = join(userFolder('state'), 'journals');
  try {
    return readdirSync(folder)
      .filter((name) => name.endsWith(EXTENSION) && name.includes(tagOf(key)))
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

/** The process that wrote the journal, if that is still a running editor. */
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

/** Nothing where not even one line is whole. */
export function readJournal<T>(path: string): Recovered<T> | undefined {
  const bytes = explained(`Cannot read ${path}`, () => readFileSync(path));
  const [heading, version] = HEADING.exec(bytes.toString('latin1', 0, 40)) ?? [];
  if (!heading) return undefined;
  if (Number(version) > JOURNAL_VERSION)
    throw new UserError(`${path} holds unsaved work from a newer cutty; upgrade cutty to get it back.`);
  const reader = new HeapReader();
  let value: T | undefined;
  let start = heading.length;
  for (let end = bytes.indexOf('\n', start); end > 0; end = bytes.indexOf('\n', start)) {
    const [, checksum, json = ''] = /^(\d+) (.*)$/s.exec(bytes.toString('utf8', start, end)) ?? [];
    if (Number(checksum) !== crc32(json)) break;
    value = reader.read(JSON.parse(json)) as T;
    start = end + 1;
  }
  return value && { value, path, bytes: bytes.subarray(0, start), known: reader.known };
}

export class Journal<T extends object> {
  private path: string;
  private readonly handle: number;
  private readonly writer: HeapWriter;
  private last: T | undefined;

  /** With `recovered`, it takes the place of that journal. */
  constructor(keys: readonly string[], recovered?: Recovered<T>) {
    this.path = pathFor(keys);
    this.handle = openSync(this.path, 'wx', 0o600);
    this.writer = new HeapWriter(recovered?.known);
    this.last = recovered?.value;
    try {
      writeFileSync(this.handle, recovered?.bytes ?? `cutty journal ${JOURNAL_VERSION}\n`);
      fsyncSync(this.handle);
    } catch (error) {
      this.remove();
      throw error;
    }
    syncFolder(dirname(this.path));
    if (recovered) rmSync(recovered.path, { force: true });
  }

  /** Another editor has taken it over. */
  get taken(): boolean {
    return fstatSync(this.handle).nlink === 0;
  }

  /** With `durably`, it is on the disk when this returns. After a failure, the journal must not be added to. */
  add(value: T, durably: boolean): void {
    const json = JSON.stringify(this.writer.code(value, this.last));
    this.last = value;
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
