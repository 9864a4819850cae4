// The table of all commands, and the parsing, running and completion of a command line.

import { optionName, splitWords, type Word } from '../../base/command-line.ts';
import { UsageError } from '../../base/errors.ts';
import { nearestWord } from '../../base/words.ts';
import { foreignFamilyOf } from '../../effects/foreign.ts';
import { effectFilesOf, everyEffectOf } from '../../project/effects.ts';
import type { Project } from '../../project/types.ts';
import { endAdjustment } from '../core/actions.ts';
import type { Editor } from '../core/editor.ts';
import { resolveProjectMedia } from '../core/outside-media.ts';
import type { EditorState } from '../core/state.ts';
import { assignWords, type Command, isNamed, readArguments } from './command.ts';
import { CURVE_COMMANDS } from './effects/curves.ts';
import { EFFECT_ROW_COMMANDS } from './effects/effect-rows.ts';
import { EFFECT_COMMANDS } from './effects/effects.ts';
import { KEYS_COMMAND } from './effects/keyframes.ts';
import { MASK_COMMANDS } from './effects/masks.ts';
import { PICTURE_COMMANDS } from './effects/picture.ts';
import { PRESET_COMMAND } from './effects/presets.ts';
import { RENDER_EFFECT_COMMAND } from './effects/render-effect.ts';
import { TOOL_COMMANDS } from './effects/tools.ts';
import { BATCH_COMMAND } from './files/batch.ts';
import { SPEAK_COMMAND } from './files/dialogue.ts';
import { EXCHANGE_COMMANDS } from './files/exchange.ts';
import { FILE_COMMANDS } from './files/file.ts';
import { RECORD_COMMANDS } from './files/record.ts';
import { RENDER_COMMANDS } from './files/render.ts';
import { DISPLAY_COMMAND } from './interface/display.ts';
import { promptCommand } from './interface/prompt.ts';
import { SCREEN_COMMANDS } from './interface/screen.ts';
import { SETTING_COMMANDS } from './interface/settings.ts';
import { TRANSPORT_COMMANDS } from './interface/transport.ts';
import { ADJUST_COMMANDS } from './timeline/adjust.ts';
import { ANGLE_COMMANDS } from './timeline/angles.ts';
import { CLIP_SETTINGS_COMMAND } from './timeline/clip-settings.ts';
import { CLIP_COMMANDS } from './timeline/clips.ts';
import { DETECT_COMMANDS } from './timeline/detect.ts';
import { EDIT_COMMANDS } from './timeline/edit.ts';
import { GENERATED_CLIP_COMMANDS } from './timeline/generated-clips.ts';
import { INSET_COMMAND } from './timeline/inset.ts';
import { MARK_COMMANDS } from './timeline/marks.ts';
import { NAVIGATION_COMMANDS } from './timeline/navigation.ts';
import { NESTING_COMMANDS } from './timeline/nesting.ts';
import { PATCHBAY_COMMANDS } from './timeline/patchbay.ts';
import { FOLDER_COMMANDS } from './timeline/resource-folders.ts';
import { RESOURCE_COMMANDS } from './timeline/resources.ts';
import { SOUND_COMMANDS } from './timeline/sound.ts';
import { SUBTITLE_COMMANDS } from './timeline/subtitles.ts';
import { TRACK_COMMANDS } from './timeline/tracks.ts';
import { TRANSITION_COMMAND } from './timeline/transitions.ts';
import { VIEWER_COMMANDS } from './timeline/viewer.ts';

export const COMMAND_GROUPS: readonly { readonly title: string; readonly commands: readonly Command[] }[] = [
  { title: 'Transport', commands: [...TRANSPORT_COMMANDS, DISPLAY_COMMAND] },
  { title: 'Marks', commands: MARK_COMMANDS },
  { title: 'Editing', commands: EDIT_COMMANDS },
  { title: 'Moving and selecting', commands: NAVIGATION_COMMANDS },
  {
    title: 'Clips',
    commands: [...CLIP_COMMANDS, ...ADJUST_COMMANDS, CLIP_SETTINGS_COMMAND, INSET_COMMAND, ...GENERATED_CLIP_COMMANDS],
  },
  { title: 'Two screens', commands: VIEWER_COMMANDS },
  { title: 'Resources', commands: [...RESOURCE_COMMANDS, ...FOLDER_COMMANDS] },
  { title: 'Nesting', commands: NESTING_COMMANDS },
  { title: 'Tracks', commands: [...TRACK_COMMANDS, ...PATCHBAY_COMMANDS] },
  { title: 'Picture', commands: [...PICTURE_COMMANDS, ...MASK_COMMANDS, TRANSITION_COMMAND, ...TOOL_COMMANDS] },
  { title: 'Sound', commands: SOUND_COMMANDS },
  { title: 'Effects', commands: [...EFFECT_COMMANDS, ...EFFECT_ROW_COMMANDS, PRESET_COMMAND, RENDER_EFFECT_COMMAND] },
  { title: 'Curves', commands: [...CURVE_COMMANDS, KEYS_COMMAND] },
  { title: 'Cameras', commands: ANGLE_COMMANDS },
  { title: 'Finding', commands: DETECT_COMMANDS },
  { title: 'Recording', commands: RECORD_COMMANDS },
  { title: 'Subtitles', commands: SUBTITLE_COMMANDS },
  { title: 'Files', commands: [...FILE_COMMANDS, ...EXCHANGE_COMMANDS, SPEAK_COMMAND] },
  { title: 'Rendering', commands: [...RENDER_COMMANDS, BATCH_COMMAND] },
  { title: 'Settings', commands: SETTING_COMMANDS },
  { title: 'Screen', commands: [...SCREEN_COMMANDS, promptCommand(commandNamed)] },
];

