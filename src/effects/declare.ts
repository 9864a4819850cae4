// Builders for declaring effects and their parameters.
import { choiceControl, numericControl } from '../project/controls.ts';
import type { EffectDefinition, NumberParameter, TextParameter } from '../project/definitions.ts';
import type { MediaKind } from '../project/types.ts';

/** A numeric parameter. The default step is about a hundredth of its range. */
export function numeric(
  name: string,
  lowest: number,
  highest: number,
  initial: number,
  unit: string,
  help: string,
  step?: number,
): NumberParameter {
  const defaultStep = Math.min(1, 10 ** Math.round(Math.log10((highest - lowest) / 100)));
  return {
    type: 'level',
    name,
    help,
    control: numericControl(lowest, highest, initial, step ?? defaultStep, unit),
    whole: false,
    use: 'keyed',
  };
}

export function integer(name: string, lowest: number, highest: number, initial: number, help: string): NumberParameter {
  return { ...numeric(name, lowest, highest, initial, '', help, 1), whole: true };
}

export function toggle(name: string, on: boolean, help: string): NumberParameter {
  return { type: 'level', name, help, control: choiceControl(['off', 'on'], Number(on)), whole: true, use: 'keyed' };
}

export function fixed(parameter: NumberParameter): NumberParameter {
  return { ...parameter, use: 'fixed' };
}

export function analysed(parameter: NumberParameter): NumberParameter {
  return { ...parameter, use: 'found' };
}

/** A parameter that is one of `choices`. The first choice is the default. */
export function oneOf(name: string, choices: readonly string[], help: string): TextParameter {
  return { type: 'choice', name, help, initial: choices[0] ?? '', choices };
}

export function textual(
  type: Exclude<TextParameter['type'], 'choice'>,
  name: string,
  initial: string,
  help: string,
): TextParameter {
  return { type, name, help, initial, choices: [] };
}

/** The x and y parameters of a point, in percent of the track's size. */
export function point(what: string, prefix = '', x = 50, y = 50): NumberParameter[] {
  return [
    numeric(`${prefix}x`, -200, 300, x, '%', `${what}, across the track.`, 1),
    numeric(`${prefix}y`, -200, 300, y, '%', `${what}, down the track.`, 1),
  ];
}

export type Declaration = Omit<EffectDefinition, 'kind' | 'group' | 'reach'> & Partial<Pick<EffectDefinition, 'reach'>>;

/**
 * Completes a group of declarations. By default a video effect reads only the current frame, and an audio effect
 * anywhere.
 */
export function declareEffects(
  kind: MediaKind,
  group: string,
  declarations: readonly Declaration[],
): EffectDefinition[] {
  return declarations.map((each) => ({ reach: kind === 'video' ? 0 : Infinity, ...each, kind, group }));
}
