// Runs work that fills the cache of pictures, in a separate engine at the lowest priority.
import { setTimeout } from 'node:timers/promises';
import { Cancelled, messageOf, UserError } from '../../base/errors.ts';
import type { Engine } from '../../engine/types.ts';
import { evictFromCache } from '../../render/picture-cache.ts';
import type { Editor } from '../core/editor.ts';
import type { EditorState } from '../core/state.ts';

/** Edits come in bursts, so the work starts only after a pause this long. */
const DEBOUNCE_MS = 400;

export interface BackgroundTask {
  /** The work starts again whenever one of these is no longer the same. */
  readonly inputs: (state: EditorState) => readonly unknown[];
  readonly failure: string;
  readonly run: (engine: () => Engine, signal: AbortSignal) => Promise<void>;
}

export function runInBackground(editor: Editor, { inputs, failure, run }: BackgroundTask): void {
  let controller: AbortController | undefined;
  let lastRun = Promise.resolve();
  const work = async (signal: AbortSignal): Promise<void> => {
    let engine: Engine | undefined;
    const engineOnDemand = (): Engine => {
      engine ??= editor.session?.startEngine('lowest');
      return engine ?? editor.engine;
    };
    try {
      await setTimeout(DEBOUNCE_MS, undefined, { signal, ref: false });
      await run(engineOnDemand, signal);
    } catch (error) {
      if (!signal.aborted && !(error instanceof Cancelled)) editor.say(`${failure} ${messageOf(error)}`, 'warning');
    } finally {
      engine?.close();
    }
  };
  const restart = (): void => {
    controller?.abort();
    controller = new AbortController();
    const { signal } = controller;
    lastRun = lastRun.then(() => work(signal));
  };
  let current = inputs(editor.state);
  editor.subscribe(() => {
    const before = current;
    current = inputs(editor.state);
    if (current.some((input, index) => input !== before[index])) restart();
  });
  restart();
}

/** Throws when the files in use already fill the cache. */
export function ensureCacheRoom({ view: { preferences }, tasks: { proxies } }: EditorState): void {
  const inUse = [...proxies.files.values(), ...(proxies.prerendered?.segments ?? [])].flatMap(({ path }) => path ?? []);
  if (!evictFromCache(preferences['cache-size'] * 1e9, new Set(inUse)))
    throw new UserError(`The cache is full at ${preferences['cache-size']} GB; raise it with: set cache-size.`);
}
