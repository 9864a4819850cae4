// What several subcommands declare alike.
import { type Command, Option } from 'commander';
import { parseBitrate } from '../base/bitrate.ts';
import { optionName } from '../base/command-line.ts';
import type { WishName } from '../render/wish.ts';
import { WISH_ENTRIES } from '../render/wish.ts';
import { GRAPHICS } from '../terminal/capabilities.ts';

export const TIMES = `
Times are 12.5 (seconds), 1:02.5, 1:02:03.5, 00:01:02:15 (timecode), 375f (frame,
from 0), start or end. A range A-B includes A and excludes B.`;

export const OVERWRITE = ['--overwrite', 'replace an existing output'] as const;

export function graphicsOption(): Option {
  return new Option('--graphics <protocol>', 'how pictures are drawn').choices(['auto', ...GRAPHICS]).default('auto');
}

export function bandwidthOption(help = "the link's rate in bit/s, such as 2M, in place of what is measured"): Option {
  return new Option('--bandwidth <rate>', help).argParser(parseBitrate);
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** With no names, all that a render takes. */
export function withWishOptions(command: Command, ...names: WishName[]): Command {
  for (const [name, { value, repeats, help }] of WISH_ENTRIES) {
    const option = new Option(optionName(name) + (value ? ` <${value}>` : ''), help);
    if (names.length === 0 || names.includes(name)) command.addOption(repeats ? option.argParser(repeated) : option);
  }
  return command;
}

export function farmOption(help: string): Option {
  return new Option('--farm <url>', `${help}; as in redis://host:6379`);
}
