// The entry point of the engine's child process. hosted.ts starts it and sends it jobs.
import { serialiseError } from './failure.ts';
import type { EngineSettings } from './local.ts';
import { LocalEngine } from './local.ts';
import { type FromHost, TERMINAL_FD, type ToHost } from './messages.ts';

const settings = JSON.parse(process.argv[2] ?? '{}') as Partial<EngineSettings>;
const running = new Map<number, AbortController>();
let engine: LocalEngine | undefined;

function getEngine(): LocalEngine {
  engine ??= new LocalEngine({ ...settings, terminal: TERMINAL_FD });
  return engine;
}

function send(message: FromHost): void {
  process.send?.(message, undefined, undefined, () => {});
}

async function run({ id, name, request }: Extract<ToHost, { type: 'run' }>): Promise<void> {
  const controller = new AbortController();
  running.set(id, controller);
  try {
    const onProgress = (fraction: number): void => send({ type: 'progress', id, fraction });
    send({ type: 'done', id, result: await getEngine().run(name, request, { signal: controller.signal, onProgress }) });
  } catch (error) {
    send({ type: 'failed', id, failure: serialiseError(error) });
  } finally {
    running.delete(id);
  }
}

process.title = 'cutty-engine';
process.on('message', (message: ToHost) => {
  if (message.type === 'cancel') running.get(message.id)?.abort();
  else void run(message);
});
// In the foreground, Ctrl-C reaches this process too. The parent decides whether to cancel the work.
process.on('SIGINT', () => {});
// Exit at once when the parent is gone, even if a decoder hangs.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
