import { PassThrough, Writable } from 'node:stream';
import chalk from 'chalk';
import { type Instance, render } from 'ink';
import type { ReactElement } from 'react';

/**
 * Ink, rendering into a string. Left to write to the terminal, it clears the screen, and the picture with it. In debug
 * mode it writes each whole frame at once.
 */
export class InkFrames {
  private frame = '';
  private instance: Instance | undefined;
  private readonly stream = Object.assign(
    new Writable({
      decodeStrings: false,
      write: (chunk: string, _encoding, done) => {
        this.frame = chunk;
        done();
      },
    }),
    { columns: 0, rows: 0 },
  );

  constructor() {
    // The screen reduces colours to what the terminal has.
    chalk.level = 3;
  }

  render(element: ReactElement, columns: number, rows: number): string {
    Object.assign(this.stream, { columns, rows });
    if (this.instance) {
      this.instance.rerender(element);
    } else {
      const streams = { stdout: this.stream, stdin: new PassThrough() } as unknown as {
        stdout: NodeJS.WriteStream;
        stdin: NodeJS.ReadStream;
      };
      this.instance = render(element, {
        ...streams,
        debug: true,
        patchConsole: false,
        exitOnCtrlC: false,
        isScreenReaderEnabled: false,
      });
    }
    return this.frame;
  }
}
