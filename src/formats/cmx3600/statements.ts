// Parses the lines of an EDL, before a frame rate is known for their timecodes.

import { UserError } from '../../base/errors.ts';
import type { Line } from '../../base/input-file.ts';
import { numberedLines } from '../../base/input-file.ts';
import { tooLarge } from '../../base/text-limits.ts';
import { limitOnEdits, MAX_EDITS } from '../../project/limits.ts';
import type { Rate } from '../../time/rate.ts';
import { parseRatio } from '../../time/rate.ts';
import type { Timecode } from '../../time/timecode.ts';
import { readTimecode } from '../../time/timecode.ts';
import type { ImportContext } from '../exchange.ts';
import { errorAtLine, quoted } from '../exchange.ts';

export interface Statement {
  readonly line: number;
  readonly number: number;
  readonly reel: string;
  readonly video: boolean;
  /** The audio channels, counted from 1. */
  audio: readonly number[];
  /** The type of edit: `C`, `D`, `W001`, `K` and the like. */
  readonly type: string;
  /** The length of the transition, in frames. */
  readonly frames: number;
  /** Source in, source out, record in and record out. */
  readonly codes: readonly [Timecode, Timecode, Timecode, Timecode];
  /** The speed from an M2 line, in frames a second. */
  motion?: number;
  name?: string;
  file?: string;
  readonly comments: string[];
}

export interface ParsedEdl {
  readonly statements: readonly Statement[];
  readonly locators: readonly { readonly line: number; readonly code: Timecode; readonly name: string }[];
  /** The frame rate from a comment, which cutty's own EDLs have. */
  readonly statedRate: Rate | undefined;
}

const CHANNELS = /^(V|B|AA|A\d*|A\d*V|VA\d*|(A\d*|AA)\/V|V\/(A\d*|AA)|NONE)$/;

function audioOf(channels: string): number[] {
  if (channels.includes('AA')) return [1, 2];
  const digits = /A(\d*)/.exec(channels.replace('B', 'A'))?.[1];
  return digits === undefined ? [] : [...(digits || '1')].map(Number).filter(Boolean);
}

function readEvent({ number: line, text }: Line, dropFrame: boolean, context: ImportContext): Statement {
  const words = text.split(/\s+/);
  const fail = (cause: string): never => {
    throw errorAtLine(context, line, cause);
  };
  if (words.length < 8) fail('an event needs a number, a reel, channels, a kind of edit and four timecodes');
  const texts = words.splice(-4);
  // If some timecodes on a line are marked as drop-frame, the unmarked ones are not, whatever the FCM line says.
  const isMarked = texts.some((each) => readTimecode(each)?.dropFrame);
  const [a, b, c, d] = texts.map((each) => {
    const code = readTimecode(each) ?? fail(`${quoted(each)} is not a timecode, as in 01:00:02:15`);
    return isMarked ? code : { ...code, dropFrame };
  }) as [Timecode, Timecode, Timecode, Timecode];
  const at = words.findLastIndex(
    (word, index) =>
      index > 1 && CHANNELS.test(word.toUpperCase()) && /^(C|D|W\d*|K[BO]?)$/i.test(words[index + 1] ?? ''),
  );
  if (at < 0) fail(`${quoted(words.slice(2).join(' '))} is not channels and a kind of edit, as in "V C" or "AA D 025"`);
  const [channels = '', ...edit] = words.slice(at).map((word) => word.toUpperCase());
  const frames = Number(edit.length > 1 && /^\d{1,6}$/.test(edit.at(-1) ?? '') ? edit.pop() : Number.NaN);
  const type = edit.join('');
  if (/^[DW]/.test(type) && Number.isNaN(frames)) fail('this transition has no length in frames');
  return {
    line,
    number: Number(words[0]),
    reel: words.slice(1, at).join(' '),
    video: /[VB]/.test(channels),
    audio: audioOf(channels),
    type,
    frames: frames || 0,
    codes: [a, b, c, d],
    comments: [],
  };
}

