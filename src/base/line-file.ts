// A list file that people may also edit by hand: a version line, then one entry of words on each line. A change
// rewrites only its own lines, so comments survive.
import { existsSync } from 'node:fs';
import type { Word } from './command-line.ts';
import { splitComment, splitWords } from './command-line.ts';
import { atLine, UsageError, UserError } from './errors.ts';
import { withFileLock } from './file-lock.ts';
import { ensureUserFolder, shortPath, userFolder } from './folders.ts';
import { meaningfulLines, readText } from './input-file.ts';
import { writeFileAtomically } from './output-file.ts';
import { limitOfLines } from './text-limits.ts';

export const LINE_FILE_LIMITS = limitOfLines(100_000);

export interface Entry {
  readonly line: number;
  readonly text: string;
  readonly words: readonly Word[];
}

export class LineFile {
  constructor(
    readonly path: string,
    private readonly version: number,
  ) {}

  entries(): Entry[] {
    return meaningfulLines(this.text()).flatMap(({ number: line, text }) => {
      // An unclosed quote runs to the end of its line, so it cannot spoil the lines after it.
      const words = splitWords(splitComment(text).command, true).filter((word) => word.literal || word.text !== '');
      const [first, second, third] = words.map((word) => word.text);
      if (first?.toLowerCase() !== 'version' || third !== undefined) return [{ line, text, words }];
      if (Number(second) > this.version)
        throw new UserError(`${shortPath(this.path)} is from a newer cutty (version ${second}).`);
      return [];
    });
  }

  /** Runs `read`, and adds this file's name and the entry's line number to any error that it throws. */
  atLine<T>({ line }: Entry, read: () => T): T {
    try {
      return read();
    } catch (error) {
      throw atLine(shortPath(this.path), line, error);
    }
  }

  /** Replaces the line of `old` by `text`. Without `old` the line is appended; without `text` it is removed. */
  replace(old: Entry | undefined, text: string | undefined): void {
    if (text !== undefined && /[\n\r]/.test(text))
      throw new UsageError(`A line break cannot be kept in ${shortPath(this.path)}.`);
    this.rewrite((lines) =>
      lines.splice(old ? this.indexOf(old) : lines.length, 1, ...(text === undefined ? [] : [text])),
    );
  }

  /** Moves `entry` to the line of `other`, which shifts by one. */
  move(entry: Entry, other: Entry): void {
    this.rewrite((lines) => lines.splice(this.indexOf(other), 0, ...lines.splice(this.indexOf(entry), 1)));
  }

  /** Another process may have added or removed lines since the entry was read. */
  private indexOf(entry: Entry): number {
    const alike = this.entries().filter(({ text }) => text === entry.text);
    const found = alike.find(({ line }) => line === entry.line) ?? alike[0];
    if (!found) throw new UserError(`${shortPath(this.path)} was changed by something else just now; try again.`);
    return found.line - 1;
  }

  private text(): string {
    return (existsSync(this.path) && readText(this.path, LINE_FILE_LIMITS).trimEnd()) || `version ${this.version}`;
  }

  private rewrite(change: (lines: string[]) => void): void {
    if (this.path.startsWith(userFolder('config'))) ensureUserFolder('config');
    withFileLock(this.path, () => {
      const lines = this.text().split('\n');
      change(lines);
      writeFileAtomically(this.path, `${lines.join('\n')}\n`, { overwrite: true, inputs: [] });
    });
  }
}
