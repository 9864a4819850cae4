// Names the outputs where there are several.
import { existsSync, statSync } from 'node:fs';
import { extname, join, parse } from 'node:path';
import { UsageError } from '../../base/errors.ts';

export interface NamingOptions {
  /** The output as typed: a file, a folder or a pattern. */
  readonly output: string;
  readonly each?: boolean | undefined;
  readonly split?: boolean | undefined;
  readonly format?: string | undefined;
}

function isFolder(path: string): boolean {
  return path.endsWith('/') || (existsSync(path) && statSync(path).isDirectory());
}

export function checkNaming({ output, each, split }: NamingOptions): void {
  if (output === '-' && (each || split))
    throw new UsageError('Standard output takes one file, so --each and --split cannot be used.');
  if (each && !isFolder(output) && !output.includes('{name}')) {
    throw new UsageError(`With --each, -o must be a folder or hold {name}, as in -o 'cut/{name}.mp4'.`);
  }
}

/** Makes a label safe to use inside a file name. Labels may come from an untrusted list of ranges. */
function asFileName(label: string): string {
  return [...label.replace(/[\p{Cc}/\\:*?"<>|]+/gu, ' ').replace(/^[\s.-]+/, '')].slice(0, 50).join('').trim();
}

export function outputName(
  { output, each, split, format }: NamingOptions,
  input: string,
  part: { index: number; count: number; label: string | undefined },
): string {
  const source = parse(input);
  const number = String(part.index + 1).padStart(Math.max(2, String(part.count).length), '0');
  const suffix = split && !/\{(n|label)\}/.test(output) ? `-${number}` : '';
  if (output !== '-' && isFolder(output))
    return join(output, source.name + suffix + (format ? `.${format}` : source.ext));
  if (!each && !split) return output;
  const values: Readonly<Record<string, string>> = {
    name: source.name,
    ext: source.ext.slice(1),
    n: number,
    label: asFileName(part.label ?? '') || number,
  };
  const extension = extname(output);
  return (output.slice(0, output.length - extension.length) + suffix + extension).replace(
    /\{(name|ext|n|label)\}/g,
    (_, key: string) => values[key] ?? '',
  );
}
