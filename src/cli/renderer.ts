// What the render, batch and watch subcommands share: the bell, and printing what becomes of each render.
import type { Call } from '../api/call.ts';
import { withCall } from '../api/call.ts';
import type { DispatchOptions } from '../api/renderer.ts';
import { farmFlagOf, Renderer } from '../api/renderer.ts';
import { UsageError } from '../base/errors.ts';
import { pluralise } from '../base/words.ts';
import type { Engine } from '../engine/types.ts';
import { BELL } from '../terminal/terminal.ts';
import { print, type Status, withStatus } from './console.ts';
import { callOptionsOf, reportLines } from './library.ts';

export interface DispatchFlags extends DispatchOptions {
  readonly bell?: boolean;
}

/** Like `withStatus`, but rings the bell at the end if the flags ask for that. */
export function withBell(flags: DispatchFlags, work: (status: Status) => Promise<void>): Promise<void> {
  if (flags.detach && flags.bell)
    throw new UsageError('A detached render has no terminal to ring; leave out --bell or --detach.');
  return withStatus(work).finally(() => flags.bell && process.stderr.write(BELL));
}

/** Prints the ids of detached jobs, and says how to follow them. */
export function announceJobs(ids: readonly string[], flags: DispatchFlags, status: Status): void {
  if (!flags.detach || ids.length === 0) return;
  status.tell(`Started ${pluralise(ids.length, 'job')}; follow with: cutty jobs --watch${farmFlagOf(flags)}`);
  print(...ids);
}

/** Runs many renders. If one fails, it prints the error and counts it, so that the rest can go on. */
export class BatchRenderer extends Renderer {
  readonly engine: Engine;
  failures = 0;

  constructor(
    call: Call,
    private readonly flags: DispatchFlags,
    private readonly status: Status,
  ) {
    super(call, flags, (file) => status.tell(...reportLines(file)));
    this.engine = call.engine;
  }

  fail(message: string): void {
    this.failures++;
    this.status.tell(`cutty: ${message}`);
  }

  override async finish(): ReturnType<Renderer['finish']> {
    const result = await super.finish();
    announceJobs(result.jobs, this.flags, this.status);
    for (const failure of result.failures) this.fail(failure.message);
    return result;
  }
}

export function withBatchRenderer(
  flags: DispatchFlags,
  work: (renderer: BatchRenderer, status: Status) => Promise<void>,
): Promise<void> {
  return withBell(flags, (status) =>
    withCall(callOptionsOf(status), async (call) => {
      const renderer = new BatchRenderer(call, flags, status);
      try {
        await work(renderer, status);
        await renderer.finish();
        if (renderer.failures > 0) process.exitCode = 1;
      } finally {
        renderer.close();
      }
    }),
  );
}
