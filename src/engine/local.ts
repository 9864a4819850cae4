import { createRequire } from 'node:module';
import { totalmem } from 'node:os';
import { join } from 'node:path';
import { Cancelled, type ErrorCode, messageOf, UserError } from '../base/errors.ts';
import { packagePath, userFolder, userPresetFolders } from '../base/folders.ts';
import { deserialiseError, serialiseError } from './failure.ts';
import { engineFolder, refuseOldRuntime } from './libraries.ts';
import type { DefaultFormat, Engine, JobName, RequestOf, ResultOf, TaskOptions } from './types.ts';

export interface EngineSettings {
  readonly cacheFolder: string;
  /** The most memory that decoded frames may occupy. */
  readonly cacheBytes: number;
  /** The file descriptor of the terminal that the `terminalPixels` job measures. */
  readonly terminal: number;
  /** Files of options for reading all media. A later file overrides an earlier one. */
  readonly optionFiles: readonly string[];
  /** If set, playlists are refused, and Landlock keeps the engine to these folders where the kernel has it. */
  readonly confinement?: { readonly writable: readonly string[]; readonly readable: readonly string[] };
}

interface NativeEngine {
  run<Name extends JobName>(message: {
    readonly job: Name;
    readonly request: RequestOf<Name>;
    readonly onProgress: (fraction: number) => void;
  }): { done: Promise<ResultOf<Name>>; cancel(): void };
  /** Reads a request as `run` does, but does not start its work. */
  read<Name extends JobName>(message: { readonly job: Name; readonly request: RequestOf<Name> }): void;
}

interface Addon {
  /** The codes with which a job can fail. */
  readonly errorCodes: readonly ErrorCode[];
  readonly Engine: new (settings: EngineSettings) => NativeEngine;
  defaultFormatOf(request: { readonly type: string }): DefaultFormat | undefined;
}

export function loadAddon(): Addon {
  try {
    return createRequire(import.meta.url)(join(engineFolder(), 'cutty.node'));
  } catch (error) {
    refuseOldRuntime(error);
    const cause = messageOf(error).split('\n')[0];
    throw new UserError(`The engine cannot be loaded (${cause}); run "npm run build" in ${packagePath()}.`, {
      cause: error,
    });
  }
}

/**
 * FFmpeg's default muxer and encoders for an extension or a muxer's name. Returns undefined if FFmpeg writes no picture
 * or sound of that type.
 */
export function defaultFormatOf(type: string): DefaultFormat | undefined {
  return loadAddon().defaultFormatOf({ type });
}

/** The engine in this process. */
export class LocalEngine implements Engine {
  private readonly native: NativeEngine;
  private readonly running = new Set<() => void>();

  constructor(readonly settings: Partial<EngineSettings> = {}) {
    const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
    this.native = new (loadAddon().Engine)({
      cacheFolder: join(userFolder('cache'), 'media'),
      cacheBytes: Math.floor(Math.min(768 << 20, memory / 6)),
      terminal: 1,
      optionFiles: userPresetFolders().flatMap((folder) =>
        ['ffmpeg.opts', 'decode.opts'].map((name) => join(folder, name)),
      ),
      ...settings,
    });
  }

  async run<Name extends JobName>(
    name: Name,
    request: RequestOf<Name>,
    watch: TaskOptions = {},
  ): Promise<ResultOf<Name>> {
    if (watch.signal?.aborted) throw new Cancelled();
    try {
      const onProgress = (fraction: number): void => watch.onProgress?.(fraction);
      const { done, cancel } = this.native.run({ job: name, request, onProgress });
      watch.signal?.addEventListener('abort', cancel);
      this.running.add(cancel);
      return await done.finally(() => {
        watch.signal?.removeEventListener('abort', cancel);
        this.running.delete(cancel);
      });
    } catch (error) {
      refuseOldRuntime(error);
      throw deserialiseError(serialiseError(error));
    }
  }

  close(): void {
    for (const cancel of this.running) cancel();
  }
}
