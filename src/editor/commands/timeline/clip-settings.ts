// The command that shows, changes, copies and resets the settings of clips.
import { UsageError, UserError } from '../../../base/errors.ts';
import { copySettings, pastedSettings, resetSettings } from '../../../editing/clip-settings.ts';
import type { Editor } from '../../core/editor.ts';
import type { ClipTarget } from '../arguments/clip-targets.ts';
import { applyClipChanges, clipTargetsFor, nameOfTargets } from '../arguments/clip-targets.ts';
import { changeFields, clipSetting, fieldsOf } from '../arguments/clip-words.ts';
import { quoteSetting } from '../arguments/effect-settings.ts';
import { CLIP_PLACE } from '../arguments/targets.ts';
import { command, many } from '../command.ts';

const VERBS = ['key', 'unkey', 'reset', 'copy', 'paste'] as const;

function copyFrom(editor: Editor, targets: readonly ClipTarget[]): void {
  const firsts = (['video', 'audio'] as const).flatMap((kind) => targets.find((each) => each.kind === kind) ?? []);
  const copiedSettings = Object.fromEntries(firsts.map(({ kind, track, found }) => [kind, copySettings(track, found)]));
  editor.update({ view: { copiedSettings } });
  editor.say(`Copied the settings of ${nameOfTargets(firsts)}`);
}

function pasteOnto(editor: Editor, targets: readonly ClipTarget[]): void {
  const { copiedSettings } = editor.state.view;
  if (!copiedSettings) throw new UserError('No settings have been copied; use "clip copy" on a clip first.');
  const changes = targets.flatMap(({ kind, track, found }) => {
    const copied = copiedSettings[kind];
    return copied ? [{ found, settings: pastedSettings(track, found, copied) }] : [];
  });
  if (changes.length === 0)
    throw new UserError(
      `The copied settings are for ${copiedSettings.video ? 'picture' : 'sound'}, and ${nameOfTargets(targets)} has none here.`,
    );
  applyClipChanges(editor, `Pasted settings onto ${nameOfTargets(changes)}`, changes);
}

function printSettings(editor: Editor, targets: readonly ClipTarget[]): void {
  const lines = targets.flatMap((target) =>
    fieldsOf(editor.state, target).map(({ name, words }) =>
      words.map((word) => quoteSetting(`${name}=${word}`)).join(' '),
    ),
  );
  editor.print([...new Set(lines)].filter(Boolean));
}

export const CLIP_SETTINGS_COMMAND = command({
  name: 'clip',
  help: 'Changes the settings of the picked clips, or of the clip at the playhead, as in scale=120 or blur.radius=5. key makes the values keyframes, and unkey removes those. reset, copy and paste take all settings; reset also takes names. With no words, opens the inspector, or prints the settings in a script.',
  parameters: { words: many(clipSetting(VERBS)), ...CLIP_PLACE },
  run(editor, { words, ...place }) {
    if (words.length === 0 && editor.session && place.at === undefined && place.track === undefined)
      return editor.run('inspect clip');
    const targets = clipTargetsFor(editor.state, place);
    const verb = VERBS.find((each) => each === words[0]);
    const rest = words.slice(verb ? 1 : 0);
    if (verb === 'copy' || verb === 'paste') {
      if (rest.length > 0) throw new UsageError(`clip ${verb} takes all the settings, so it takes no names.`);
      return verb === 'copy' ? copyFrom(editor, targets) : pasteOnto(editor, targets);
    }
    if (rest.length > 0) return changeFields(editor, targets, verb ?? 'set', rest);
    if (verb === undefined) return printSettings(editor, targets);
    if (verb !== 'reset') throw new UsageError(`Name a setting, as in: clip ${verb} scale`);
    const changes = targets.map(({ found }) => ({ found, settings: resetSettings(found.clip) }));
    applyClipChanges(editor, `Reset the settings of ${nameOfTargets(targets)}`, changes);
  },
});
