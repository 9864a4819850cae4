// Parses a number that a user has typed, with a decimal point or a decimal comma.
import { UsageError } from './errors.ts';

export function parseNumber(word: string, label: string, lowest: number, highest: number, whole = false): number {
  const value = /^[-+]?(\d+[.,]?\d*|[.,]\d+)$/.test(word) ? Number(word.replace(',', '.')) : Number.NaN;
  if (value >= lowest && value <= highest && (!whole || Number.isInteger(value))) return value;
  throw new UsageError(
    `${label} must be a ${whole ? 'whole ' : ''}number from ${lowest} to ${highest}, not "${word}".`,
  );
}
