// Imports an OpenTimelineIO file.
import { UserError } from '../../base/errors.ts';
import { capitalised } from '../../base/words.ts';
import { withLabels } from '../../editing/labels.ts';
import { DEFAULT_FORMAT, documentOf, MAX_OUTPUTS } from '../../project/defaults.ts';
import { storedFormat } from '../../project/schema.ts';
import type { Format, MediaKind } from '../../project/types.ts';
import { earlier, lengthOf, MAX_TIME, ZERO } from '../../time/flicks.ts';
import { perSecond, rateNear, roundTo } from '../../time/rate.ts';
import type { EventTrack } from '../events.ts';
import { projectOfEvents } from '../events.ts';
import type { Reader } from '../exchange.ts';
import type { Notes } from '../notes.ts';
import { Flattener, kindOfItem, rangeOfItem, referenceIn } from './flatten.ts';
import { OtioValue } from './value.ts';

/**
 * The format that cutty stored, or else a default with the rate of the timeline's start or first item. Video tracks are
 * tried first, since audio may count in samples.
 */
function formatOf(timeline: OtioValue, tracks: readonly OtioValue[]): { format: Format; isChosen: boolean } {
  const own = storedFormat.safeParse(timeline.get('metadata').get('cutty').get('format').value).data;
  if (own) return { format: own, isChosen: true };
  const items = tracks
    .toSorted((a, b) => Number(kindOfItem(a) === 'audio') - Number(kindOfItem(b) === 'audio'))
    .flatMap((track) => [...track.get('children').list.slice(0, 20), track]);
  const times = [
    timeline.get('global_start_time'),
    ...items
      .flatMap((item) => [item.get('source_range'), referenceIn(item).get('available_range')])
      .map((range) => range.get('duration')),
  ];
  const rate = times
    .map((time) => time.get('rate').value)
    .find((value) => typeof value === 'number' && value > 1 && value <= 480);
  return {
    format: { ...DEFAULT_FORMAT, frameRate: typeof rate === 'number' ? rateNear(rate) : DEFAULT_FORMAT.frameRate },
    isChosen: false,
  };
}

function timelineIn(root: OtioValue, notes: Notes): OtioValue {
  if (root.schema !== 'SerializableCollection') return root;
  const all = root.get('children').list;
  const chosen = all.find((each) => each.schema === 'Timeline') ?? all[0];
  if (!chosen) throw root.error('is an empty collection');
  for (const other of all.filter((each) => each !== chosen))
    notes.add('Only one item of the collection is read; left out are', other.get('name').text || other.schema);
  return timelineIn(chosen, notes);
}

export const readOtio: Reader = (text, context) => {
  const timeline = timelineIn(OtioValue.parse(text, context.name), context.notes);
  const stack = timeline.schema === 'Timeline' ? timeline.get('tracks') : timeline;
  if (!['Stack', 'Track', 'Sequence', 'Clip'].includes(stack.schema))
    throw new UserError(`${context.name} holds no OpenTimelineIO timeline.`);
  const children = stack.schema === 'Stack' ? stack.get('children').list : [stack];
  const { format, isChosen } = formatOf(timeline, children);
  const flattener = new Flattener(context, format);
  const length = earlier(MAX_TIME, lengthOf(rangeOfItem(stack)));
  const whole = {
    window: { start: ZERO, end: MAX_TIME },
    at: ZERO,
    from: stack.schema === 'Stack' ? rangeOfItem(stack).start : ZERO,
    speed: 1,
    muted: false,
  };
  const top = stack.get('source_range').present ? { ...whole, window: { start: ZERO, end: length } } : whole;
  if (stack.schema === 'Stack') flattener.takeMarkers(stack, top);

  const tracksOf = (kind: MediaKind): EventTrack[] =>
    children
      .filter((child) => (kindOfItem(child) ?? 'video') === kind)
      .flatMap((child, index) => {
        const name = child.get('name').text || `${capitalised(kind)} ${index + 1}`;
        const settings = {
          kind,
          play: child.get('enabled').value !== false,
          output: Math.round(child.get('metadata').get('cutty').get('output').number(1, MAX_OUTPUTS, 1)),
        };
        const layers = flattener.flatten(child, top, kind);
        return (layers.length > 0 ? layers : [[]]).map((events, layer) => ({
          ...settings,
          name: layer > 0 ? `${name} (${layer + 1})` : name,
          events,
        }));
      });
  const tracks = [...tracksOf('video').reverse(), ...tracksOf('audio')];
  const project = withLabels(
    projectOfEvents(
      tracks,
      format,
      roundTo(length, tracks[0]?.kind === 'audio' ? perSecond(format.sampleRate) : format.frameRate),
    ),
    flattener.labels,
  );
  const time = timeline.get('global_start_time').present
    ? timeline.get('global_start_time').time
    : flattener.recordStart;
  const dropFrame = timeline.get('metadata').get('cutty').get('dropFrame').value === true;
  return documentOf({
    ...project,
    settings: { ...project.settings, formatChosen: isChosen },
    ...(time !== undefined && { timecode: { time, dropFrame } }),
  });
};
