// Imports a CMX 3600 EDL: chooses a frame rate, and lays its events on tracks.
import { basename } from 'node:path';
import { messageOf } from '../../base/errors.ts';
import { firstIndexWhere } from '../../base/numbers.ts';
import { capitalised, pluralise } from '../../base/words.ts';
import { withLabels } from '../../editing/labels.ts';
import { DEFAULT_FORMAT, documentOf } from '../../project/defaults.ts';
import type { TransitionSettings } from '../../project/transitions.ts';
import type { MediaKind, Transition } from '../../project/types.ts';
import { coincide, earlier, flicks, later, lengthOf, plus, ZERO } from '../../time/flicks.ts';
import type { Rate } from '../../time/rate.ts';
import { parseRatioOf, perSecond, printRate, startOfUnit, valueOfRatio } from '../../time/rate.ts';
import { frameOfTimecode, nominalFrameRate } from '../../time/timecode.ts';
import type { TrackEvent } from '../events.ts';
import { MAX_SPEED, projectOfEvents } from '../events.ts';
import type { ImportContext, Reader } from '../exchange.ts';
import { errorAtLine } from '../exchange.ts';
import type { Notes } from '../notes.ts';
import type { ParsedEdl, Statement } from './statements.ts';
import { parseEdl } from './statements.ts';

const COMMON_RATES = [24, 25, 30, 48, 50, 60].map(perSecond);
const DROP_RATES = [30_000, 60_000].map((num) => ({ num, den: 1001 }));

function isBlack({ reel }: Statement): boolean {
  return /^(BL|BLK|BLACK)$/i.test(reel);
}

function pathOf({ file, name, reel }: Statement, { finder }: ImportContext): string {
  const isAuxiliary = /^AX$/i.test(reel) && (file ?? name) !== undefined;
  return finder.find(...[file, name, isAuxiliary ? '' : reel].filter((each): each is string => Boolean(each)));
}

/** Source in and out, and record in and out, as frames since midnight. */
function framesOf({ line, codes }: Statement, rate: Rate, context: ImportContext): [number, number, number, number] {
  try {
    const day = frameOfTimecode({ hours: 24, minutes: 0, seconds: 0, frames: 0, dropFrame: codes[0].dropFrame }, rate);
    const [from = 0, to = 0, start = 0, end = 0] = codes.map((code) => frameOfTimecode(code, rate));
    return [from, codes[0].hours === 23 && codes[1].hours === 0 ? to + day : to, start, end];
  } catch (error) {
    throw errorAtLine(context, line, `${messageOf(error)}; if that is the wrong rate, give --rate`);
  }
}

async function rateOf({ statements, statedRate }: ParsedEdl, context: ImportContext): Promise<Rate> {
  const { reading, notes, probe } = context;
  if (reading.rate !== undefined) return parseRatioOf(reading.rate, '--rate', 1, 1000);
  const assume = (rate: Rate, why: string): Rate => {
    notes.add(`An EDL has no frame rate; ${printRate(rate)} is assumed, ${why}; --rate gives another`);
    return rate;
  };
  const mismatchCount = (rate: Rate): number => {
    try {
      const lengths = statements.map((each) => [each.motion, ...framesOf(each, rate, context)] as const);
      return lengths.filter(([motion, from, to, start, end]) => motion === undefined && to - from !== end - start)
        .length;
    } catch {
      return Infinity;
    }
  };
  if (statedRate && valueOfRatio(statedRate) >= 1 && valueOfRatio(statedRate) <= 1000)
    return assume(statedRate, 'as a comment in it says');
  const candidates = statements.some(({ codes }) => codes.some(({ dropFrame }) => dropFrame))
    ? DROP_RATES
    : COMMON_RATES;
  const counts = candidates.map(mismatchCount);
  const fewest = Math.min(...counts);
  for (const path of new Set(
    statements.filter((each) => each.video && !isBlack(each)).map((each) => pathOf(each, context)),
  )) {
    const stream = (await probe(path))?.streams.find((each) => each.kind === 'video');
    if (stream && !stream.still && mismatchCount(stream.frameRate) <= fewest)
      return assume(stream.frameRate, `as ${basename(path)} has`);
  }
  return assume(candidates[counts.indexOf(fewest)] as Rate, 'the lowest usual one that fits its timecodes');
}

