// The commands that put a title or a solid colour on the timeline as a clip.
import { UsageError } from '../../../base/errors.ts';
import { generatedClip, trackOverPicture, withClipOver } from '../../../editing/generated-clips.ts';
import { findEffectDefinition } from '../../../effects/catalogue.ts';
import { newEffect } from '../../../effects/settings.ts';
import { settingsOfLook, TITLE_LOOK_NAMES } from '../../../effects/title-looks.ts';
import type { EffectDefinition } from '../../../project/definitions.ts';
import { gridOf } from '../../../project/timeline.ts';
import type { Flicks } from '../../../time/flicks.ts';
import { fromSeconds, plus, ZERO } from '../../../time/flicks.ts';
import { roundTo } from '../../../time/rate.ts';
import type { Editor } from '../../core/editor.ts';
import { timeText } from '../../core/state.ts';
import { choice } from '../../core/value-types.ts';
import { openTool, setTools } from '../../tools/tool.ts';
import { withEffectSettings } from '../arguments/clip-effect-fields.ts';
import type { ClipPlace } from '../arguments/targets.ts';
import { CLIP_PLACE, trackOfKind } from '../arguments/targets.ts';
import { distance, text } from '../arguments/values.ts';
import { command, freeText, option, repeated, required } from '../command.ts';
import { moveTo } from './navigation.ts';

const PLACE = { length: option(distance), ...CLIP_PLACE };
const WHERE = 'It starts at the playhead, is as long as a still, and goes on a track above the picture.';

function addGeneratedClip(
  editor: Editor,
  name: string,
  settings: readonly string[],
  place: ClipPlace & { readonly length: Flicks | undefined },
): void {
  const { state } = editor;
  const { project, cursor, resolvedMedia } = state.document;
  const length = place.length ?? roundTo(fromSeconds(state.view.preferences['still-length']), gridOf(project));
  if (length <= 0) throw new UsageError('A clip must be at least a frame long.');
  const definition = findEffectDefinition(resolvedMedia, 'video', name) as EffectDefinition;
  const fresh = newEffect(definition, 1, { start: ZERO, end: length });
  const clip = generatedClip(withEffectSettings(state, 'video', fresh, definition, settings, { time: ZERO }));
  const start = place.at ?? cursor.playhead;
  const range = { start, end: plus(start, length) };
  const [withTrack, index] =
    place.track === undefined
      ? trackOverPicture(project, range, name === 'title' ? 'Titles' : undefined)
      : [project, trackOfKind(state, 'video', place.track)[0]];
  // The picked clips are named by their tracks' numbers, which a new track changes.
  editor.edit(
    `Added a ${name} to ${withTrack.tracks[index]?.name} at ${timeText(state, start)}`,
    withClipOver(withTrack, index, range, clip),
    { playhead: cursor.playhead },
  );
  editor.update({ view: { track: index } });
}

async function startTyping(editor: Editor, at: Flicks | undefined): Promise<void> {
  if (at !== undefined) moveTo(editor, at);
  setTools(editor, { inspected: 'clip', row: 'title.text' });
  openTool(editor, 'inspector');
  await editor.run('use apply');
}

export const GENERATED_CLIP_COMMANDS = [
  command({
    name: 'title',
    help: `Adds a title as a clip. Each --line adds a line below TEXT. With no TEXT, it is typed in the inspector. ${WHERE}`,
    parameters: {
      text: freeText('TEXT'),
      line: repeated(text('TEXT')),
      look: option(choice(...TITLE_LOOK_NAMES)),
      ...PLACE,
    },
    async run(editor, { text: first, line: others, look = 'plain', ...place }) {
      if (first === '' && !editor.session) throw new UsageError('Give the text, as in: title Welcome');
      addGeneratedClip(
        editor,
        'title',
        [...[first, ...others].map((line) => `text=${line}`), ...settingsOfLook(look)],
        place,
      );
      if (first === '') await startTyping(editor, place.at);
    },
  }),
  command({
    name: 'solid',
    help: `Adds one colour as a clip. ${WHERE}`,
    parameters: { colour: required(text('COLOUR')), ...PLACE },
    run: (editor, { colour, ...place }) => addGeneratedClip(editor, 'solid', [`colour=${colour}`], place),
  }),
];
