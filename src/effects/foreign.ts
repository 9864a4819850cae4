// Declares FFmpeg's filters and LADSPA plugins as effects, from their own descriptions.

import { capitalised } from '../base/words.ts';
import type { EffectDefinition, EffectParameter } from '../project/definitions.ts';
import type { MediaKind } from '../project/types.ts';
import { integer, numeric, oneOf, textual, toggle } from './declare.ts';

export const FOREIGN_FAMILIES = { ff: 'FFmpeg', ladspa: 'LADSPA' } as const;
export type ForeignFamily = keyof typeof FOREIGN_FAMILIES;

/** An effect as the engine describes it; see `EffectDescription` in native/media/description.h. */
export interface ForeignEffect {
  readonly name: string;
  readonly help: string;
  readonly kind: MediaKind;
  readonly parameters: readonly {
    readonly name: string;
    readonly help: string;
    readonly type: 'number' | 'whole' | 'switch' | 'choice' | 'text' | 'file';
    readonly lowest: number;
    readonly highest: number;
    readonly initial: number;
    readonly initialText: string;
    readonly choices: readonly string[];
  }[];
}

export function foreignFamilyOf(name: string): ForeignFamily | undefined {
  return name.startsWith('ff-') ? 'ff' : name.startsWith('ladspa-') ? 'ladspa' : undefined;
}

function parameterFrom({
  name,
  help: given,
  type,
  initialText,
  choices,
  ...numbers
}: ForeignEffect['parameters'][number]): EffectParameter {
  const help = capitalised(given).replace(/\.?$/, given ? '.' : '');
  // Many of these numbers were 32-bit floats, so their last digits are noise.
  const [lowest = 0, highest = 0, initial = 0] = [numbers.lowest, numbers.highest, numbers.initial].map((value) =>
    Number(value.toPrecision(type === 'number' ? 6 : 10)),
  );
  if (type === 'switch') return toggle(name, initial > 0, help);
  if (type === 'choice') return { ...oneOf(name, choices, help), initial: initialText };
  if (type === 'text' || type === 'file') return textual(type, name, initialText, help);
  if (type === 'whole') return integer(name, lowest, highest, initial, help);
  return numeric(
    name,
    lowest,
    highest,
    initial,
    '',
    help,
    highest - lowest > 1e4 ? 10 ** Math.round(Math.log10(Math.abs(initial) || 1) - 1) : undefined,
  );
}

export function declareForeign(
  family: ForeignFamily,
  { name, help, kind, parameters }: ForeignEffect,
): EffectDefinition {
  return {
    name,
    help,
    kind,
    group: FOREIGN_FAMILIES[family],
    reach: Infinity,
    clears: true,
    parameters: parameters.map(parameterFrom),
  };
}
