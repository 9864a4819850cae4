// How `cutty remote` and `cutty stream` find a running editor: a socket for each, in a folder that only the user can enter.
import { once } from 'node:events';
import { chmodSync, existsSync, openSync, readdirSync, rmSync, statSync } from 'node:fs';
import { createConnection, createServer, type Socket } from 'node:net';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { codeOf, UserError, withSystemErrors } from '../../base/errors.ts';
import { ensureUserFolder } from '../../base/folders.ts';
import type { Editor } from '../core/editor.ts';

/** Sockets are named after the host, because a home folder may be shared between machines. */
const PREFIX = `${hostname().slice(0, 40)}-`;

/**
 * Returns a short path to the sockets' folder through a descriptor, since a socket's path is limited to about 100
 * bytes.
 */
function openFolder(): string {
  const folder = ensureUserFolder('state', 'editors');
  return withSystemErrors(`Cannot use ${folder}`, () => {
    chmodSync(folder, 0o700);
    return `/proc/self/fd/${openSync(folder, 'r')}`;
  });
}

export function listenForClients(editor: Editor): void {
  const path = join(openFolder(), `${PREFIX}${process.pid}`);
  const remove = (): void => rmSync(path, { force: true });
  // A client may close its side as soon as it has sent a request, and still wants the reply.
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    socket.on('error', () => socket.destroy());
    import('./connection.ts')
      .then(({ Connection }) => new Connection(editor, socket).serve())
      .catch(() => socket.destroy());
  });
  remove();
  server.on('error', (error) =>
    editor.say(`cutty remote and cutty stream cannot reach this editor: ${error.message}.`, 'warning'),
  );
  server.listen(path, () => existsSync(path) && chmodSync(path, 0o600)).unref();
  process.on('exit', remove);
}

/** The editor with that process id, or else the one started last. */
export async function connectToEditor(pid: string | undefined): Promise<Socket> {
  const folder = openFolder();
  const paths = readdirSync(folder)
    .filter(
      (name) =>
        name.startsWith(PREFIX) &&
        /^\d+$/.test(name.slice(PREFIX.length)) &&
        (pid === undefined || name === PREFIX + pid),
    )
    .map((name) => join(folder, name));
  const startOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  for (const path of paths.sort((a, b) => startOf(b) - startOf(a))) {
    const socket = createConnection(path);
    try {
      await once(socket, 'connect');
      return socket;
    } catch (error) {
      if (codeOf(error) === 'ECONNREFUSED') rmSync(path, { force: true });
    }
  }
  throw new UserError(
    `No editor of yours is running on ${hostname()}${pid === undefined ? '' : ` as process ${pid}`}; start cutty there first.`,
  );
}
