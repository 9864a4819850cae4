// Progress, warnings and errors go to standard error: as text, or with --progress json as a line of JSON each.
import { printable } from '../base/words.ts';

const PREFIXES = { message: '', warning: 'cutty: warning: ', error: 'cutty: ' };

let writesJson = false;

export function switchToJsonLines(): void {
  writesJson = true;
}

export function isJsonOnStandardError(): boolean {
  return writesJson;
}

/** JSON allows C1 controls raw, but a terminal would obey them, so they are escaped. */
export function jsonText(value: unknown, indent = 0): string {
  const escaped = (control: string): string => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value, undefined, indent).replace(/[\u007f-\u009f]/g, escaped);
}

export function writeNotice(type: keyof typeof PREFIXES, message: string, code?: string): void {
  process.stderr.write(`${writesJson ? jsonText({ type, message, code }) : PREFIXES[type] + printable(message)}\n`);
}
