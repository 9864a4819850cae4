// Commands that change the project's format and settings, and the user's preferences.
import { UsageError } from '../../../base/errors.ts';
import { capitalised } from '../../../base/words.ts';
import { setFormat, withMarksOnGrid } from '../../../editing/format.ts';
import { withLayoutScaled } from '../../../effects/layout-scaling.ts';
import type { Format, Settings } from '../../../project/types.ts';
import { openDialog, warn } from '../../core/actions.ts';
import type { Editor } from '../../core/editor.ts';
import { PREFERENCE_NAMES, PREFERENCES } from '../../core/preferences.ts';
import { choice } from '../../core/value-types.ts';
import { formatForm, preferencesForm } from '../../dialogs/forms.ts';
import { ask } from '../../dialogs/question.ts';
import { storePreference } from '../../persistence/settings-file.ts';
import { describeFormat, FORMAT_PARAMETERS, formatFor } from '../arguments/format-values.ts';
import { cursorAt } from '../arguments/targets.ts';
import { text } from '../arguments/values.ts';
import { command, option, optional, required } from '../command.ts';

function changeSettings(editor: Editor, name: string, settings: Partial<Settings>): void {
  const { project, cursor } = editor.state.document;
  const changed = withMarksOnGrid({ ...project, settings: { ...project.settings, ...settings } });
  editor.edit(name, changed, cursorAt(changed, cursor.playhead));
}

/** A new size can misplace what is set in pixels. Without `layout`, the editor asks what to do and a script warns. */
function changeFormat(editor: Editor, format: Format, layout: 'scale' | 'keep' | undefined): void {
  const { project, cursor, resolvedMedia } = editor.state.document;
  const scaled = withLayoutScaled(project, format, resolvedMedia);
  const isUndecided = layout === undefined && scaled !== project;
  const problem = `Positions, masks and effects' sizes are set in pixels for ${project.format.width}×${project.format.height}`;
  if (isUndecided && editor.session) {
    ask(editor, 'New size', `${problem}. Scale them to ${format.width}×${format.height}?`, [
      { key: 'y', label: 'scale them', action: () => changeFormat(editor, format, 'scale') },
      { key: 'n', label: 'keep the numbers', action: () => changeFormat(editor, format, 'keep') },
    ]);
    return;
  }
  const changed = setFormat(layout === 'scale' ? scaled : project, format);
  editor.edit(`Format ${describeFormat(format)}`, changed, cursorAt(changed, cursor.playhead));
  if (isUndecided)
    warn(editor, [
      `${problem} and were not scaled, so pictures may have moved off the screen. Add --layout scale to scale them, or --layout keep to keep them.`,
    ]);
}

export const SETTING_COMMANDS = [
  command({
    name: 'format',
    help: "Sets the project's picture and sound, from a preset or part by part. With --layout scale, positions, masks and sizes in pixels are scaled to a new size. With nothing given, shows the form.",
    parameters: { ...FORMAT_PARAMETERS, layout: option(choice('scale', 'keep')) },
    run(editor, { layout, ...options }) {
      const { project } = editor.state.document;
      if (Object.values(options).some((value) => value !== undefined))
        changeFormat(editor, formatFor(options, project.format), layout);
      else if (layout) throw new UsageError('--layout works only with a new size or a preset.');
      else if (editor.session) openDialog(editor, formatForm(project.format));
      else editor.print([describeFormat(project.format)]);
    },
  }),
  command({
    name: 'align',
    help: 'Puts the playhead, marks and edits on whole frames, or on samples for work on sound.',
    parameters: { unit: optional(choice('frames', 'samples')) },
    run(editor, { unit }) {
      const align = unit ?? (editor.state.document.project.settings.align === 'frames' ? 'samples' : 'frames');
      changeSettings(editor, `Aligned to ${align}`, { align });
    },
  }),
  command({
    name: 'follow',
    help: 'Sets or toggles whether labels, keyframes or effects move with the footage when it is edited.',
    parameters: { what: required(choice('labels', 'keys', 'effects')), state: optional(choice('on', 'off')) },
    run(editor, { what, state }) {
      const follows = state ? state === 'on' : !editor.state.document.project.settings[`${what}Follow`];
      changeSettings(
        editor,
        `${what === 'keys' ? 'Keyframes' : capitalised(what)} ${follows ? 'follow edits' : 'stay where they are'}`,
        {
          [`${what}Follow`]: follows,
        },
      );
    },
  }),
  command({
    name: 'set',
    help: 'Sets a preference, or steps to its next value if you give no VALUE. The editor saves the preference, but a script does not.',
    parameters: {
      name: required({ ...choice(...PREFERENCE_NAMES), label: 'NAME' }),
      word: optional(
        text('VALUE', () => [...new Set(PREFERENCE_NAMES.flatMap((name) => PREFERENCES[name].type.choices ?? []))]),
      ),
    },
    run(editor, { name, word }) {
      const { preferences } = editor.state.view;
      const { type } = PREFERENCES[name];
      const next = type.choices?.[(type.choices.indexOf(String(preferences[name])) + 1) % type.choices.length];
      const value = type.parse(word ?? next ?? String(preferences[name]), editor.state);
      editor.update({ view: { preferences: { ...preferences, [name]: value } } });
      editor.say(`${name} = ${value}`);
      if (editor.session) storePreference(name, value);
    },
  }),
  command({
    name: 'preferences',
    help: 'Shows the preferences.',
    parameters: {},
    needsScreen: true,
    run: (editor) => openDialog(editor, preferencesForm(editor.state.view.preferences)),
  }),
];
