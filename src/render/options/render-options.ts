// Checks, prints and parses a render's options, as schema.ts declares them.
import type { Word } from '../../base/command-line.ts';
import { optionName, quote } from '../../base/command-line.ts';
import { UsageError } from '../../base/errors.ts';
import { nearestWord } from '../../base/words.ts';
import { resolveOptionFiles } from './files.ts';
import type {
  CarriedOptions,
  RenderOptionName,
  RenderOptionSpec,
  RenderOptions,
  UncheckedRenderOptions,
} from './schema.ts';
import { CARRIED_OPTIONS, RENDER_OPTION_ENTRIES, RENDER_OPTIONS } from './schema.ts';

function isSet(value: unknown): boolean {
  return value !== undefined && value !== false && value !== '' && !(Array.isArray(value) && value.length === 0);
}

/** Picks out the render options that are set, and ignores every other key. */
export function pickRenderOptions(values: UncheckedRenderOptions): UncheckedRenderOptions {
  return Object.fromEntries(
    RENDER_OPTION_ENTRIES.flatMap(([name]) => (isSet(values[name]) ? [[name, values[name]]] : [])),
  );
}

/** Picks out the render options that are set, and checks each. Every source of options goes through this. */
export function readRenderOptions(values: UncheckedRenderOptions): RenderOptions {
  return Object.fromEntries(
    RENDER_OPTION_ENTRIES.flatMap(([name, { type }]) =>
      isSet(values[name]) ? [[name, type.read(values[name], optionName(name))]] : [],
    ),
  );
}

export function carriedOptionsOf(options: RenderOptions): CarriedOptions {
  const resolved = resolveOptionFiles(options);
  return Object.fromEntries(CARRIED_OPTIONS.map(({ name, field }) => [field, resolved[name]]));
}

/** One value of an option as a user would type it. Text that has not been checked yet stays as it is. */
export function printRenderOption(name: RenderOptionName, value: unknown): string {
  const { type }: RenderOptionSpec = RENDER_OPTIONS[name];
  return typeof value === 'string' ? value : (type.print?.(value) ?? String(value));
}

export function printRenderOptions(options: UncheckedRenderOptions): string {
  return RENDER_OPTION_ENTRIES.filter(([name]) => isSet(options[name]))
    .flatMap(([name]) =>
      [options[name]].flat().map((each) => {
        if (each === true) return optionName(name);
        const printed = printRenderOption(name, each);
        return `${optionName(name)} ${typeof each === 'number' ? printed : quote(printed)}`;
      }),
    )
    .join(' ');
}

/** Parses render options from words. The other words, including the value of `-o`, are returned in `others`. */
export function parseRenderOptions(words: readonly Word[]): { options: RenderOptions; others: string[] } {
  const options: Record<string, string | true | string[]> = {};
  const others: string[] = [];
  const waiting = [...words];
  for (let word = waiting.shift(); word; word = waiting.shift()) {
    const [, flag, attached] = (!word.literal && /^(--[^=]+)(?:=(.*))?$/s.exec(word.text)) || [];
    if (flag === undefined || flag === '--output') {
      if (attached ?? (!flag && (word.literal || word.text !== '-o'))) others.push(attached ?? word.text);
      continue;
    }
    const [name, option] = RENDER_OPTION_ENTRIES.find(([each]) => optionName(each) === flag.toLowerCase()) ?? [];
    if (!name || !option) {
      const near = nearestWord(
        flag,
        RENDER_OPTION_ENTRIES.map(([each]) => optionName(each)),
      );
      throw new UsageError(`a render has no option ${flag}${near ? `; did you mean ${near}?` : '.'}`);
    }
    const value = option.type.placeholder === undefined || (attached ?? waiting.shift()?.text);
    if (value === undefined) throw new UsageError(`${flag} needs a value.`);
    options[name] = option.type.repeats ? [...((options[name] as string[] | undefined) ?? []), String(value)] : value;
  }
  return { options: readRenderOptions(options), others };
}
