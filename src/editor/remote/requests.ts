// Reads a client's lines, and checks that each is a request.
import { UsageError } from '../../base/errors.ts';
import { joinWords } from '../../base/words.ts';
import type { EventName, Request, RequestId } from './protocol.ts';
import { EVENTS, MAX_LINE_BYTES, QUERIES } from './protocol.ts';

const NEWLINE = 10;
const VERBS = ['command', 'query', 'subscribe', 'unsubscribe'];

/** Yields each line, or an error as soon as a line is too long. The rest of such a line is skipped, never kept. */
export async function* linesOf(chunks: AsyncIterable<Buffer>): AsyncGenerator<string | UsageError> {
  let parts: Buffer[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    for (let start = 0; start < chunk.length; ) {
      const newline = chunk.indexOf(NEWLINE, start);
      const end = newline < 0 ? chunk.length : newline;
      const wasTooLong = length > MAX_LINE_BYTES;
      length += end - start;
      if (length <= MAX_LINE_BYTES) parts.push(chunk.subarray(start, end));
      else if (!wasTooLong) yield new UsageError(`A request may have at most ${MAX_LINE_BYTES} bytes.`);
      start = end + 1;
      if (newline < 0) continue;
      if (length <= MAX_LINE_BYTES) yield Buffer.concat(parts).toString();
      [parts, length] = [[], 0];
    }
  }
  // A client such as echo -n may close without a newline.
  if (length > 0 && length <= MAX_LINE_BYTES) yield Buffer.concat(parts).toString();
}

export function fieldsOf(line: string): Readonly<Record<string, unknown>> {
  let value: unknown;
  try {
    value = JSON.parse(line);
  } catch {
    value = undefined;
  }
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return { ...value };
  throw new UsageError('A request must be a JSON object on one line, such as {"command": "seek 5"}.');
}

export function idOf({ id }: Readonly<Record<string, unknown>>): RequestId | null {
  return typeof id === 'string' || typeof id === 'number' ? id : null;
}

function eventsOf(value: unknown): EventName[] {
  return [value].flat().map((name) => {
    const event = [...EVENTS, 'transport' as const].find((each) => each === name);
    if (!event) throw new UsageError(`The events are ${joinWords(EVENTS, 'and')}.`);
    return event;
  });
}

export function requestOf({ id: _, ...fields }: Readonly<Record<string, unknown>>): Request {
  const [verb = '', ...others] = Object.keys(fields);
  if (!VERBS.includes(verb) || others.length > 0)
    throw new UsageError(`A request has one of ${joinWords(VERBS)}, and perhaps an id, but nothing else.`);
  const value = fields[verb];
  if (verb === 'subscribe') return { subscribe: eventsOf(value) };
  if (verb === 'unsubscribe') return { unsubscribe: eventsOf(value) };
  if (verb === 'command' && typeof value === 'string') return { command: value };
  if (verb === 'command') throw new UsageError('A command must be a string, such as "seek 5".');
  const query = QUERIES.find((each) => each === value);
  if (!query) throw new UsageError(`The queries are ${joinWords(QUERIES, 'and')}.`);
  return { query };
}
