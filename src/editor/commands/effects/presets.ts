// The command `preset`, which saves and applies named settings of an effect.
import { UsageError } from '../../../base/errors.ts';
import { withTrack } from '../../../editing/tracks.ts';
import type { EffectParameter } from '../../../project/definitions.ts';
import type { Track } from '../../../project/types.ts';
import { choice } from '../../core/value-types.ts';
import { presetSettings, presetsOf, storePreset } from '../../persistence/effect-presets.ts';
import { settingsOf, withSettings } from '../arguments/effect-settings.ts';
import { configurableEffect, effectFor, effectName } from '../arguments/effect-targets.ts';
import { keyframeTargetOf } from '../arguments/parameters.ts';
import { text, track } from '../arguments/values.ts';
import { command, many, option, required } from '../command.ts';

const presetName = text('PRESET', (state) =>
  presetsOf(configurableEffect(state, effectFor(state, undefined, undefined)).definition).map(({ name }) => name),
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
  run(editor, { action, words, effect: givenEffect, track: given }) {
    const { state } = editor;
    const { project, cursor } = state.document;
    const { track: owner, index, effect, definition } = configurableEffect(state, effectFor(state, givenEffect, given));
    const name = words.join(' ').replace(/\s+/g, ' ').trim();
    if (action === 'list') {
      const names = presetsOf(definition).map((each) => each.name);
      editor.print(names);
      return editor.say(
        names.length > 0
          ? `Presets of ${definition.name}: ${names.join(', ')}`
          : `${definition.name} has no presets yet.`,
      );
    }
    if (name === '') throw new UsageError(`preset ${action} needs a name.`);
    if (action === 'apply') {
      const changed = withSettings(
        state,
        project.tracks[owner] as Track,
        index,
        definition,
        presetSettings(definition, name),
        keyframeTargetOf(state),
      );
      return editor.edit(`Applied ${name} to ${definition.name}`, withTrack(project, owner, changed));
    }
    const isSet = (each: EffectParameter): boolean =>
      each.type === 'level'
        ? each.use !== 'found' && each.name in effect.curves
        : each.name in { ...effect.texts, ...effect.files };
    storePreset(
      definition,
      name,
      action === 'save'
        ? definition.parameters.filter(isSet).flatMap((each) => settingsOf(effect, each, cursor.playhead))
        : undefined,
    );
    editor.say(`${action === 'save' ? 'Saved' : 'Deleted'} the preset ${name} of ${definition.name}`);
  },
});
