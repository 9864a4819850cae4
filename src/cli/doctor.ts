import { accessSync, constants, existsSync, readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf } from '../base/errors.ts';
import { userFolder } from '../base/folders.ts';
import { OPTIONAL_PROGRAMS, pathOfProgram } from '../base/programs.ts';
import { readPreferences } from '../editor/persistence/settings-file.ts';
import { STREAM_EXAMPLE } from '../editor/remote/protocol.ts';
import { LocalEngine } from '../engine/local.ts';
import type { Engine, EngineInfo } from '../engine/types.ts';
import { DECODERS } from '../engine/types.ts';
import { planOf } from '../plan/plan.ts';
import { EMPTY_PROJECT, NO_RESOLVED_MEDIA } from '../project/defaults.ts';
import { loadPreset, presetNames } from '../render/presets/presets.ts';
import { type Capabilities, chooseGraphics, colourDepthOf } from '../terminal/capabilities.ts';
import { multiplexerOf, pictureAdvice } from '../terminal/multiplexer.ts';
import { askTerminal, Terminal } from '../terminal/terminal.ts';
import type { PaneInfo } from '../terminal/tmux.ts';
import { momentAt, ZERO } from '../time/flicks.ts';
import { print } from './console.ts';

interface Finding {
  readonly topic: string;
  readonly fact: string;
  /** Advice, if something could be better. */
  readonly remedy?: string | false | undefined;
}

const COMMON_CODECS = ['h264', 'hevc', 'vp9', 'av1', 'mpeg2video', 'prores', 'aac', 'mp3', 'opus', 'ac3', 'flac'];
const INSTALL_FULL_FFMPEG =
  "install your distribution's full FFmpeg libraries (Debian, Ubuntu: libavcodec-extra; Fedora: RPM Fusion's ffmpeg-libs)";

function pictureFinding(known: Capabilities, pane: PaneInfo | undefined): Finding {
  const graphics = chooseGraphics('auto', known, process.env);

  if (graphics === 'sixel') {
    const registers = known.sixelRegisters ?? 256;
    const remedy = registers < 256 && 'start xterm with -xrm "XTerm*numColorRegisters: 256"';
    return { topic: 'pictures', fact: `sixel, ${Math.min(registers, 256)} colours`, remedy };
  }
  if (graphics === 'kitty' || graphics === 'iterm') return { topic: 'pictures', fact: `the ${graphics} protocol` };
  const remedy = pictureAdvice(multiplexerOf(process.env), pane, known);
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
  const { capabilities: known, pane } = await askTerminal();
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
    pictureFinding(known, pane),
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

function codecFindings({ ffmpeg, vectors, decoders }: EngineInfo): Finding[] {
  const missing = COMMON_CODECS.filter((name) => !decoders.includes(name));
  return [
    { topic: 'engine', fact: `FFmpeg ${ffmpeg}, ${vectors[0]} vector code` },
    { topic: 'decoders', fact: COMMON_CODECS.filter((name) => decoders.includes(name)).join(' ') },
    ...(missing.length > 0 ? [{ topic: 'missing', fact: missing.join(' '), remedy: INSTALL_FULL_FFMPEG }] : []),
  ];
}

function presetFindings({ encoders }: EngineInfo): Finding[] {
  const names = presetNames();
  const problems = names.flatMap((name): Finding[] => {
    try {
      const { video, audio } = loadPreset(name);
      const missing = [video, audio]
        .flatMap((coding) => coding?.codec ?? [])
        .filter((codec) => !encoders.includes(codec));
      return missing.length > 0
        ? [{ topic: name, fact: `${missing.join(' and ')} is missing`, remedy: INSTALL_FULL_FFMPEG }]
        : [];
    } catch (error) {
      return [{ topic: name, fact: 'cannot be read', remedy: messageOf(error) }];
    }
  });
  return [
    {
      topic: 'presets',
      fact: `${names.length - problems.length} of ${names.length} have their encoders; cutty presets lists them`,
    },
    ...problems,
  ];
}

/** Checks sound and hardware decoders. Displays are only listed, since opening one would take it over. */
async function deviceFindings(engine: Engine): Promise<Finding[]> {
  const still = { from: ZERO, until: ZERO, speed: 0 };
  const sound = planOf(EMPTY_PROJECT, { kind: 'audio', range: momentAt(ZERO), resolvedMedia: NO_RESOLVED_MEDIA });
  const { 'sound-device': device } = readPreferences(() => {});
  await engine.run('steer', { take: 0, seen: still, heard: still, sound, gains: [] });
  const soundError = await engine.run('playSound', { run: still, device }).catch(messageOf);
  const hardware = [];
  for (const kind of DECODERS.slice(1))
    if (await engine.run('decodeWith', { decoder: kind }).catch(() => false)) hardware.push(kind);
  const cards = existsSync('/dev/dri') ? readdirSync('/dev/dri').filter((name) => name.startsWith('card')) : [];
  return [
    {
      topic: 'sound',
      fact: soundError ?? device,
      remedy: soundError !== undefined && `set sound-device, or listen with: ${STREAM_EXAMPLE}`,
    },
    {
      topic: 'displays',
      fact:
        [...(process.env.DISPLAY ? [`x11 ${process.env.DISPLAY}`] : []), ...cards.map((card) => `drm ${card}`)].join(
          ', ',
        ) || 'none',
    },
    { topic: 'hardware', fact: hardware.length > 0 ? `${hardware.join(', ')}; set decoder chooses one` : 'no decoder' },
  ];
}

async function extraFindings(engine: Engine): Promise<Finding[]> {
  const libraries = await engine.run('optionalLibraries', null);
  const extras = Object.entries({
    libavdevice: { use: 'recording from devices', install: 'libavdevice-dev (Fedora: libavdevice)' },
    LibRaw: { use: "reading cameras' raw stills", install: 'libraw-dev (Fedora: LibRaw)' },
    libheif: { use: 'reading HEIC photos', install: 'libheif1 (Fedora: libheif)' },
    ...OPTIONAL_PROGRAMS,
  });
  return extras.map(([topic, { use, install }]) => {
    const isHere = libraries.includes(topic) || pathOfProgram(topic) !== undefined;
    return {
      topic,
      fact: `${isHere ? '' : 'absent; only '}for ${use}`,
      remedy: !isHere && `install the package ${install}`,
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
    const engine = new LocalEngine();
    const inventory = await engine.run('inventory', null);
    section('Devices', await deviceFindings(engine));
    section('Codecs', codecFindings(inventory));
    section('Outputs (presets)', presetFindings(inventory));
    section('Extras', await extraFindings(engine));
  } catch (error) {
    section('Codecs', [{ topic: 'engine', fact: 'not working', remedy: messageOf(error) }]);
    process.exitCode = 1;
  }
  section('Folders', (['cache', 'state', 'data'] as const).map(folderFinding));
}
