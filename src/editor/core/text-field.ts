import type { Key } from '../../terminal/keys.ts';

/** A line being edited, as the text on either side of its cursor. */
export interface TextField {
  readonly before: string;
  readonly after: string;
}

const LAST_CHARACTER = /\P{M}?\p{M}*$/u;
const FIRST_CHARACTER = /^\P{M}?\p{M}*/u;

export function lineOf(text: string): TextField {
  return { before: text, after: '' };
}

export function textOf({ before, after }: TextField): string {
  return before + after;
}

/** Applies a key press to the field, with the usual keys of a shell's line editor. */
export function editField(field: TextField, key: Key): TextField {
  const { before, after } = field;
  const left = LAST_CHARACTER.exec(before)?.[0] ?? '';
  const right = FIRST_CHARACTER.exec(after)?.[0] ?? '';
  switch (key.plain) {
    case 'left':
      return { before: before.slice(0, before.length - left.length), after: left + after };
    case 'right':
      return { before: before + right, after: after.slice(right.length) };
    case 'home':
    case 'ctrl+a':
      return { before: '', after: before + after };
    case 'end':
    case 'ctrl+e':
      return lineOf(before + after);
    case 'backspace':
      return { before: before.slice(0, before.length - left.length), after };
    case 'delete':
    case 'ctrl+d':
      return { before, after: after.slice(right.length) };
    case 'ctrl+w':
    case 'alt+backspace':
      return { before: before.replace(/[^\s/]*[\s/]*$/, ''), after };
    case 'ctrl+u':
      return { before: '', after };
    case 'ctrl+k':
      return lineOf(before);
    default:
      return { before: before + (key.text ?? ''), after };
  }
}
