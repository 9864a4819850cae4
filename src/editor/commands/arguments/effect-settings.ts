// An effect's settings as they are typed and shown: NAME=VALUE.
import { basename } from 'node:path';
import { UsageError, UserError } from '../../../base/errors.ts';
import { expandHome } from '../../../base/folders.ts';
import { checkReadable } from '../../../base/input-file.ts';
import { joinWords } from '../../../base/words.ts';
import { withEffect } from '../../../editing/effects.ts';
import type { KeyframeTarget } from '../../../editing/keyframes.ts';
import { clampToControl, withParameterChanges } from '../../../editing/keyframes.ts';
import { allEffects, findEffectDefinition } from '../../../effects/catalogue.ts';
import { curveIn, effectParameters, textIn, textProblem } from '../../../effects/settings.ts';
import { mediaPath } from '../../../formats/media.ts';
import { printValue, printValueWithUnit } from '../../../project/controls.ts';
import { constantCurve, valueAt } from '../../../project/curves.ts';
import type { EffectDefinition, EffectParameter, TextParameter } from '../../../project/definitions.ts';
import { effectLabel } from '../../../project/effects.ts';
import type { Effect, Track } from '../../../project/types.ts';
import { hex } from '../../../terminal/colour.ts';
import type { Flicks } from '../../../time/flicks.ts';
import { completePath } from '../../core/folder-listing.ts';
import type { EditorState } from '../../core/state.ts';
import { number } from '../../core/value-types.ts';
import { changeFor } from './parameters.ts';
import type { ValueType } from './values.ts';

const COLOUR_NAMES: Readonly<Record<string, string>> = {
  black: '#000000',
  white: '#ffffff',
  grey: '#808080',
  red: '#ff0000',
  green: '#00ff00',
  blue: '#0000ff',
  yellow: '#ffff00',
  cyan: '#00ffff',
  magenta: '#ff00ff',
  clear: '#00000000',
};

export function parameterNamed({ name: effect, parameters }: EffectDefinition, name: string): EffectParameter {
  const parameter =
    parameters.find((each) => each.name === name) ??
    parameters.find((each) => each.name.toLowerCase() === name.toLowerCase());
  if (parameter) return parameter;
  throw new UsageError(
    `${effect} has no parameter "${name}"; it has ${
      joinWords(
        parameters.map((each) => each.name),
        'and',
      ) || 'none'
    }.`,
  );
}