/** SMPTE's first two patterns, and their inverses. */
const WIPES: Readonly<Record<string, TransitionSettings['direction']>> = {
  W001: 'right',
  W002: 'down',
  W501: 'left',
  W502: 'up',
};

export function wipeCodeOf(direction: TransitionSettings['direction']): string {
  return Object.keys(WIPES).find((code) => WIPES[code] === direction) ?? 'W001';
}

function transitionOf({ type, frames }: Statement, kind: MediaKind, rate: Rate, notes: Notes): Transition | undefined {
  const length = startOfUnit(frames, rate);
  if (!/^[DW]/.test(type) || frames === 0) return undefined;
  if (kind === 'audio' || type === 'D') return { name: kind === 'audio' ? 'crossfade' : 'dissolve', length };
  if (!WIPES[type]) notes.add('These wipes become plain ones', type);
  return { name: 'wipe', length, direction: WIPES[type] ?? 'right' };
}

/**
 * The tracks that an event goes on. Channels 1 and 2 together are one stereo track, and a key lies above its
 * background.
 */
function tracksOfEvent({ video, audio, type }: Statement): { kind: MediaKind; number: number; channel?: number }[] {
  const isStereo = audio.includes(1) && audio.includes(2);
  return [
    ...(video ? [{ kind: 'video', number: /^KO?$/.test(type) ? 2 : 1 } as const] : []),
    ...[...new Set(audio)]
      .filter((number) => !isStereo || number !== 2)
      .map(
        (number) =>
          ({
            kind: 'audio',
            number,
            ...(audio.length > 1 && !(isStereo && number === 1) && { channel: number - 1 }),
          }) as const,
      ),
  ];
}

function checkEvent(statement: Statement, before: Statement | undefined, rate: Rate, context: ImportContext): void {
  const { line, number, type, motion } = statement;
  const [from, to, start, end] = framesOf(statement, rate, context);
  if (end < start) throw errorAtLine(context, line, `event ${number} ends on the timeline before it starts`);
  if (/^[DW]/.test(type) && before?.number !== number)
    throw errorAtLine(
      context,
      line,
      `the ${type === 'D' ? 'dissolve' : 'wipe'} of event ${number} has nothing to start from: the line before it must be a cut with the same event number${before ? `, not ${before.number}` : ''}`,
    );
  if (motion !== undefined && Math.abs(motion / valueOfRatio(rate)) > MAX_SPEED)
    throw errorAtLine(context, line, `event ${number} is more than ${MAX_SPEED} times as fast as its source`);
  if (motion !== undefined || isBlack(statement) || to - from === end - start) return;
  if (Math.abs(to - from - end + start) > 1)
    throw errorAtLine(
      context,
      line,
      `the timecodes of event ${number} do not match: its source lasts ${pluralise(to - from, 'frame')} and its record ${end - start} at ${printRate(rate)} a second, with no change of speed; mend them, or give --rate`,
    );
  context.notes.add(
    'The source is a frame longer or shorter than the record, whose length is used, at',
    `line ${line}`,
  );
}

function eventOf(statement: Statement, origin: number, rate: Rate, context: ImportContext): TrackEvent {
  const { reel, name, motion, comments } = statement;
  const [from, , start, end] = framesOf(statement, rate, context);
  // M2 has one decimal, so that 12.0 is half of 23.976 too.
  const speeds = motion === undefined ? [1] : [motion / nominalFrameRate(rate), motion / valueOfRatio(rate)];
  const speed =
    speeds
      .map((each) => Math.round(each * 20) / 20)
      .find((each) => motion === undefined || Math.abs(each * valueOfRatio(rate) - motion) < 0.051) ??
    speeds.at(-1) ??
    1;
  if (comments.some((each) => /^ASC_/i.test(each)))
    context.notes.add('ASC CDL grades are not applied, but are kept for EDLs');
  if (comments.some((each) => /^SPLIT/i.test(each)))
    context.notes.add('Split edits are made straight after', `line ${statement.line}`);
  const own = {
    path: pathOf(statement, context),
    assumed: 'by-timecode',
    ...(!/^AX$/i.test(reel) && { reel }),
  } as const;
  return {
    start: startOfUnit(start - origin, rate),
    end: startOfUnit(end - origin, rate),
    source: /^BARS$/i.test(reel) ? 'bars' : own,
    sourceStart: startOfUnit(from, rate),
    speed,
    name,
    kept: comments.length > 0 ? { edl: comments.join('\n') } : undefined,
  };
}

