import { UsageError } from '../../../base/errors.ts';
import { memoized } from '../../../base/memo.ts';
import { firstIndexWhere, sumOf } from '../../../base/numbers.ts';
import { capitalised, pluralise } from '../../../base/words.ts';
import type { DetectRequest } from '../../../detect/detect.ts';
import { detect, removableRanges } from '../../../detect/detect.ts';
import type { Detection, DetectionSettings } from '../../../detect/options.ts';
import { DEFAULT_MARGIN, DETECTION_OPTIONS, DETECTIONS } from '../../../detect/options.ts';
import { clear, split } from '../../../editing/cut-paste.ts';
import { withLabels } from '../../../editing/labels.ts';
import { markedRegionOf } from '../../../project/timeline.ts';
import type { Project } from '../../../project/types.ts';
import { rangeToRender } from '../../../render/options/range.ts';
import type { Range } from '../../../time/flicks.ts';
import { flicks, lengthOf } from '../../../time/flicks.ts';
import { openDialog, whileLoading } from '../../core/actions.ts';
import type { EditorState } from '../../core/state.ts';
import { timeText } from '../../core/state.ts';
import { choice, number } from '../../core/value-types.ts';
import { checkArmed, cursorAt } from '../arguments/targets.ts';
import { range } from '../arguments/values.ts';
import type { CommandParameter } from '../command.ts';
import { command, option, optional, required } from '../command.ts';

const SETTINGS = Object.fromEntries(
  Object.entries(DETECTION_OPTIONS).map(([name, { unit, range: within }]) => [
    name,
    option(number(unit.toUpperCase(), within[0], within[1])),
  ]),
) as Record<keyof DetectionSettings, CommandParameter<number | undefined>>;

const NOUNS = { scenes: 'scene', silence: 'silence', black: 'black stretch', ads: 'break' } as const;

function detectRequestFor(state: EditorState, given: Range | undefined, settings: DetectionSettings): DetectRequest {
  const { project, resolvedMedia } = state.document;
  return {
    ...settings,
    project,
    resolvedMedia,
    name: 'the timeline',
    range: given ?? markedRegionOf(state.document) ?? rangeToRender(state.document, undefined, 'the timeline'),
  };
}

function countOf(what: Detection, count: number): string {
  return pluralise(count, NOUNS[what]).replace('stretchs', 'stretches');
}

/** The scenes last found, for as long as the tracks stay as they are. */
const sceneCacheOf = memoized((_tracks: Project['tracks']): { scenes?: readonly Range[] } => ({}));

export const DETECT_COMMANDS = [
  command({
    name: 'detect',
    help: 'Finds scenes, silence, black or advertising breaks in the range, the marked region or everything. It labels them, splits the clips there, or removes them.',
    parameters: {
      what: required(choice(...DETECTIONS)),
      action: optional(choice('label', 'split', 'remove')),
      range: option(range),
      margin: option(number('SECONDS', 0, 3600)),
      ...SETTINGS,
    },
    async run(editor, { what, action = 'label', range: given, margin, ...settings }) {
      if (what === 'scenes' && (action === 'remove' || margin !== undefined))
        throw new UsageError('Scenes cover all of the footage, so they can only be labelled or split.');
      if (action !== 'label') checkArmed(editor.state);
      const request = detectRequestFor(editor.state, given, settings);
      const marginSeconds = margin ?? (what === 'silence' && action === 'remove' ? DEFAULT_MARGIN : 0);
      const found = await whileLoading(editor, 'Searching', (task) =>
        removableRanges(editor.engine, what, request, marginSeconds, task),
      );
      const { project, cursor } = editor.state.document;
      if (found.length === 0) return editor.say(`Found ${countOf(what, 0).replace('0', 'no')}.`);
      if (action === 'label') {
        const ends = what === 'scenes' ? [] : found.map(({ end }) => ({ time: end, name: '' }));
        const starts = found.map(({ start }, index) => ({
          time: start,
          name: `${capitalised(NOUNS[what])} ${index + 1}`,
        }));
        return editor.edit(
          `Labelled ${countOf(what, found.length)}`,
          withLabels(project, [...ends, ...starts, ...project.labels]),
        );
      }
      if (action === 'split')
        return editor.edit(
          `Split at ${countOf(what, found.length)}`,
          found.flatMap(({ start, end }) => [start, end]).reduce(split, project),
        );
      const cut = found.reduceRight(clear, project);
      editor.edit(
        `Removed ${countOf(what, found.length)}, ${timeText(editor.state, flicks(sumOf(found, lengthOf)))} in all`,
        cut,
        cursorAt(cut, cursor.playhead),
      );
    },
  }),
  command({
    name: 'scenes',
    help: 'Shows a picture of each scene of the timeline, to go to or select.',
    parameters: { threshold: SETTINGS.threshold, shortest: SETTINGS.shortest },
    needsScreen: true,
    async run(editor, settings) {
      const { state } = editor;
      const cache = sceneCacheOf(state.document.project.tracks);
      const request = detectRequestFor(state, rangeToRender(state.document, undefined, 'the timeline'), settings);
      if (!cache.scenes || (settings.threshold ?? settings.shortest) !== undefined)
        cache.scenes = await whileLoading(editor, 'Searching', (task) =>
          detect(editor.engine, 'scenes', request, task),
        );
      const chosen = Math.min(
        cache.scenes.length - 1,
        firstIndexWhere(cache.scenes, ({ end }) => end > state.document.cursor.playhead),
      );
      openDialog(editor, { kind: 'scenes', scenes: cache.scenes, chosen, columns: 1 });
    },
  }),
];
