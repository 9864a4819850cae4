import { spawn } from 'node-pty';

const ANSWERS = '\x1b[6;16;8t\x1b[?1;0;256S\x1b[?62;4;22c';
const ASK_RECEIPT = '\x1b[5n';
const PATIENCE_MS = 60_000;

/** A program on a pty that claims to draw sixel, and draws nothing: only the program's own time is measured. */
export class SixelTerminal {
  /** Since the last key. */
  output = '';
  private readonly child;
  private readonly exited: Promise<void>;
  private check = (): void => {};

  constructor([program = '', ...args]: readonly string[], cols: number, rows: number) {
    this.child = spawn(program, args, {
      name: 'xterm-256color',
      cols,
      rows,
      env: { ...process.env, COLORTERM: 'truecolor' },
    });
    this.exited = new Promise((resolve) => this.child.onExit(() => resolve()));
    // A request may be divided between two reads.
    let unfinished = '';
    this.child.onData((data) => {
      this.output += data;
      if (data.includes('\x1b[c')) this.child.write(ANSWERS);
      const heard = unfinished + data;
      unfinished = heard.slice(1 - ASK_RECEIPT.length);
      this.child.write('\x1b[0n'.repeat(heard.split(ASK_RECEIPT).length - 1));
      this.check();
    });
  }

  get pid(): number {
    return this.child.pid;
  }

  type(keys: string): void {
    this.output = '';
    this.child.write(keys);
  }

  until(seen: (output: string) => boolean): Promise<void> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(
        () => reject(new Error(`Gave up waiting after: ${JSON.stringify(this.output.slice(-300))}`)),
        PATIENCE_MS,
      );
      this.check = () => {
        if (!seen(this.output)) return;
        clearTimeout(timer);
        this.check = () => {};
        resolve();
      };
      this.check();
    });
  }

  close(): Promise<void> {
    this.child.kill('SIGKILL');
    return this.exited;
  }
}

/** What lies between the introducer and the terminator of each whole sixel image. */
export function sixelsIn(output: string): string[] {
  return output
    .split('\x1bP')
    .slice(1)
    .flatMap((piece) => {
      const [introducer] = /^[\d;]*q/.exec(piece) ?? [];
      const end = piece.indexOf('\x1b\\');
      return introducer && end > 0 ? [piece.slice(introducer.length, end)] : [];
    });
}
