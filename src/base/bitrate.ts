import { UsageError } from './errors.ts';

const PREFIXES = { '': 1, k: 1e3, m: 1e6, g: 1e9 } as const;

/** In bit/s. */
export function parseBitrate(text: string): number {
  const [, digits = '', prefix = ''] =
    /^(\d+[.,]?\d*|[.,]\d+) ?([kmg]?)(?:bit\/?s?|bps|b\/s)?$/.exec(text.trim().toLowerCase()) ?? [];
  const rate = Number(digits.replace(',', '.')) * PREFIXES[prefix as keyof typeof PREFIXES];
  if (rate >= 8e3 && rate <= 1e12) return rate;
  throw new UsageError(`"${text}" is no rate from 8k to 1000G bit/s; write it as in 500k or 2M.`);
}

export function printBitrate(rate: number): string {
  const [divisor, unit] = rate >= 995e6 ? [1e9, 'G'] : rate >= 995e3 ? [1e6, 'M'] : [1e3, 'k'];
  return `${Number((rate / divisor).toPrecision(2))} ${unit}bit/s`;
}