const PLAYER_COMMANDS =
  'play shuttle loop step stop move seek jump display jobs record recording prompt set help redraw suspend quit'.split(
    ' ',
  );
const MAX_REPEATS = 9999;
const COMMANDS = new Map(COMMAND_GROUPS.flatMap(({ commands }) => commands).map((each) => [each.name, each]));

export function commandNamed(name: string): Command | undefined {
  return COMMANDS.get(name.replace(/^:/, '').toLowerCase());
}

/** Finds the command of a line and checks its shape, without running it. */
export function parseCommand(line: string): { command: Command; words: Word[]; count: number } {
  const [, digits = '1', rest = line] = /^\s*(\d+)\s*([a-z].*)$/is.exec(line) ?? [];
  const count = Number(digits);
  if (count < 1 || count > MAX_REPEATS)
    throw new UsageError(`A count must be from 1 to ${MAX_REPEATS}, not ${digits}.`);
  const [{ text: name } = { text: '' }, ...words] = splitWords(rest);
  const command = commandNamed(name);
  if (!command) {
    const near = nearestWord(name, [...COMMANDS.keys()]);
    throw new UsageError(
      `There is no command "${name}"; ${near ? `did you mean ${near}?` : '"cutty edit --list" and the ? key list them.'}`,
    );
  }
  assignWords(command, words);
  return { command, words, count };
}

/** However often a command is repeated, it is one undo step. */
function mergeSteps(editor: Editor, before: EditorState): void {
  const { history } = editor.state.document;
  const { adjustment } = editor.state.view;
  const count = (history.past?.depth ?? 0) - (before.document.history.past?.depth ?? 0);
  if (!history.past || count < 2 || adjustment) return;
  editor.dispatch({ kind: 'merge-steps', name: `${history.past.name} (×${count})`, since: before.document });
}

/** Names the files and plugin families that the effects need from outside the project. */
function requirementsOf(project: Project): string {
  return [
    ...new Set([
      ...effectFilesOf(project),
      ...everyEffectOf(project.tracks).map(({ effect }) => foreignFamilyOf(effect.name)),
    ]),
  ].join('\0');
}

export async function execute(editor: Editor, line: string): Promise<void> {
  const { command, words, count } = parseCommand(line);
  if (command.needsScreen && !editor.session)
    throw new UsageError(`${command.name} works only in the editor, not in a script.`);
  if (editor.state.view.isPlayer && !PLAYER_COMMANDS.includes(command.name))
    throw new UsageError('The player cannot edit; to edit, run: cutty FILE');
  if (editor.state.view.adjustment && !command.keepsAdjusting) endAdjustment(editor);
  const before = editor.state;
  try {
    for (let done = 0; done < count; done++) {
      const { state } = editor;
      const context = command.followsFocus ? state : { ...state, view: { ...state.view, focus: 'timeline' as const } };
      await command.run(editor, readArguments(command, words, context));
    }
  } finally {
    if (count > 1 && command.name !== 'redo') mergeSteps(editor, before);
    const { project } = editor.state.document;
    if (
      project.media !== before.document.project.media ||
      requirementsOf(project) !== requirementsOf(before.document.project)
    )
      await resolveProjectMedia(editor);
  }
}

/** What the last word of a line being typed could become. */
export function completions(line: string, state: EditorState): { start: number; candidates: readonly string[] } {
  const words = splitWords(line, true);
  const { text, start } = words.at(-1) ?? { text: '', start: 0 };
  const matching = (candidates: Iterable<string>): string[] => [...candidates].filter((each) => each.startsWith(text));
  if (words.length <= 1) return { start, candidates: matching(COMMANDS.keys()).sort() };
  const command = commandNamed(words[0]?.text ?? '');
  if (!command) return { start, candidates: [] };
  if (text.startsWith('--')) {
    const named = Object.entries(command.parameters).filter(([, parameter]) => isNamed(parameter));
    return { start, candidates: matching(named.map(([name]) => optionName(name))) };
  }
  try {
    const assigned = assignWords(command, words.slice(1), true);
    const [name = ''] = assigned.at(-1) ?? [];
    return {
      start,
      candidates:
        command.parameters[name]?.type?.complete?.(
          text,
          state,
          assigned.slice(0, -1).map(([, word]) => word),
        ) ?? [],
    };
  } catch {
    return { start, candidates: [] };
  }
}
