import { UsageError } from '../../../base/errors.ts';
import { withTrack } from '../../../editing/tracks.ts';
import type { EffectParameter } from '../../../project/definitions.ts';
import type { Track } from '../../../project/types.ts';
import { choice } from '../../core/value-types.ts';
import { presetSettings, presetsOf, storePreset } from '../../persistence/effect-presets.ts';
import { settingsOf, withSettings } from '../arguments/effect-settings.ts';
import { configurable, effectFor, effectName } from '../arguments/effect-targets.ts';
import { keyframeTargetOf } from '../arguments/parameters.ts';
import { text, track } from '../arguments/values.ts';
import { command, many, option, required } from '../command.ts';

const presetName = text('PRESET', (state) =>
  presetsOf(configurable(state, effectFor(state, undefined, undefined)).kind).map(({ name }) => name),
);

export const PRESET_COMMAND = command({
  name: 'preset',
  help: "Saves an effect's settings at the playhead under a name, for any project; or applies, deletes or lists those saved.",
  parameters: {
    action: required(choice('save', 'apply', 'delete', 'list')),
    words: many(presetName),
    effect: option(effectName),
    track: option(track),
  },
  run(editor, { action, words, effect: wanted, track: given }) {
    const { state } = editor;
    const { track: owner, index, effect, kind } = configurable(state, effectFor(state, wanted, given));
    const name = words.join(' ').replace(/\s+/g, ' ').trim();
    if (action === 'list') {
      const names = presetsOf(kind).map((each) => each.name);
      editor.print(names);
      return editor.say(
        names.length > 0 ? `Presets of ${kind.name}: ${names.join(', ')}` : `${kind.name} has no presets yet.`,
      );
    }
    if (name === '') throw new UsageError(`preset ${action} needs a name.`);
    if (action === 'apply') {
      const changed = withSettings(
        state,
        state.document.project.tracks[owner] as Track,
        index,
        kind,
        presetSettings(kind, name),
        keyframeTargetOf(state),
      );
      return editor.edit(`Applied ${name} to ${kind.name}`, withTrack(state.document.project, owner, changed));
    }
    const isSet = (each: EffectParameter): boolean =>
      each.type === 'level'
        ? each.use !== 'found' && each.name in effect.curves
        : each.name in { ...effect.texts, ...effect.files };
    storePreset(
      kind,
      name,
      action === 'save'
        ? kind.parameters.filter(isSet).flatMap((each) => settingsOf(effect, each, state.document.cursor.playhead))
        : undefined,
    );
    editor.say(`${action === 'save' ? 'Saved' : 'Deleted'} the preset ${name} of ${kind.name}`);
  },
});
