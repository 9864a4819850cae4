// The settings of a clip's effects, as fields of the clip.
import { withoutKeyframes } from '../../../editing/keyframes.ts';
import { findEffectDefinition } from '../../../effects/catalogue.ts';
import { curveIn, textIn } from '../../../effects/settings.ts';
import type { TitleLook } from '../../../effects/title-looks.ts';
import { settingsOfLook, TITLE_LOOK_NAMES } from '../../../effects/title-looks.ts';
import type { KeyframeShape } from '../../../project/curves.ts';
import { constantCurve, valueAt } from '../../../project/curves.ts';
import { emptyTrack } from '../../../project/defaults.ts';
import type {
  EffectDefinition,
  EffectParameter,
  NumberParameter,
  TextParameter,
} from '../../../project/definitions.ts';
import { effectLabel } from '../../../project/effects.ts';
import { textKeyframeFor } from '../../../project/text-keyframes.ts';
import { generatorOf } from '../../../project/timeline.ts';
import type { Effect, MediaKind, TextKeyframe } from '../../../project/types.ts';
import type { Flicks } from '../../../time/flicks.ts';
import { coincide } from '../../../time/flicks.ts';
import type { EditorState } from '../../core/state.ts';
import { choice } from '../../core/value-types.ts';
import type { ClipField } from './clip-fields.ts';
import type { ClipTarget } from './clip-targets.ts';
import { printSetting, settingsOf, withSettings } from './effect-settings.ts';

/** Applies NAME=VALUE settings to an effect that is on no track. Only the settings that are named get keyframes. */
export function withEffectSettings(
  state: EditorState,
  kind: MediaKind,
  effect: Effect,
  definition: EffectDefinition,
  settings: readonly string[],
  target: { readonly time: Flicks; readonly auto?: KeyframeShape | undefined },
): Effect {
  const changed = withSettings(state, { ...emptyTrack(kind, ''), effects: [effect] }, 0, definition, settings, target);
  const named = new Set(settings.map((setting) => setting.replace(/=.*/s, '').toLowerCase()));
  const { curves, ...rest } = changed.effects[0] as Effect;
  const own = Object.entries(curves).filter(([name]) => named.has(name.toLowerCase()));
  return { ...rest, curves: { ...effect.curves, ...Object.fromEntries(own) } };
}

function withTextKeys({ textKeys, ...effect }: Effect, name: string, keys: readonly TextKeyframe[]): Effect {
  const { [name]: _, ...others } = textKeys ?? {};
  const all = keys.length > 0 ? { ...others, [name]: keys.toSorted((a, b) => a.time - b.time) } : others;
  return Object.keys(all).length > 0 ? { ...effect, textKeys: all } : effect;
}

interface EffectField extends Pick<ClipField, 'isNeutral' | 'level' | 'choices' | 'keyTimes'> {
  /** Finishes a change. `changed` has the new value as the effect's plain setting. */
  keyed(changed: Effect, shape: KeyframeShape | undefined): Effect;
  reset(): Effect;
  unkey(): Effect;
}

function numberField(effect: Effect, parameter: NumberParameter, time: Flicks): EffectField {
  const { name, control, use } = parameter;
  const curve = curveIn(effect, parameter);
  const value = valueAt(curve, time);
  const withCurve = (own: typeof curve): Effect => ({ ...effect, curves: { ...effect.curves, [name]: own } });
  return {
    isNeutral: curve.keys.length === 0 && curve.value === control.neutral,
    level: control.choices ? undefined : { control, value },
    choices: control.choices,
    keyTimes: use === 'fixed' ? undefined : curve.keys.map((key) => key.time),
    keyed: (changed) => changed,
    reset: () => withCurve(constantCurve(control.neutral)),
    unkey: () => withCurve({ ...withoutKeyframes(curve, { start: time, end: time }), value }),
  };
}

