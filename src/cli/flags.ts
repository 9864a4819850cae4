// Flags and help text that several subcommands share.

import { type Command, Option } from 'commander';
import { parseBitrate } from '../base/bitrate.ts';
import { optionName } from '../base/command-line.ts';
import { withReading } from '../base/media-name.ts';
import { checkEncoding } from '../base/text-encoding.ts';
import type { OptionSpec, RenderOptionSpec } from '../render/options/schema.ts';
import { RENDER_OPTION_ENTRIES } from '../render/options/schema.ts';
import { GRAPHICS } from '../terminal/capabilities.ts';
import { switchToJsonLines } from './standard-error.ts';

export const TIMES = `
Times are 12.5 (seconds), 1:02.5, 1:02:03.5, 00:01:02:15 (timecode), 375f (frame,
from 0), start or end. A range A-B includes A and excludes B.`;

export const OVERWRITE = ['--overwrite', 'replace an existing output'] as const;

export function graphicsOption(): Option {
  return new Option('--graphics <protocol>', 'how pictures are drawn').choices(['auto', ...GRAPHICS]).default('auto');
}

export function bandwidthOption(help = "the connection's speed in bit/s, such as 2M; measured by default"): Option {
  return new Option('--bandwidth <rate>', help).argParser(parseBitrate);
}

export function addProgressOption(command: Command): void {
  const help = 'json writes progress, warnings and errors to standard error as lines of JSON';
  command.addOption(new Option('--progress <format>', help).choices(['text', 'json']));
  command.on('option:progress', (format) => format === 'json' && switchToJsonLines());
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Adds a flag for each declared option. The library checks the values. */
export function withOptions(command: Command, declared: readonly (readonly [string, OptionSpec])[]): Command {
  for (const [name, { type, help }] of declared) {
    const option = new Option(optionName(name) + (type.placeholder ? ` <${type.placeholder}>` : ''), help);
    // The help lists the choices, unless the placeholder already does.
    if (type.choices && type.placeholder !== type.choices.join('|')) option.choices(type.choices);
    command.addOption(type.repeats ? option.argParser(repeated) : option);
  }
  return command;
}

/** Adds the render options whose declaration passes the test; by default, all of them. */
export function withRenderOptions(command: Command, test = (_: RenderOptionSpec): unknown => true): Command {
  return withOptions(
    command,
    RENDER_OPTION_ENTRIES.filter(([, spec]) => test(spec)),
  );
}

export function farmOption(help: string): Option {
  return new Option('--farm <url>', `${help}; as in redis://host:6379`);
}

const READING_FLAGS = {
  rate: ['--rate <fps>', 'the frame rate of an EDL or of numbered images'],
  title: ['--title <number>', 'the DVD title to read; by default the longest'],
  program: ['--program <number>', 'the transport stream program to read; by default the first with a picture'],
  audio: ['--audio-stream <which>', 'the audio stream to read: its number from 1, its language, or none'],
  subtitle: ['--subtitle-stream <which>', 'the subtitle stream to read: its number from 1, its language, or none'],
  raw: ['--raw <layout>', 'the layout of a file with no header, as in s16le:48000:2 or yuv420p:1920x1080:25'],
} as const;

/**
 * Adds the flags that say how to read media. Their values are appended to the input names, which is how projects and
 * job lists store them.
 */
export function addReadingOptions(command: Command): void {
  const options = Object.entries(READING_FLAGS).map(
    ([key, [flags, help]]) => [key, new Option(flags, help).helpGroup('Reading:')] as const,
  );
  for (const [, option] of options) command.addOption(option);
  const place = command.registeredArguments.findIndex(({ argChoices }) => !argChoices);
  command.hook('preAction', (_, running) => {
    if (running !== command) return;
    const reading = Object.fromEntries(
      options.map(([key, option]) => [key, command.getOptionValue(option.attributeName())]),
    );
    const names = command.processedArgs[place] as string | string[] | undefined;
    command.processedArgs[place] =
      typeof names === 'string' ? withReading(names, reading) : names?.map((name) => withReading(name, reading));
  });
}

export function addEncodingOption(command: Command): void {
  command.addOption(
    new Option('--encoding <name>', 'the encoding of text files that are not Unicode, such as windows-1250')
      .helpGroup('Reading:')
      .argParser((name) => {
        // Detached jobs inherit the encoding through the environment.
        process.env.CUTTY_ENCODING = checkEncoding(name);
        return name;
      }),
  );
}
