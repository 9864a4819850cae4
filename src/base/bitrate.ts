// Parses and prints bitrates and file sizes as users type them.
import { UsageError } from './errors.ts';

const PREFIXES = { '': 1, k: 1e3, m: 1e6, g: 1e9 } as const;

/** Parses a rate such as "500k" or "2 Mbit/s" into bits a second. */
export function parseBitrate(text: string): number {
  const [, digits = '', prefix = ''] =
    /^(\d+[.,]?\d*|[.,]\d+) ?([kmg]?)(?:bit\/?s?|bps|b\/s)?$/.exec(text.trim().toLowerCase()) ?? [];
  const rate = Number(digits.replace(',', '.')) * PREFIXES[prefix as keyof typeof PREFIXES];
  if (rate >= 8e3 && rate <= 1e12) return rate;
  throw new UsageError(`"${text}" is not a rate from 8k to 1000G bit/s; write it as in 500k or 2M.`);
}

export function printBitrate(rate: number): string {
  const [divisor, unit] = rate >= 995e6 ? [1e9, 'G'] : rate >= 995e3 ? [1e6, 'M'] : [1e3, 'k'];
  return `${Number((rate / divisor).toPrecision(2))} ${unit}bit/s`;
}

/** Parses a size such as "25M" or "4.7GiB" into bytes. */
export function parseFileSize(text: string): number {
  const [, digits = '', prefix = '', binary] =
    /^(\d+[.,]?\d*|[.,]\d+) ?([kmgt]?)(i)?b?$/.exec(text.trim().toLowerCase()) ?? [];
  const bytes = Math.round(
    Number(digits.replace(',', '.')) * (binary ? 1024 : 1000) ** ['', 'k', 'm', 'g', 't'].indexOf(prefix),
  );
  if (bytes >= 10_000) return bytes;
  throw new UsageError(`"${text}" is not a size of 10 kB or more; write it as in 25M or 4.7G.`);
}
