import { quote } from '../base/command-line.ts';
import { Cancelled, UsageError, UserError } from '../base/errors.ts';
import { commandNamed, parseCommand } from '../editor/commands/table.ts';
import { EditorClient } from '../editor/remote/client.ts';
import type { CommandResult, EVENTS, Query, Request } from '../editor/remote/protocol.ts';
import type { Status } from './console.ts';
import { printAll, printJson, withStatus } from './console.ts';

interface RemoteOptions {
  readonly pid?: string;
  readonly json?: boolean;
  readonly query?: readonly Query[];
  readonly follow?: readonly (typeof EVENTS)[number][];
}

/** Each argument is a command. But `cutty remote seek 5`, without quotes, can only mean one command. */
function commandLinesOf(words: readonly string[]): readonly string[] {
  const isCommand = (line: string): boolean => commandNamed(/^\s*\d*\s*(\S*)/.exec(line)?.[1] ?? '') !== undefined;
  const isOneCommand = commandNamed(words[0] ?? '') !== undefined && !words.every(isCommand);
  const lines = isOneCommand ? [words.map(quote).join(' ')] : words;
  // A mistake in any line is found before the first one runs.
  for (const line of lines) parseCommand(line);
  return lines;
}

async function ask(client: EditorClient, request: Request, json: boolean, status: Status): Promise<void> {
  client.send(request);
  const reply = await client.receive();
  if (status.signal.aborted) throw new Cancelled();
  if (!reply || 'event' in reply) throw new UserError('The editor ended before it answered.');
  if (json) printJson(reply, 0);
  if (!reply.ok) throw new (reply.error.code === 'usage' ? UsageError : UserError)(reply.error.message);
  if (json) return;
  if (!('command' in request)) return printJson(reply.result);
  const { messages, output } = reply.result as CommandResult;
  for (const { tone, text } of messages) tone === 'warning' ? status.warn([text]) : status.tell(text);
  printAll(output);
}

/** Runs the commands until one fails, then answers the queries, and then follows the events. */
export function remote(
  words: readonly string[],
  { pid, json = false, query = [], follow = [] }: RemoteOptions,
): Promise<void> {
  const requests: Request[] = [
    ...commandLinesOf(words).map((command) => ({ command })),
    ...query.map((name) => ({ query: name })),
  ];
  if (requests.length + follow.length === 0)
    throw new UsageError('Give a command, --query or --follow; see cutty remote --help.');
  return withStatus(async (status) => {
    const client = await EditorClient.connect(pid);
    status.signal.addEventListener('abort', () => client.close());
    // A reader such as head ends the following by closing the pipe.
    process.stdout.once('error', () => client.close());
    try {
      for (const [index, request] of requests.entries()) await ask(client, { id: index + 1, ...request }, json, status);
      if (follow.length > 0) for await (const event of client.events(follow)) printJson(event, 0);
    } finally {
      client.close();
    }
  });
}
