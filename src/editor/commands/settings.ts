import { capitalised } from '../../base/words.ts';
import { setFormat, withMarksOnGrid } from '../../editing/format.ts';
import type { Settings } from '../../project/types.ts';
import { command, optional, required } from '../command.ts';
import { formatForm, preferencesForm } from '../dialogs/forms.ts';
import type { Editor } from '../editor.ts';
import { describeFormat, FORMAT_PARAMETERS, formatFor } from '../format-values.ts';
import { PREFERENCE_NAMES, PREFERENCES, storePreference } from '../preferences.ts';
import { cursorAt } from '../subjects.ts';
import { choice, text } from '../values.ts';

function changeSettings(editor: Editor, name: string, settings: Partial<Settings>): void {
  const { project, cursor } = editor.state;
  const changed = withMarksOnGrid({ ...project, settings: { ...project.settings, ...settings } });
  editor.change(name, changed, cursorAt(changed, cursor.playhead));
}

export const SETTING_COMMANDS = [
  command({
    name: 'format',
    help: "Sets the project's picture and sound, from a preset or part by part. With nothing given, shows the form.",
    parameters: FORMAT_PARAMETERS,
    run(editor, wish) {
      const { project, cursor } = editor.state;
      if (Object.values(wish).some((value) => value !== undefined)) {
        const changed = setFormat(project, formatFor(wish, project.format));
        editor.change(`Format ${describeFormat(changed.format)}`, changed, cursorAt(changed, cursor.playhead));
      } else if (editor.session) editor.update({ dialog: formatForm(project.format), motion: undefined });
      else editor.print([describeFormat(project.format)]);
    },
  }),
  command({
    name: 'align',
    help: 'Puts the playhead, marks and edits on whole frames, or on samples for work on sound.',
    parameters: { unit: optional(choice('frames', 'samples')) },
    run(editor, { unit }) {
      const align = unit ?? (editor.state.project.settings.align === 'frames' ? 'samples' : 'frames');
      changeSettings(editor, `Aligned to ${align}`, { align });
    },
  }),
  command({
    name: 'follow',
    help: 'Sets or toggles whether labels, the keys of curves or effects move with the footage when it is edited.',
    parameters: { what: required(choice('labels', 'keys', 'effects')), state: optional(choice('on', 'off')) },
    run(editor, { what, state }) {
      const follows = state ? state === 'on' : !editor.state.project.settings[`${what}Follow`];
      changeSettings(editor, `${capitalised(what)} ${follows ? 'follow edits' : 'stay where they are'}`, {
        [`${what}Follow`]: follows,
      });
    },
  }),
  command({
    name: 'set',
    help: 'Sets a preference, or without a VALUE steps to its next. The editor keeps it; a script only uses it.',
    parameters: {
      name: required({ ...choice(...PREFERENCE_NAMES), label: 'NAME' }),
      word: optional(
        text('VALUE', () => [...new Set(PREFERENCE_NAMES.flatMap((name) => PREFERENCES[name].type.choices ?? []))]),
      ),
    },
    run(editor, { name, word }) {
      const { preferences } = editor.state;
      const { type } = PREFERENCES[name];
      const next = type.choices?.[(type.choices.indexOf(String(preferences[name])) + 1) % type.choices.length];
      const value = type.parse(word ?? next ?? String(preferences[name]), editor.state);
      editor.update({ preferences: { ...preferences, [name]: value } });
      editor.say(`${name} = ${value}`);
      if (editor.session) storePreference(name, value);
    },
  }),
  command({
    name: 'preferences',
    help: 'Shows the preferences.',
    parameters: {},
    needsScreen: true,
    run: (editor) => editor.update({ dialog: preferencesForm(editor.state.preferences), motion: undefined }),
  }),
];
