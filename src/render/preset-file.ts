// One preset file, in the syntax of Cinelerra-GG's option files; docs/presets.md describes it.
import { UserError } from '../base/errors.ts';
import { meaningfulLines, readText } from '../base/input-file.ts';
import type { Option } from '../engine/types.ts';

const PRESET_VERSION = 1;

export interface PresetFile {
  /** The words of the first line. */
  readonly heading: readonly string[];
  readonly options: readonly Option[];
}

export function readPresetFile(path: string): PresetFile {
  const text = readText(path);
  const version = Number(/^#\s*version\s+(\d+)\s*$/im.exec(text)?.[1] ?? PRESET_VERSION);
  if (version > PRESET_VERSION)
    throw new UserError(`${path} is a preset for a newer cutty (version ${version}); upgrade cutty.`);
  const [first, ...rest] = meaningfulLines(text);
  if (!first) throw new UserError(`${path} is an empty preset; its first line must name a format and a codec.`);
  const options = rest.map(({ number, text: line }) => {
    const [, name, value] = /^([^\s=]+)(?:\s*=\s*|\s+)(.+)$/.exec(line) ?? [];
    if (!name || !value) throw new UserError(`${path}, line ${number}: write an option's name and then its value.`);
    return { name, value };
  });
  return { heading: first.text.split(/\s+/), options };
}
