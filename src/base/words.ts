// Helpers for wording messages and comparing names.

/** Makes users' text safe to print: controls become visible marks, so that none acts on the terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu, (control) => {
    const code = control.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(0x2400 + code) : '\ufffd';
  });
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function pluralise(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Joins items as "a, b or c". */
export function joinWords(items: readonly string[], conjunction = 'or'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

export function printBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  const amount = bytes / 1000 ** power;
  return `${amount.toFixed(power > 0 && amount < 100 ? 1 : 0)} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min((next[j] ?? 0) + 1, (row[j + 1] ?? 0) + 1, (row[j] ?? 0) + (a[i] === b[j] ? 0 : 1)));
    }
    row = next;
  }
  return row[b.length] ?? 0;
}

/** The known word for which `word` is probably a typo. */
export function nearestWord(word: string, known: readonly string[]): string | undefined {
  const maxTypos = word.length > 3 ? 2 : 1;
  return known
    .map((candidate) => ({ candidate, distance: editDistance(word.toLowerCase().slice(0, 40), candidate) }))
    .filter(({ distance }) => distance <= maxTypos)
    .sort((a, b) => a.distance - b.distance)[0]?.candidate;
}

/** Hides the password of any URL in the text. */
export function withoutPasswords(text: string): string {
  return text.replace(/(\w:\/\/[^\s:@/]*:)\S*@/g, '$1***@').replace(/([?&]password=)[^\s&]*/gi, '$1***');
}

/** Joins items as "a, b, c and 9 more". */
export function joinWordsBriefly(items: readonly string[], most = 5): string {
  return joinWords(items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} more`] : items, 'and');
}

/**
 * Normalises a name for comparison: people and Windows ignore case, and macOS stores accents apart from their letters.
 */
export function foldName(name: string): string {
  return name.normalize('NFC').toLowerCase();
}
