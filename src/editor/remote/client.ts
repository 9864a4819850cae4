// The client's side of the editor's socket, for `cutty remote` and `cutty stream`.
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { UserError } from '../../base/errors.ts';
import type { EditorEvent, Reply, Request } from './protocol.ts';
import { PROTOCOL_VERSION } from './protocol.ts';
import { connectToEditor } from './socket.ts';

export class EditorClient {
  private readonly lines: AsyncIterator<string>;

  private constructor(private readonly socket: Socket) {
    const reader = createInterface({ input: socket });
    // An editor that ends shows as the end of its lines.
    reader.on('error', () => {});
    void once(socket, 'close')
      .catch(() => {})
      .finally(() => reader.close());
    this.lines = reader[Symbol.asyncIterator]();
  }

  /** Connects to the editor with that process id, or else to the one started last. */
  static async connect(pid: string | undefined): Promise<EditorClient> {
    const client = new EditorClient(await connectToEditor(pid));
    const greeting = await client.receive();
    if (greeting && 'version' in greeting && greeting.version === PROTOCOL_VERSION) return client;
    client.close();
    throw new UserError(
      greeting ? 'The running editor is another version of cutty; start it again.' : 'The editor has just ended.',
    );
  }

  send(request: Request): void {
    this.socket.write(`${JSON.stringify(request)}\n`);
  }

  /** The next reply or event. There is none once the editor has ended, which it may do in the middle of a line. */
  async receive(): Promise<Reply | EditorEvent | undefined> {
    try {
      const { done, value } = await this.lines.next();
      return done ? undefined : (JSON.parse(value) as Reply | EditorEvent);
    } catch {
      return undefined;
    }
  }

  /** Subscribes, and yields each event until the editor ends or the client is closed. */
  async *events(subscribe: Extract<Request, { subscribe: unknown }>['subscribe']): AsyncGenerator<EditorEvent> {
    this.send({ subscribe });
    for (let message = await this.receive(); message; message = await this.receive())
      if ('event' in message) yield message;
  }

  close(): void {
    this.socket.destroy();
  }
}
