// Finds out what the terminal can do by querying it, since over SSH the environment says little.
import type { Size } from '../project/types.ts';
import { multiplexerOf } from './multiplexer.ts';
import { writeSharedMemory } from './shared-memory.ts';
import type { PaneInfo } from './tmux.ts';
import { wrapPassthrough } from './tmux.ts';

export const GRAPHICS = ['kitty', 'sixel', 'iterm', 'blocks', 'none'] as const;
export type Graphics = (typeof GRAPHICS)[number];
export type GraphicsChoice = Graphics | 'auto';

export type ColourDepth = 'none' | 16 | 256 | 'true';

export interface Capabilities {
  /** The last query has been answered, so no more replies will come. */
  readonly answered: boolean;
  readonly name?: string;
  readonly kittyGraphics?: boolean;
  /** The terminal can read our shared memory, so it runs on this machine. */
  readonly kittyMemory?: boolean;
  readonly kittyKeyboard?: boolean;
  readonly sixel?: boolean;
  /** tmux claims sixel whatever its outer terminal can draw, and that terminal could not be queried. */
  readonly sixelUnconfirmed?: boolean;
  /** Pictures are either drawn by tmux or passed through it. */
  readonly inTmux?: boolean;
  readonly sixelRegisters?: number;
  readonly sixelLimit?: Size;
  readonly cell?: Size | undefined;
  /** The size of the whole grid of cells, in pixels. */
  readonly textArea?: Size | undefined;
  readonly trueColour?: boolean;
  readonly lightBackground?: boolean;
}

const KITTY_QUERY_ID = 31;

const MEMORY_QUERY_ID = 32;

function kittyQuery(id: number, medium: string, payload: string): string {
  return `\x1b_Gi=${id},s=1,v=1,a=q,t=${medium},f=24;${payload}\x1b\\`;
}

/** Queries for the pixel size of a cell and of the text area. A terminal may answer one, both or neither. */
export const SIZE_QUERIES = '\x1b[16t\x1b[14t';

/**
 * The queries to send at start. Every terminal answers the last one (device attributes), so that reply ends the wait.
 * With `passthrough`, the graphics queries go through tmux to the outer terminal.
 */
export function queriesFor(env: NodeJS.ProcessEnv, passthrough: boolean): string {
  const identify = '\x1b[c';
  if (env.TERM === 'linux') return identify;
  const multiplexer = multiplexerOf(env);
  const graphicsQueries = `\x1b[>0q${SIZE_QUERIES}\x1b[?1;1;0S\x1b[?2;1;0S`;
  const general = `${env.NO_COLOR || multiplexer === 'screen' ? '' : '\x1b]11;?\x1b\\'}\x1b[?u`;
  const kitty = kittyQuery(KITTY_QUERY_ID, 'd', 'AAAA');
  if (passthrough) return general + wrapPassthrough(kitty + graphicsQueries + identify);
  // A multiplexer would take the kitty query for a window title.
  if (multiplexer) return general + graphicsQueries + identify;
  const memory = env.SSH_CONNECTION ? undefined : writeSharedMemory(new Uint8Array(3));
  const colour = env.NO_COLOR ? '' : '\x1b[38;2;1;2;3m\x1bP$qm\x1b\\\x1b[m';
  return (
    kitty +
    (memory ? kittyQuery(MEMORY_QUERY_ID, 's', btoa(memory)) : '') +
    colour +
    general +
    graphicsQueries +
    identify
  );
}

