// Keeps one Ink tree mounted on a stream of our own. Left to write to the terminal, Ink would erase the pictures, so its
// frames are read back as cells, and terminal/screen.ts sends only those that change.
import { PassThrough, Writable } from 'node:stream';
import chalk from 'chalk';
import type { Instance } from 'ink';
import { render } from 'ink';
import type { ReactElement } from 'react';
import { parseLine } from '../../terminal/cell-text.ts';
import type { Cell } from '../../terminal/cells.ts';
import { BLANK_CELL } from '../theme.ts';

export class InkOutput {
  private frame = '';
  private instance: Instance | undefined;
  private parsed = new Map<string, readonly Cell[]>();
  private readonly stream: Writable & { columns: number };

  constructor(onFrame: () => void) {
    // The screen reduces the colours to those that the terminal has.
    chalk.level = 3;
    const write = (frame: string, _encoding: string, done: () => void): void => {
      this.frame = frame;
      onFrame();
      done();
    };
    this.stream = Object.assign(new Writable({ decodeStrings: false, write }), { columns: 0 });
  }

  /** Mounts the tree, or gives it new props. */
  show(tree: ReactElement, columns: number): void {
    if (columns !== this.stream.columns) this.parsed.clear();
    this.stream.columns = columns;
    if (this.instance) {
      this.instance.rerender(tree);
      return;
    }
    // In debug mode Ink writes each frame whole, with no cursor movement. Keys are decoded by terminal/input.ts.
    this.instance = render(tree, {
      stdout: this.stream as NodeJS.WriteStream,
      stdin: new PassThrough() as Writable as NodeJS.ReadStream,
      debug: true,
      patchConsole: false,
      exitOnCtrlC: false,
      isScreenReaderEnabled: false,
    });
    // A component that throws ends the tree. As an unhandled rejection it ends the editor, which keeps the work.
    void this.instance.waitUntilExit();
  }

  /** The latest frame. Rows that have not changed keep their cells, which makes comparing them quick. */
  rows(): (readonly Cell[])[] {
    const previous = this.parsed;
    this.parsed = new Map();
    return this.frame.split('\n').map((line) => {
      const cells = this.parsed.get(line) ?? previous.get(line) ?? this.cellsOf(line);
      this.parsed.set(line, cells);
      return cells;
    });
  }

  private cellsOf(line: string): Cell[] {
    const cells = parseLine(line, BLANK_CELL);
    return Array.from({ length: this.stream.columns }, (_, x) => cells[x] ?? BLANK_CELL);
  }
}