function colourFor(word: string, { view: { tools } }: EditorState): string {
  if (word === 'picked' && tools.colour === undefined)
    throw new UserError('No colour has been picked; use the eyedropper first.');
  if (word === 'picked') return hex(tools.colour ?? 0);
  return Object.hasOwn(COLOUR_NAMES, word)
    ? (COLOUR_NAMES[word] as string)
    : word.replace(/^(#|0x)?/, '#').replace(/^#(\w)(\w)(\w)$/, '#$1$1$2$2$3$3');
}

function withText(effect: Effect, parameter: TextParameter, word: string, state: EditorState): Effect {
  const { name, type } = parameter;
  if (type === 'file') {
    const { [name]: _, ...others } = effect.files;
    if (word !== '') checkReadable(expandHome(word));
    return { ...effect, files: word === '' ? others : { ...others, [name]: mediaPath(expandHome(word)) } };
  }
  const value =
    type === 'colour'
      ? colourFor(word.toLowerCase(), state)
      : type === 'points'
        ? word
            .trim()
            .replace(/\s*,\s*/g, ',')
            .replace(/[\s;]+/g, ' ')
        : type === 'sizes'
          ? word
              .trim()
              .replace(/[\s,%]+/g, ' ')
              .trim()
          : word;
  const problem = textProblem(parameter, value);
  if (problem) throw new UsageError(`The ${name} of ${effect.name} ${problem}, not "${word}".`);
  return { ...effect, texts: { ...effect.texts, [name]: value } };
}

/** Pairs each parameter with its typed value. A text parameter that is given several times gets several lines. */
function wordsByParameter(definition: EffectDefinition, settings: readonly string[]): Map<EffectParameter, string> {
  const words = new Map<EffectParameter, string>();
  for (const setting of settings) {
    const [, name, word = ''] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
    if (name === undefined)
      throw new UsageError(`"${setting}" is not a setting; write NAME=VALUE, with a value that has spaces in quotes.`);
    const parameter = parameterNamed(definition, name);
    words.set(parameter, parameter.type === 'text' && words.has(parameter) ? `${words.get(parameter)}\n${word}` : word);
  }
  return words;
}

/** Applies NAME=VALUE settings to an effect. Animatable parameters get keyframes as a track's controls do. */
export function withSettings(
  state: EditorState,
  track: Track,
  index: number,
  definition: EffectDefinition,
  settings: readonly string[],
  target: KeyframeTarget,
): Track {
  let effect = track.effects[index] as Effect;
  const changes: Record<string, (value: number) => number> = {};
  for (const [parameter, word] of wordsByParameter(definition, settings)) {
    if (parameter.type !== 'level') {
      effect = withText(effect, parameter, word, state);
      continue;
    }
    const { name, control, whole } = parameter;
    const label = `The ${name} of ${definition.name}`;
    if (whole && !control.choices && word !== 'up' && word !== 'down')
      number(label, control.lowest, control.highest, true).parse(word, state);
    const change = changeFor(label, control, word, state);
    const curve = curveIn(effect, parameter);
    effect = {
      ...effect,
      curves: {
        ...effect.curves,
        [name]: parameter.use === 'fixed' ? constantCurve(clampToControl(control, change(curve.value))) : curve,
      },
    };
    if (parameter.use !== 'fixed') changes[`${effectLabel(track, index)}.${name}`] = change;
  }
  const changed = withEffect(track, index, effect);
  return withParameterChanges(changed, changes, target, effectParameters(changed, state.document.resolvedMedia));
}

/** The NAME=VALUE settings that would give the parameter the value that it has at `time`. */
export function settingsOf(effect: Effect, parameter: EffectParameter, time: Flicks): string[] {
  if (parameter.type !== 'level')
    return textIn(effect, parameter, time)
      .split('\n')
      .map((line) => `${parameter.name}=${line}`);
  const value = valueAt(curveIn(effect, parameter), time);
  return [
    `${parameter.name}=${parameter.control.choices ? printValue(parameter.control, value) : Number(value.toFixed(parameter.whole ? 0 : 6))}`,
  ];
}

export function quoteSetting(setting: string): string {
  return setting.replace(/(?<==).+$/s, (value) =>
    /[\s\\"'“]/.test(value) ? `"${value.replace(/["\\]/g, '\\$&')}"` : value,
  );
}

export function printSetting(effect: Effect, parameter: EffectParameter, time: Flicks): string {
  if (parameter.type === 'level')
    return printValueWithUnit(parameter.control, valueAt(curveIn(effect, parameter), time));
  return parameter.type === 'file'
    ? basename(textIn(effect, parameter))
    : textIn(effect, parameter, time).replaceAll('\n', ' / ');
}

/** Describes the values that the parameter accepts, as in "0 to 100 %". */
export function describeRange(parameter: EffectParameter): string {
  if (parameter.type !== 'level') return parameter.type === 'choice' ? parameter.choices.join(', ') : parameter.type;
  const { lowest, highest, unit, choices } = parameter.control;
  return choices?.join(', ') ?? `${lowest} to ${highest} ${unit}`.trim();
}

/** The type of a NAME=VALUE argument. For completion, `definitionIn` finds the effect from the earlier words. */
export function settingOfEffect(
  definitionIn: (state: EditorState, earlier: readonly string[]) => EffectDefinition | undefined,
): ValueType<string> {
  return {
    label: 'NAME=VALUE',
    parse: (word) => word,
    complete(prefix, state, earlier = []) {
      const parameters = definitionIn(state, earlier)?.parameters ?? [];
      const [name, typedValue] = prefix.split(/=(.*)/s);
      if (typedValue === undefined)
        return parameters.map((each) => `${each.name}=`).filter((each) => each.startsWith(prefix));
      const parameter = parameters.find((each) => each.name === name);
      const suggestions =
        parameter?.type === 'level'
          ? parameter.control.choices
          : parameter?.type === 'colour'
            ? ['picked', ...Object.keys(COLOUR_NAMES)]
            : parameter?.choices;
      return (
        parameter?.type === 'file'
          ? completePath(typedValue)
          : (suggestions ?? []).filter((each) => each.startsWith(typedValue))
      ).map((value) => `${name}=${value}`);
    },
  };
}

export const newEffectSetting = settingOfEffect(
  ({ document: { resolvedMedia, project }, view: { track } }, [name = '']) =>
    findEffectDefinition(resolvedMedia, project.tracks[track]?.kind ?? 'video', name) ??
    allEffects(resolvedMedia).find((each) => each.name === name),
);
