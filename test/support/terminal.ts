// The built program on a pty, with a real terminal emulator at the other end.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import xterm from '@xterm/headless';
import { spawn } from 'node-pty';
import { onTestFinished } from 'vitest';
import { freshFolder, PROGRAM, scratch } from './files.ts';
import { readBars } from './numbered.ts';

const PATIENCE_MS = Number(process.env.CUTTY_TEST_PATIENCE_MS ?? 30_000);

/** What the emulator is made to answer, beyond what it does itself. */
export const POSES = {
  plain: {},
  sixel: { attributes: '\x1b[6;16;8t\x1b[?1;0;256S\x1b[?62;4;22c' },
  kitty: { attributes: '\x1b_Gi=31;OK\x1b\\\x1b[?0u\x1b[6;16;8t\x1b[?62c' },
  localKitty: { attributes: '\x1b_Gi=31;OK\x1b\\\x1b_Gi=32;OK\x1b\\\x1b[6;16;8t\x1b[?62c' },
  iterm: { attributes: '\x1bP>|iTerm2 3.5\x1b\\\x1b[6;16;8t\x1b[?62;4c' },
  mute: { attributes: '' },
};

export function pause(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** The environment of a user with those lines in their settings. */
export function withSettings(...lines) {
  const folder = freshFolder();
  mkdirSync(join(folder, 'cutty'));
  writeFileSync(join(folder, 'cutty/settings'), lines.join('\n'));
  return { XDG_CONFIG_HOME: folder };
}

export function launch(args, options = {}) {
  const {
    name = 'xterm-256color',
    columns = 100,
    rows = 30,
    pose = POSES.plain,
    env = {},
    cwd = scratch(),
    command = [process.execPath, PROGRAM],
    bytesPerSecond,
    splitRepliesMs,
  } = options;
  const emulator = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true, logLevel: 'off' });
  const child = spawn(command[0], [...command.slice(1), ...args], {
    name,
    cols: columns,
    rows,
    cwd,
    env: { ...process.env, COLORTERM: 'truecolor', ...env },
  });
  let exit;
  let sending = Promise.resolve();
  const write = (text) => exit || child.write(text);
  /** As on a real link, nothing overtakes a reply that is held up after its first byte. */
  const send = (text, delayMs) => {
    if (!splitRepliesMs) return void write(text);
    sending = sending.then(async () => {
      write(delayMs ? text.slice(0, 1) : text);
      if (!delayMs) return;
      await pause(delayMs);
      write(text.slice(1));
    });
  };
  const lineAt = (y) => emulator.buffer.active.getLine(emulator.buffer.active.baseY + y);

  const session = {
    pid: child.pid,
    emulator,
    /** All bytes that the program wrote. */
    output: '',
    /** Bytes on a slow link that have not arrived yet, and the most there have been. */
    backlog: 0,
    mostBacklog: 0,
    type: (keys) => send(keys),
    lines: () => Array.from({ length: emulator.rows }, (_, y) => lineAt(y).translateToString(true)),
    text: () => session.lines().join('\n'),
    cell: (x, y) => lineAt(y).getCell(x),
    resize(width, height) {
      emulator.resize(width, height);
      child.resize(width, height);
    },
    hangUp: () => child.destroy(),
    async until(condition, what = String(condition)) {
      const deadline = Date.now() + PATIENCE_MS;
      while (!condition()) {
        if (Date.now() > Math.min(deadline, (exit?.at ?? Infinity) + 2000))
          throw new Error(`Gave up waiting for ${what}. The screen:\n${session.text()}`);
        await new Promise((resolve) => setTimeout(resolve, 10));
      }
    },
    sees: (wanted) =>
      session.until(
        () => (wanted instanceof RegExp ? wanted.test(session.text()) : session.text().includes(wanted)),
        wanted,
      ),
    /** Types, then waits for the screen to show something. */
    press(keys, wanted) {
      session.type(keys);
      return session.sees(wanted);
    },
    async exited() {
      await session.until(() => exit !== undefined, 'the exit');
      await new Promise((resolve) => emulator.write('', resolve));
      return exit.exitCode;
    },
    frame: () => Number(/ frame (\d+) /.exec(session.text())?.[1]),
    /** The number shown by a half-block picture of a numbered clip. */
    pictureNumber(monitor = 0) {
      const panelBottom = session.lines().findIndex((line) => line.startsWith('╰'));
      const [left, right] = ['╭', '╮'].map((corner) => [...session.lines()[1].matchAll(corner)][monitor]?.index);
      const isPicture = (x, y) => session.cell(x, y).getBgColor() !== session.cell(0, y).getBgColor();
      const cells = [];
      for (let y = 2; y < panelBottom; y++)
        for (let x = left + 1; x < right; x++) if (isPicture(x, y)) cells.push({ x, y });
      if (cells.length === 0) return undefined;
      const [first, last] = [cells[0], cells.at(-1)];
      return readBars((x, y) => {
        const cell = session.cell(
          first.x + Math.floor(x * (last.x + 1 - first.x)),
          first.y + Math.floor(y * (last.y + 1 - first.y)),
        );
        return (cell.getChars() === '█' ? cell.getFgColor() : cell.getBgColor()) & 255;
      });
    },
  };

  if (pose.attributes !== undefined) {
    emulator.parser.registerCsiHandler({ final: 'c' }, () => {
      send(pose.attributes, splitRepliesMs);
      return true;
    });
  }
  emulator.onData((reply) => send(reply, splitRepliesMs));
  let freeAt = 0;
  let arriving = Promise.resolve();
  const arrive = (data) => {
    session.output += data;
    emulator.write(data);
  };
  child.onData((data) => {
    if (!bytesPerSecond) return arrive(data);
    session.backlog += data.length;
    session.mostBacklog = Math.max(session.mostBacklog, session.backlog);
    freeAt = Math.max(freeAt, Date.now()) + (1000 * data.length) / bytesPerSecond;
    const dueAt = freeAt;
    arriving = arriving.then(async () => {
      if (dueAt > Date.now()) await pause(dueAt - Date.now());
      session.backlog -= data.length;
      arrive(data);
    });
  });
  child.onExit((result) => {
    exit = { ...result, at: Date.now() };
  });
  onTestFinished(() => {
    if (!exit) child.kill('SIGKILL');
    exit ??= { at: Date.now() };
  });
  return session;
}

export async function openEditor(args, options = {}) {
  const session = launch(args, options);
  await session.until(
    () => session.text().includes(' Program ') && session.lines().at(-1).trim() !== '',
    'the first screen',
  );
  return session;
}
