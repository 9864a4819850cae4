// The inspector's rows for the chosen track: its controls, its switches and its effects.
import { quote } from '../../base/command-line.ts';
import type { Parameter } from '../../editing/keyframes.ts';
import { trackParameters } from '../../editing/keyframes.ts';
import { findEffectDefinition } from '../../effects/catalogue.ts';
import { curveIn, textIn } from '../../effects/settings.ts';
import { familyOf, printValue, printValueWithUnit } from '../../project/controls.ts';
import { valueAt } from '../../project/curves.ts';
import type { EffectParameter } from '../../project/definitions.ts';
import { effectLabel } from '../../project/effects.ts';
import { durationOf } from '../../project/timeline.ts';
import type { Effect, Track, TrackSwitch } from '../../project/types.ts';
import { FITS } from '../../project/types.ts';
import type { Flicks } from '../../time/flicks.ts';
import { toSeconds, ZERO } from '../../time/flicks.ts';
import { printSetting, quoteSetting } from '../commands/arguments/effect-settings.ts';
import { nudgeText } from '../commands/timeline/patchbay.ts';
import type { EditorState } from '../core/state.ts';
import type { InspectorPage, InspectorRow } from './row.ts';
import { addEffectRow, effectRow, emptyPage, headingRow } from './row.ts';

const CONTROL_HELP: Readonly<Record<string, string>> = {
  fade: "The track's opacity, or its gain.",
  mute: 'Hides or silences the track.',
  speed: "The speed of the track's clips. Their lengths stay.",
  mode: 'How the track is blended with those below.',
  camera: 'Moves and zooms the footage on the track.',
  projector: 'Moves and zooms the track on the output.',
  pan: 'From -1 at the left or the back to 1 at the right or the front.',
};
const SWITCH_HELP: Readonly<Partial<Record<TrackSwitch, string>>> = {
  play: 'A track that does not play is left out of the output.',
  arm: 'Edits change only the armed tracks.',
  gang: 'Ganged tracks move their faders together.',
  solo: 'Plays only the tracks that are soloed.',
};

function curveRow({ name, control, curve }: Parameter, time: Flicks): InspectorRow {
  const value = valueAt(curve, time);
  // A curve that has keyframes gets a new one where it is changed, so that the picture at the playhead follows.
  const verb = curve.keys.length > 0 ? 'key' : 'value';
  return {
    id: name,
    label: name.replace(/.*\./, ''),
    kind: 'setting',
    help: CONTROL_HELP[familyOf(name)] ?? "The mask's strength, and the softness of its edge.",
    shown: printValueWithUnit(control, value),
    words: [printValue(control, value)],
    isNeutral: curve.keys.length === 0 && value === control.neutral,
    level: control.choices ? undefined : { control, value },
    choices: control.choices,
    keyTimes: curve.keys.map((key) => key.time),
    set: ([word = '']) => `${verb} ${name} ${quote(word)}`,
    reset: `${verb} ${name} ${printValue(control, control.neutral)}`,
    key: { add: `key ${name}`, remove: `keys clear --here --curve ${name}` },
  };
}

function choiceRow(
  label: string,
  help: string,
  choices: readonly string[],
  chosen: string,
  neutral: string,
  command: string,
): InspectorRow {
  return {
    id: command,
    label,
    kind: 'setting',
    help,
    shown: chosen,
    words: [chosen],
    isNeutral: chosen === neutral,
    choices,
    set: ([word = '']) => `${command} ${quote(word)}`,
    reset: `${command} ${neutral}`,
  };
}

function nudgeRow({ nudge }: Track): InspectorRow {
  const control = { lowest: -3600, highest: 3600, neutral: 0, step: 0.01, unit: 's' };
  return {
    id: 'nudge',
    label: 'nudge',
    kind: 'setting',
    help: 'Plays the track this much sooner than it is drawn.',
    shown: nudgeText(nudge),
    words: [String(Number(toSeconds(nudge).toFixed(5)))],
    isNeutral: nudge === 0,
    level: { control, value: toSeconds(nudge) },
    set: ([word = '']) => `nudge ${quote(word)}`,
    reset: 'nudge 0',
  };
}