/** Passes statements through, and refuses the file once they would make too many clips and gaps. */
function editCounter({ name }: ImportContext): (statement: Statement) => Statement {
  const digitsOf = ({ hours, minutes, seconds, frames }: Timecode): number =>
    ((hours * 60 + minutes) * 60 + seconds) * 1000 + frames;
  const endsByTrack = new Map<number, number>();
  let edits = 0;
  return (statement) => {
    const { video, audio, codes } = statement;
    const [start, end] = [digitsOf(codes[2]), digitsOf(codes[3])];
    // Track 0 is the picture, and channels 1 and 2 together are one track.
    const tracks = [...(video ? [0] : []), ...audio.filter((channel) => channel !== 2 || !audio.includes(1))];
    for (const track of end > start ? tracks : []) {
      edits += start > (endsByTrack.get(track) ?? start) ? 2 : 1;
      endsByTrack.set(track, end);
    }
    if (edits > MAX_EDITS) throw tooLarge(name, limitOnEdits());
    return statement;
  };
}

export function parseEdl(text: string, context: ImportContext): ParsedEdl {
  const statements: Statement[] = [];
  const counted = editCounter(context);
  const locators: ParsedEdl['locators'][number][] = [];
  let [dropFrame, statedRate]: [boolean, Rate | undefined] = [false, undefined];
  for (const line of numberedLines(text)) {
    const last = statements.at(-1);
    const isEvent = /^\d+[A-Z]?\s/i.test(line.text);
    if (isEvent) statements.push(counted(readEvent(line, dropFrame, context)));
    if (isEvent || line.text.replace(/\p{Cc}/gu, '') === '') continue;
    const comment = line.text.replace(/^[*\s]+/, '');
    const colon = comment.indexOf(':');
    const [key, value] = [comment.slice(0, Math.max(0, colon)).trim().toUpperCase(), comment.slice(colon + 1).trim()];
    const words = comment.split(/\s+/);
    // In a transition, FROM is the line before the last and TO the last.
    const outgoing = last && /^[DW]/.test(last.type) ? statements.at(-2) : undefined;
    const subject = /\bFROM\b/.test(key) ? (outgoing ?? last) : last;
    if (key === 'FCM') dropFrame = /^DROP/i.test(value);
    else if (key === 'FRAME RATE') statedRate = parseRatio(value.replace(',', '.'));
    else if (key === 'LOC') {
      const [time = '', , ...name] = value.split(/\s+/);
      const code = readTimecode(time);
      if (code)
        locators.push({
          line: line.number,
          code: { ...code, dropFrame: code.dropFrame || (last?.codes[2].dropFrame ?? dropFrame) },
          name: name.join(' '),
        });
      else throw errorAtLine(context, line.number, `${quoted(time)} is not a timecode, as in 01:00:02:15`);
    } else if (!last || !subject) continue;
    else if (/^M2\s/i.test(line.text)) {
      const motion = Number(words.at(-2)?.replace(',', '.'));
      if (!Number.isFinite(motion))
        throw errorAtLine(context, line.number, 'M2 needs a reel, a speed in frames a second and a timecode');
      const entry = JSON.stringify({ ...readTimecode(words.at(-1) ?? ''), dropFrame: undefined });
      const starts = (each: Statement): boolean => JSON.stringify({ ...each.codes[0], dropFrame: undefined }) === entry;
      (outgoing && starts(outgoing) && !starts(last) ? outgoing : last).motion = motion;
    } else if (/^AUD(\s+\d+)+$/i.test(line.text))
      last.audio = [
        ...last.audio,
        ...words
          .slice(1, 65)
          .map(Number)
          .filter((each) => each > 0 && each <= 64),
      ];
    else if (/^(FROM |TO )?CLIP NAME$/.test(key)) subject.name = value;
    else if (/^((FROM|TO) (CLIP|FILE)|SOURCE FILE|OTIO REFERENCE [A-Z]+)$/.test(key)) subject.file = value;
    else if (!/^(BLEND|EFFECTS? NAME|FREEZE FRAME)/i.test(comment)) last.comments.push(comment);
  }
  if (statements.length === 0 && !/^\s*TITLE:/im.test(text))
    throw new UserError(`${context.name} has no events, so it is not a CMX 3600 EDL.`);
  return { statements, locators, statedRate };
}
