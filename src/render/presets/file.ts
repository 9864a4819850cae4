// One preset file, in the syntax of Cinelerra-GG's option files; docs/reference/presets.md describes it.
import { basename, dirname } from 'node:path';
import { atLine, UsageError, UserError } from '../../base/errors.ts';
import { packagePath, shortPath } from '../../base/folders.ts';
import { meaningfulLines, readText } from '../../base/input-file.ts';
import type { Option } from '../../engine/types.ts';

const PRESET_VERSION = 1;

/** An option and the place where it was set. cutty's own options have no origin, and need no checking. */
export interface PresetOption extends Option {
  readonly origin?: string | undefined;
  /** Set if the option was written for another program or for all encoders, so this encoder may lack it. */
  readonly lenient?: boolean | undefined;
}

export interface PresetFile {
  readonly heading: string;
  readonly settings: readonly PresetOption[];
}

export function parseOption(text: string): Option {
  const [, name, value] = /^-?([^\s=]+)(?:\s*=\s*|\s+)(.+)$/.exec(text.trim()) ?? [];
  if (!name || !value) throw new UsageError(`write an option's name and then its value, not "${text}".`);
  return { name, value: value.replace(/^"(.*)"$/, '$1') };
}

/** Reads a preset or an `.opts` file. The latter has no heading line. */
export function readPresetFile(path: string): PresetFile {
  const name = shortPath(path);
  const text = readText(path);
  const version = Number(/^#\s*version\s+(\d+)\s*$/im.exec(text)?.[1] ?? PRESET_VERSION);
  if (version > PRESET_VERSION)
    throw new UserError(`${name} is a preset for a newer cutty (version ${version}); upgrade cutty.`);
  const lines = meaningfulLines(text).map((line) => ({ ...line, text: line.text.replace(/\s+#.*/, '') }));
  const isGeneral = path.endsWith('.opts');
  const heading = isGeneral ? '' : lines.shift()?.text;
  if (heading === undefined)
    throw new UserError(`${name} is an empty preset; its first line must name a format and a codec.`);
  const lenient = isGeneral || basename(dirname(dirname(path))) === 'ffmpeg';
  const isOurs = path.startsWith(packagePath('presets/'));
  const settings = lines.map(({ number, text: line }) => {
    try {
      return isOurs ? parseOption(line) : { ...parseOption(line), origin: `${name}, line ${number}`, lenient };
    } catch (error) {
      throw atLine(name, number, error);
    }
  });
  return { heading, settings };
}