function parameterRow(label: string, effect: Effect, parameter: EffectParameter, time: Flicks): InspectorRow {
  const { name, help } = parameter;
  const set = (words: readonly string[]): string =>
    `effect ${label} ${words.map((word) => quoteSetting(`${name}=${word}`)).join(' ')}`;
  if (parameter.type === 'level') {
    const { control, use } = parameter;
    const row = { ...curveRow({ name: `${label}.${name}`, control, curve: curveIn(effect, parameter) }, time), help };
    return use === 'fixed'
      ? { ...row, keyTimes: undefined, key: undefined, set, reset: set([printValue(control, control.neutral)]) }
      : row;
  }
  const { type, initial, choices } = parameter;
  return {
    id: `${label}.${name}`,
    label: name,
    kind: type === 'text' || type === 'colour' ? type : 'setting',
    help,
    shown: printSetting(effect, parameter, time),
    words: textIn(effect, parameter).split('\n'),
    isNeutral: textIn(effect, parameter) === initial,
    choices: type === 'choice' ? choices : undefined,
    set,
    reset: set([initial]),
  };
}

function effectRows({ document: { resolvedMedia, cursor } }: EditorState, track: Track): InspectorRow[] {
  return track.effects.flatMap((effect, index) => {
    const label = effectLabel(track, index);
    const definition = findEffectDefinition(resolvedMedia, track.kind, effect.name);
    const lines = {
      bypass: `bypass ${label}`,
      detach: `detach ${label}`,
      up: `move-effect up ${label}`,
      down: `move-effect down ${label}`,
      analyse: definition?.analysis && `analyse ${label}`,
    };
    const isHere = effect.start <= cursor.playhead && cursor.playhead < effect.end;
    const help = effect.shared
      ? 'Its settings are those of its original.'
      : isHere
        ? definition?.help
        : 'The playhead is outside this effect.';
    const parameters = effect.on && isHere && !effect.shared ? (definition?.parameters ?? []) : [];
    return [
      effectRow(`effect ${label}`, label, help ?? '', effect.on, lines),
      ...parameters.map((parameter) => ({ ...parameterRow(label, effect, parameter, cursor.playhead), effect: lines })),
    ];
  });
}

export function trackPage(state: EditorState): InspectorPage {
  const { project, cursor } = state.document;
  const track = project.tracks[state.view.track];
  if (!track) return emptyPage('No track', 'There are no tracks yet; load a file first.');
  const switches = Object.entries(SWITCH_HELP).map(([name, help]) =>
    choiceRow(
      name,
      help,
      ['off', 'on'],
      track[name as TrackSwitch] ? 'on' : 'off',
      name === 'play' || name === 'arm' ? 'on' : 'off',
      `switch ${name}`,
    ),
  );
  // A mask's points are moved in the monitor, with the mask tool.
  const controls = trackParameters(track).filter(({ name }) => !/-p\d/.test(name));
  const fit = choiceRow('fit', 'How footage of another shape is scaled to the track.', FITS, track.fit, 'fit', 'fit');
  const settings = [
    headingRow('Controls'),
    ...controls.map((each) => curveRow(each, cursor.playhead)),
    ...(track.kind === 'video' ? [fit] : []),
  ];
  const effects = [headingRow('Effects'), ...effectRows(state, track), addEffectRow('attach')];
  const isMedia = track.kind !== 'subtitle';
  return {
    title: track.name,
    range: { start: ZERO, end: durationOf(project) },
    rows: [
      ...(isMedia ? settings : []),
      headingRow('Switches'),
      ...switches,
      nudgeRow(track),
      ...(isMedia ? effects : []),
    ],
  };
}
