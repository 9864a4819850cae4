import type { Socket } from 'node:net';
import { errorCodeOf, messageOf, UserError } from '../../base/errors.ts';
import { withoutPasswords } from '../../base/words.ts';
import type { Editor } from '../core/editor.ts';
import { watchEvent } from './events.ts';
import type { EditorEvent, EventName, Reply, Request, RequestId } from './protocol.ts';
import { PROTOCOL_VERSION } from './protocol.ts';
import { STATE_QUERIES, withJobLister } from './queries.ts';
import { fieldsOf, idOf, linesOf, requestOf } from './requests.ts';
import { runRemoteCommand } from './run-command.ts';

function failureOf(id: RequestId | null, error: unknown): Reply {
  const isExpected = error instanceof UserError;
  const message = withoutPasswords(isExpected ? error.message : `Internal error: ${messageOf(error)}`);
  return { id, ok: false, error: { code: errorCodeOf(error), message } };
}

/** One client of the editor's socket. Its requests are answered one at a time, in order. */
export class Connection {
  private readonly subscriptions = new Map<EventName, () => void>();
  /** While the client is not reading, only the latest of each event is kept. */
  private readonly unsent = new Map<EventName, () => unknown>();

  constructor(
    private readonly editor: Editor,
    private readonly socket: Socket,
  ) {}

  /** Resolves when the client has sent its last request. Events go on until the socket closes. */
  async serve(): Promise<void> {
    const { socket } = this;
    socket.on('drain', () => this.sendEvents()).on('close', () => this.unsubscribe([...this.subscriptions.keys()]));
    this.send({ event: 'hello', version: PROTOCOL_VERSION, data: { pid: process.pid } });
    for await (const line of linesOf(socket.iterator({ destroyOnReturn: false }))) {
      if (line instanceof Error) this.send(failureOf(null, line));
      else if (line.trim() !== '') this.send(await this.replyTo(line));
      await this.whenWritable();
    }
    if (this.subscriptions.size === 0) socket.end();
  }

  private async replyTo(line: string): Promise<Reply> {
    let id: RequestId | null = null;
    try {
      const fields = fieldsOf(line);
      id = idOf(fields);
      return { id, ok: true, result: await this.answer(requestOf(fields), id) };
    } catch (error) {
      return failureOf(id, error);
    }
  }

  private async answer(request: Request, id: RequestId | null): Promise<unknown> {
    const { editor } = this;
    if ('command' in request) return this.runCommand(request.command, id);
    if ('query' in request)
      return request.query === 'jobs'
        ? withJobLister((jobsOf) => jobsOf(editor.state))
        : STATE_QUERIES[request.query].answer(editor.state);
    if ('subscribe' in request) this.subscribe(request.subscribe);
    else this.unsubscribe(request.unsubscribe);
    return [...this.subscriptions.keys()];
  }

  /** The command `quit` never returns, so its reply is sent as the process ends. */
  private async runCommand(line: string, id: RequestId | null): Promise<unknown> {
    const replyAtExit = (code: number): void => {
      if (code === 0 && /^\s*:?quit\b/i.test(line)) this.send({ id, ok: true, result: { messages: [], output: [] } });
    };
    process.on('exit', replyAtExit);
    try {
      return await runRemoteCommand(this.editor, line);
    } finally {
      process.off('exit', replyAtExit);
    }
  }

  private subscribe(names: readonly EventName[]): void {
    for (const name of names) {
      if (this.subscriptions.has(name) || this.socket.destroyed) continue;
      const emit = (dataOf: () => unknown): void => {
        this.unsent.set(name, dataOf);
        this.sendEvents();
      };
      this.subscriptions.set(name, watchEvent(this.editor, name, emit));
    }
  }

  private unsubscribe(names: readonly EventName[]): void {
    for (const name of names) {
      this.subscriptions.get(name)?.();
      this.subscriptions.delete(name);
      this.unsent.delete(name);
    }
  }

  private sendEvents(): void {
    for (const [event, dataOf] of this.unsent) {
      if (this.socket.writableNeedDrain) return;
      this.unsent.delete(event);
      this.send({ event, data: dataOf() });
    }
  }

  private send(message: Reply | EditorEvent): void {
    if (this.socket.writable) this.socket.write(`${JSON.stringify(message)}\n`);
  }

  /** A client that sends without reading is made to wait, so that its replies cannot fill the editor's memory. */
  private whenWritable(): Promise<void> {
    const { socket } = this;
    return new Promise((resolve) => {
      const done = (): void => {
        socket.off('drain', done).off('close', done);
        resolve();
      };
      // Keys get their turn between two requests.
      if (socket.writableNeedDrain) socket.on('drain', done).on('close', done);
      else setImmediate(resolve);
    });
  }
}