function parseReply(reply: string): Partial<Capabilities> {
  const numbers = (reply.match(/\d+/g) ?? []).map(Number);
  const [first, second = 0, third = 0, fourth = 0] = numbers;
  if (/^\[\?[\d;]*c$/.test(reply)) return { answered: true, sixel: numbers.slice(1).includes(4) };
  if (/^\[\?\d+u$/.test(reply)) return { kittyKeyboard: true };
  if (reply === `_Gi=${KITTY_QUERY_ID};OK`) return { kittyGraphics: true };
  if (reply === `_Gi=${MEMORY_QUERY_ID};OK`) return { kittyMemory: true };
  const background = /^]11;rgba?:(\w)\w*\/(\w)\w*\/(\w)/.exec(reply)?.slice(1);
  if (background)
    return { lightBackground: background.reduce((sum, digit) => sum + Number.parseInt(digit, 16), 0) > 24 };
  if (reply.startsWith('P>|')) return { name: reply.slice(3) };
  if (/^P[01]\$r.*2[:;]+1[:;]2[:;]3m$/.test(reply)) return { trueColour: true };
  if (reply.endsWith('t') && first === 6 && second > 0 && third > 0) return { cell: { width: third, height: second } };
  if (reply.endsWith('t') && first === 4 && second > 0 && third > 0)
    return { textArea: { width: third, height: second } };
  if (!reply.endsWith('S') || second !== 0 || third < 2) return {};
  if (first === 1) return { sixelRegisters: third };
  return first === 2 && fourth > 0 ? { sixelLimit: { width: third, height: fourth } } : {};
}

export function withReply(capabilities: Capabilities, reply: string): Capabilities {
  return { ...capabilities, ...parseReply(reply) };
}

/**
 * Drops the sixel support that tmux claims without knowing its outer terminal. `queriedPastTmux` is set if the queries
 * were passed through the tmux that cutty runs in.
 */
export function withTmuxCorrections(
  reported: Capabilities,
  env: NodeJS.ProcessEnv,
  pane: PaneInfo | undefined,
  queriedPastTmux: boolean,
): Capabilities {
  const isInPane = multiplexerOf(env) === 'tmux';
  const isFromTmux = reported.name?.startsWith('tmux') || (isInPane && !queriedPastTmux);
  if (!isFromTmux) return { ...reported, inTmux: isInPane };
  const isRefuted = reported.sixel && (queriedPastTmux || !pane?.drawsSixel);
  return { ...reported, inTmux: true, ...(isRefuted && { sixel: false, sixelUnconfirmed: !pane || pane.isNested }) };
}

export function colourDepthOf(capabilities: Capabilities, env: NodeJS.ProcessEnv): ColourDepth {
  if (env.NO_COLOR || env.TERM === 'dumb') return 'none';
  // tmux takes true colour and reduces it for its own terminal.
  const inTmux = multiplexerOf(env) === 'tmux' || capabilities.name?.startsWith('tmux');
  if (capabilities.trueColour || capabilities.kittyGraphics || inTmux || /truecolor|24bit/.test(env.COLORTERM ?? ''))
    return 'true';
  return /256|^xterm/.test(env.TERM ?? '') ? 256 : 16;
}

export function chooseGraphics(choice: GraphicsChoice, capabilities: Capabilities, env: NodeJS.ProcessEnv): Graphics {
  if (choice !== 'auto') return choice;
  if (
    capabilities.name?.startsWith('iTerm2') ||
    (env.LC_TERMINAL === 'iTerm2' && !capabilities.name && !multiplexerOf(env))
  )
    return 'iterm';
  if (capabilities.kittyGraphics) return 'kitty';
  if (capabilities.sixel) return 'sixel';
  return colourDepthOf(capabilities, env) === 'none' ? 'none' : 'blocks';
}

export interface CellSize extends Size {
  /** Set if the size is a guess. Tiles positioned by a guessed size might not line up. */
  readonly guessed?: boolean;
}

/** A window's size in cells, and its size in pixels as the kernel reports it. */
export interface WindowSize extends Size {
  readonly pixels: Size | undefined;
}

/**
 * The pixel size of a cell. The terminal's own answer is preferred, then the kernel's window size (which an SSH client
 * or a multiplexer may invent), then a guess.
 */
export function cellSizeOf(capabilities: Capabilities, window: WindowSize, graphics: Graphics): CellSize {
  const divided = (size: Size | undefined): Size | undefined =>
    size && { width: Math.floor(size.width / window.width), height: Math.floor(size.height / window.height) };
  const plausible = (cell: Size | undefined): boolean =>
    cell !== undefined && cell.width >= 4 && cell.height >= 1.3 * cell.width && cell.height <= 3 * cell.width;
  // Some SSH clients claim 640×480 whatever their size.
  const measured = window.pixels?.width === 640 && window.pixels.height === 480 ? undefined : divided(window.pixels);
  // Half-blocks need only the usual proportions; pixels must stay inside their box with the smallest usual font.
  const guess = graphics === 'blocks' ? { width: 8, height: 16 } : { width: 6, height: 13 };
  return (
    [capabilities.cell, divided(capabilities.textArea), measured].find(plausible) ?? {
      ...([divided(capabilities.sixelLimit)].find(plausible) ?? guess),
      guessed: true,
    }
  );
}