/** Adds an event to a track. It overwrites the earlier events that it overlaps, as it would on tape. */
function overwriteEvent(events: TrackEvent[], event: TrackEvent, isGap: boolean): void {
  const first = firstIndexWhere(events, ({ end }) => end > event.start);
  const covered = events.slice(
    first,
    firstIndexWhere(events, ({ start }) => start >= event.end),
  );
  const [head, tail] = [covered[0], covered.at(-1)];
  events.splice(
    first,
    covered.length,
    ...(head && head.start < event.start ? [{ ...head, end: event.start, fadeOut: undefined }] : []),
    ...(isGap ? [] : [event]),
    ...(tail && tail.end > event.end
      ? [
          {
            ...tail,
            start: event.end,
            sourceStart: flicks(tail.sourceStart + tail.speed * (event.end - tail.start)),
            transition: undefined,
            fadeOut: undefined,
          },
        ]
      : []),
  );
}

export const readEdl: Reader = async (text, context) => {
  const listing = parseEdl(text, context);
  const { statements } = listing;
  const rate = await rateOf(listing, context);
  const spans = statements.map((each) => framesOf(each, rate, context));
  const origin = spans.reduce((lowest, [, , start]) => Math.min(lowest, start), spans[0]?.[2] ?? 0);
  const tracksByName = new Map<string, { kind: MediaKind; number: number; events: TrackEvent[] }>();
  let length = ZERO;

  for (const [index, statement] of statements.entries()) {
    checkEvent(statement, statements[index - 1], rate, context);
    const event = eventOf(statement, origin, rate, context);
    if (event.end === event.start) continue;
    length = later(length, event.end);
    if (statement.type.startsWith('K'))
      context.notes.add('Keys are laid over their backgrounds whole, at', `line ${statement.line}`);
    for (const { kind, number, channel } of tracksOfEvent(statement)) {
      const events = tracksByName.get(kind + number)?.events ?? [];
      tracksByName.set(kind + number, { kind, number, events });
      const transition = transitionOf(statement, kind, rate, context.notes);
      const before = events[firstIndexWhere(events, ({ end }) => end >= event.start)];
      const outgoing = transition && before?.end === event.start ? before : undefined;
      const leaves = statements[index - 1];
      if (
        outgoing?.speed === 1 &&
        leaves &&
        !isBlack(leaves) &&
        !coincide(plus(outgoing.sourceStart, lengthOf(outgoing)), startOfUnit(spans[index - 1]?.[1] ?? 0, rate))
      )
        context.notes.add(
          'A transition leaves from the clip before it, and not from the other footage that is named, at',
          `line ${statement.line}`,
        );
      overwriteEvent(events, { ...event, channel, transition }, isBlack(statement));
      if (!outgoing || !transition || !isBlack(statement)) continue;
      const fadeOut = earlier(transition.length, lengthOf(event));
      events[events.indexOf(outgoing)] = { ...outgoing, end: plus(outgoing.end, fadeOut), fadeOut };
    }
  }

  const sortKeyOf = ({ kind, number }: { kind: MediaKind; number: number }): number =>
    kind === 'video' ? -number : number;
  const tracks = [...tracksByName.values()]
    .sort((a, b) => sortKeyOf(a) - sortKeyOf(b))
    .map(({ kind, number, events }) => ({ kind, name: `${capitalised(kind)} ${number}`, events }));
  const labels = listing.locators.map(({ line, code, name }) => {
    const [frame] = framesOf({ ...(statements[0] as Statement), line, codes: [code, code, code, code] }, rate, context);
    return { time: startOfUnit(Math.max(0, frame - origin), rate), name };
  });
  const project = withLabels(projectOfEvents(tracks, { ...DEFAULT_FORMAT, frameRate: rate }, length), labels);
  return documentOf({
    ...project,
    timecode: { time: startOfUnit(origin, rate), dropFrame: statements[0]?.codes[2].dropFrame ?? false },
  });
};
