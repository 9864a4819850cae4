import { existsSync } from 'node:fs';
import { packagePath } from './folders.ts';

/**
 * The program that starts another Node. The self-contained package has a script for that, since on an old system
 * `process.execPath` is the package's own loader.
 */
export function nodeProgram(): string {
  const script = packagePath('libexec/node');
  return existsSync(script) ? script : process.execPath;
}
