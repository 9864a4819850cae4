import { UsageError, UserError } from '../../../base/errors.ts';
import { overwriteEdits } from '../../../editing/edits.ts';
import { addTrack, changeTrack, withTrack } from '../../../editing/tracks.ts';
import { withEventChanged } from '../../../project/ass.ts';
import { captionClip } from '../../../project/captions.ts';
import { clipAt, clipsIn, durationOf, gridOf, titleOfClip } from '../../../project/timeline.ts';
import type { Project, Track } from '../../../project/types.ts';
import type { Flicks, Range } from '../../../time/flicks.ts';
import { earlier, flicks, fromSeconds, MAX_TIME, minus, plus, TIME_EPSILON } from '../../../time/flicks.ts';
import { roundTo } from '../../../time/rate.ts';
import { chooseTrack, openDialog } from '../../core/actions.ts';
import type { EditorState } from '../../core/state.ts';
import { timeText } from '../../core/state.ts';
import { choice } from '../../core/value-types.ts';
import { linesIn, oneLineOf, textPrompt } from '../../dialogs/text-prompt.ts';
import { openRange } from '../arguments/effect-targets.ts';
import { CLIP_PLACE, insertionRange, trackOfKind } from '../arguments/targets.ts';
import { text, track } from '../arguments/values.ts';
import { command, freeText, option, repeated, required } from '../command.ts';

const DEFAULT_LENGTH = fromSeconds(3);
/** In the order of the number pad. */
const PLACES = [
  'bottom-left',
  'bottom',
  'bottom-right',
  'left',
  'centre',
  'right',
  'top-left',
  'top',
  'top-right',
] as const;

/** The given, chosen or first armed subtitle track. If the project has no subtitle track, one is added. */
function withSubtitleTrack(state: EditorState, given: number | undefined): [project: Project, index: number] {
  if (given === undefined && !state.document.project.tracks.some(({ kind }) => kind === 'subtitle'))
    return [addTrack(state.document.project, 'subtitle'), 0];
  return [state.document.project, trackOfKind(state, 'subtitle', given)[0]];
}

/** The range for a new subtitle: the default length, cut short by the next subtitle or the timeline's end. */
function freeRangeAt(subtitleTrack: Track, start: Flicks, project: Project): Range {
  const end = earlier(
    roundTo(plus(start, DEFAULT_LENGTH), gridOf(project)),
    durationOf(project) > start ? durationOf(project) : MAX_TIME,
  );
  return { start, end: clipsIn(subtitleTrack, { start: flicks(start + TIME_EPSILON), end })[0]?.start ?? end };
}

export const SUBTITLE_COMMANDS = [
  command({
    name: 'subtitle',
    help: 'Sets the text of the subtitle at the playhead, or adds one there or over the marked region. A lone | breaks the line. With only a style, restyles it.',
    parameters: {
      typed: freeText('TEXT'),
      range: option(openRange),
      style: repeated(choice('plain', 'bold', 'italic', 'underline')),
      colour: option(text('#RRGGBB')),
      place: option(choice(...PLACES)),
      ...CLIP_PLACE,
    },
    run(editor, { typed, range: given, style, colour, place, at, track: givenTrack }) {
      const { state } = editor;
      const { cursor } = state.document;
      const [project, index] = withSubtitleTrack(state, givenTrack);
      const subtitleTrack = project.tracks[index] as Track;
      if (!subtitleTrack.arm)
        throw new UserError(`${subtitleTrack.name} is not armed; arm it, or choose another track.`);
      if (colour !== undefined && !/^#[\da-f]{6}$/i.test(colour))
        throw new UsageError(`A colour is written as "#ffff00", not "${colour}".`);
      const marked =
        given ?? (at === undefined ? [insertionRange(state)].find((each) => each.end > each.start) : undefined);
      const old = marked ? undefined : clipAt(subtitleTrack, at ?? cursor.playhead);
      if (typed === '' && editor.session && (style[0] ?? colour ?? place) === undefined) {
        const dialog = textPrompt('subtitle ', old ? oneLineOf(titleOfClip(old.clip)) : '');
        return openDialog(editor, dialog);
      }
      const before = old?.clip.caption;
      if (typed === '' && !before) throw new UsageError('There is no subtitle here; give its text to add one.');

      const written = linesIn(typed).join('\n');
      const phrases =
        typed !== ''
          ? [{ ...(before?.phrases.length === 1 && before.phrases[0]), text: written }]
          : (before?.phrases ?? []);
      const styling = {
        ...Object.fromEntries(style.filter((each) => each !== 'plain').map((each) => [each, true])),
        ...(colour && { colour: colour.toLowerCase() }),
      };
      const placed = place === undefined ? before?.place : PLACES.indexOf(place) + 1;
      const caption = {
        phrases: phrases.map((phrase) => ({
          ...(style.includes('plain') ? { text: phrase.text } : phrase),
          ...styling,
        })),
        ...(placed !== undefined && placed !== 2 && { place: placed }),
      };
      const { start, end } = marked ?? old ?? freeRangeAt(subtitleTrack, at ?? cursor.playhead, project);
      const event = old?.clip.kept?.ass;
      const change = {
        ...styling,
        text: typed === '' || written === (old && titleOfClip(old.clip)) ? undefined : written,
        plain: style.includes('plain'),
        place: place && placed,
      };
      const clip =
        old && event
          ? { ...old.clip, caption, kept: { ass: withEventChanged(event, change) } }
          : captionClip(minus(end, start), caption);
      const edits = overwriteEdits(subtitleTrack.edits, { start, end }, [clip]);
      editor.edit(
        `${old ? 'Changed' : 'Added'} the subtitle at ${timeText(state, start)}`,
        withTrack(project, index, { ...subtitleTrack, edits }),
      );
      chooseTrack(editor, index);
    },
  }),
  command({
    name: 'language',
    help: "Sets a subtitle track's language, such as en or deu, which goes into renders.",
    parameters: { code: required(text('CODE')), track: option(track) },
    run(editor, { code, track: givenTrack }) {
      if (!/^[a-z]{2,3}(-\w{2,8})?$/i.test(code))
        throw new UsageError(`"${code}" is not a language code, such as en, deu or pt-BR.`);
      const [index, chosen] = trackOfKind(editor.state, 'subtitle', givenTrack);
      editor.edit(
        `${chosen.name} is in ${code}`,
        changeTrack(editor.state.document.project, index, { language: code }),
      );
    },
  }),
];