function textField(effect: Effect, parameter: TextParameter, time: Flicks): EffectField {
  const { name, type, initial, choices } = parameter;
  const takesKeyframes = type === 'colour' || type === 'choice';
  const keys = effect.textKeys?.[name] ?? [];
  const others = keys.filter((key) => !coincide(key.time, time));
  const withText = (text: string): Effect => ({ ...effect, texts: { ...effect.texts, [name]: text } });
  const { [name]: _, ...otherFiles } = effect.files;
  return {
    isNeutral: keys.length === 0 && textIn(effect, parameter) === initial,
    choices: type === 'choice' ? choices : undefined,
    keyTimes: takesKeyframes ? keys.map((key) => key.time) : undefined,
    keyed(changed, shape) {
      const text = textIn(changed, parameter);
      if (takesKeyframes && shape) return withTextKeys(changed, name, [...others, { time, text }]);
      const held = textKeyframeFor(keys, time);
      return withTextKeys(
        changed,
        name,
        keys.map((key) => (key === held ? { ...key, text } : key)),
      );
    },
    reset: () => (type === 'file' ? { ...effect, files: otherFiles } : withTextKeys(withText(initial), name, [])),
    unkey: () => (takesKeyframes ? withTextKeys(withText(textIn(effect, parameter, time)), name, others) : effect),
  };
}

/** The fields of the effect at `index` of a clip. An effect that this machine lacks has none. */
export function effectFieldsOf(state: EditorState, { kind, settings, time }: ClipTarget, index: number): ClipField[] {
  const effect = settings.effects[index] as Effect;
  const definition = findEffectDefinition(state.document.resolvedMedia, kind, effect.name);
  const withEffect = (changed: Effect) => ({ ...settings, effects: settings.effects.with(index, changed) });
  const fieldOf = (known: EffectDefinition, parameter: EffectParameter): ClipField => {
    const { keyed, reset, unkey, ...facts } =
      parameter.type === 'level' ? numberField(effect, parameter, time) : textField(effect, parameter, time);
    return {
      ...facts,
      name: `${effectLabel(settings, index)}.${parameter.name}`,
      help: parameter.help,
      type: parameter.type,
      words: settingsOf(effect, parameter, time).map((setting) => setting.slice(parameter.name.length + 1)),
      shown: printSetting(effect, parameter, time),
      set(words, auto) {
        const typed = words.map((word) => `${parameter.name}=${word}`);
        return withEffect(keyed(withEffectSettings(state, kind, effect, known, typed, { time, auto }), auto));
      },
      reset: () => withEffect(reset()),
      unkey: () => withEffect(unkey()),
    };
  };
  return definition?.parameters.map((parameter) => fieldOf(definition, parameter)) ?? [];
}

/** A title's look, which is no setting of its own but a choice that sets several. Other clips have none. */
export function lookFieldsOf(state: EditorState, { found, kind, settings, time }: ClipTarget): ClipField[] {
  const [effect] = settings.effects;
  const definition = findEffectDefinition(state.document.resolvedMedia, kind, 'title');
  if (!effect || !definition || generatorOf(found.clip)?.name !== 'title') return [];
  const own = new Set(definition.parameters.flatMap((parameter) => settingsOf(effect, parameter, time)));
  const look = TITLE_LOOK_NAMES.find((name) => settingsOfLook(name).every((setting) => own.has(setting)));
  const withLook = (name: TitleLook) => ({
    ...settings,
    effects: settings.effects.with(
      0,
      withEffectSettings(state, kind, effect, definition, settingsOfLook(name), { time }),
    ),
  });
  return [
    {
      name: 'look',
      help: 'Sets the size, the box and the place all at once.',
      words: look ? [look] : [],
      shown: look ?? 'its own',
      isNeutral: look === 'plain',
      choices: TITLE_LOOK_NAMES,
      set: (words) => withLook(choice(...TITLE_LOOK_NAMES).parse(words.at(-1) ?? '', state)),
      reset: () => withLook('plain'),
      unkey: () => settings,
    },
  ];
}
