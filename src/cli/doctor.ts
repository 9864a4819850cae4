import { accessSync, constants, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf } from '../base/errors.ts';
import { userFolder } from '../base/folders.ts';
import { LocalEngine } from '../engine/local.ts';
import type { Inventory } from '../engine/types.ts';
import { loadPreset, presetNames } from '../render/presets.ts';
import { type Capabilities, chooseGraphics, colourDepthOf, multiplexerOf } from '../terminal/capabilities.ts';
import { askTerminal, Terminal } from '../terminal/terminal.ts';
import { print } from './console.ts';

interface Finding {
  readonly topic: string;
  readonly fact: string;
  /** Present where something could be better. */
  readonly remedy?: string | false | undefined;
}

const DECODERS = ['h264', 'hevc', 'vp9', 'av1', 'mpeg2video', 'prores', 'aac', 'mp3', 'opus', 'ac3', 'flac'];
const FULLER_FFMPEG =
  "install your distribution's full FFmpeg libraries (Debian, Ubuntu: libavcodec-extra; Fedora: RPM Fusion's ffmpeg-libs)";

function pictureFinding(known: Capabilities): Finding {
  const graphics = chooseGraphics('auto', known, process.env);
  const multiplexer = multiplexerOf(process.env);
  if (graphics === 'sixel') {
    const registers = known.sixelRegisters ?? 256;
    const remedy = registers < 256 && 'start xterm with -xrm "XTerm*numColorRegisters: 256"';
    return { topic: 'pictures', fact: `sixel, ${Math.min(registers, 256)} colours`, remedy };
  }
  if (graphics === 'kitty' || graphics === 'iterm') return { topic: 'pictures', fact: `the ${graphics} protocol` };
  const remedy = multiplexer
    ? `run cutty outside ${multiplexer} for sharp pictures`
    : 'for sharp pictures use kitty, foot, WezTerm or xterm -ti vt340';
  return { topic: 'pictures', fact: graphics === 'blocks' ? 'half-blocks' : 'none', remedy };
}

async function terminalFindings(): Promise<Finding[]> {
  if (!Terminal.isAvailable()) {
    return [
      {
        topic: 'terminal',
        fact: 'none',
        remedy: 'the editor needs one (over SSH, use ssh -t); the subcommands do not',
      },
    ];
  }
  const known = await askTerminal();
  const { columns, rows } = process.stdout;
  const depth = colourDepthOf(known, process.env);
  const locale = process.env.LC_ALL || process.env.LC_CTYPE || process.env.LANG || 'unset';
  const keys = known.kittyKeyboard ? 'the kitty keyboard protocol' : 'digits or application keypad; keep NumLock on';
  return [
    {
      topic: 'terminal',
      fact: known.name ?? process.env.TERM ?? 'unknown',
      remedy: !known.answered && 'it did not answer; name its protocol with --graphics',
    },
    {
      topic: 'size',
      fact: `${columns}×${rows}`,
      remedy: (columns < 80 || rows < 24) && 'make the window 80×24 or larger',
    },
    pictureFinding(known),
    {
      topic: 'colours',
      fact: depth === 'true' ? '24-bit' : String(depth),
      remedy:
        depth === 'none'
          ? 'unset NO_COLOR for colour'
          : depth !== 'true' && 'if the terminal has 24-bit colour, set COLORTERM=truecolor',
    },
    {
      topic: 'locale',
      fact: locale,
      remedy: !/utf-?8/i.test(locale) && 'set LANG=C.UTF-8, or tmux and screen will garble the drawing',
    },
    { topic: 'number pad', fact: keys },
  ];
}

function codecFindings({ ffmpeg, vectors, decoders }: Inventory): Finding[] {
  const missing = DECODERS.filter((name) => !decoders.includes(name));
  return [
    { topic: 'engine', fact: `FFmpeg ${ffmpeg}, ${vectors[0]} vector code` },
    { topic: 'decoders', fact: DECODERS.filter((name) => decoders.includes(name)).join(' ') },
    ...(missing.length > 0 ? [{ topic: 'missing', fact: missing.join(' '), remedy: FULLER_FFMPEG }] : []),
  ];
}

function presetFindings({ encoders }: Inventory): Finding[] {
  return presetNames().map((name) => {
    const { video, audio } = loadPreset(name);
    const codecs = [video, audio].flatMap((encoding) => encoding?.codec ?? []);
    const missing = codecs.filter((codec) => !encoders.includes(codec));
    return {
      topic: name,
      fact: codecs.join(' + '),
      remedy: missing.length > 0 && `${missing.join(' and ')} is missing: ${FULLER_FFMPEG}`,
    };
  });
}

function folderFinding(kind: 'cache' | 'state' | 'data'): Finding {
  let existing = userFolder(kind);
  while (!existsSync(existing)) existing = dirname(existing);
  try {
    accessSync(existing, constants.W_OK);
    return { topic: kind, fact: userFolder(kind) };
  } catch {
    return {
      topic: kind,
      fact: userFolder(kind),
      remedy: `it cannot be written; point XDG_${kind.toUpperCase()}_HOME at a folder of yours`,
    };
  }
}

function section(title: string, findings: readonly Finding[]): void {
  const lines = findings.flatMap(({ topic, fact, remedy }) => [
    `  ${remedy ? '!' : '✓'} ${topic.padEnd(14)} ${fact}`,
    ...(remedy ? [`    ${''.padEnd(14)} → ${remedy}`] : []),
  ]);
  print(title, ...lines, '');
}

export async function doctor(): Promise<void> {
  section('Terminal', await terminalFindings());
  try {
    const inventory = await new LocalEngine().run('inventory', null);
    section('Codecs', codecFindings(inventory));
    section('Outputs (presets)', presetFindings(inventory));
  } catch (error) {
    section('Codecs', [{ topic: 'engine', fact: 'not working', remedy: messageOf(error) }]);
    process.exitCode = 1;
  }
  section('Folders', (['cache', 'state', 'data'] as const).map(folderFinding));
}
