// The cache of proxies and background renders: one folder of limited size, whose files can all be made again.
import { createHash } from 'node:crypto';
import { readdirSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ensureUserFolder, shortPath, userFolder } from '../base/folders.ts';
import { writeThroughDraft } from '../base/output-file.ts';
import type { Encoding, Engine, TaskOptions } from '../engine/types.ts';
import type { Plan } from '../plan/types.ts';
import type { Range } from '../time/flicks.ts';
import { optionsOf } from './presets/ffmpeg-options.ts';

const FOLDER = 'pictures';
/** Increase this when a change makes older cached files wrong. */
const CACHE_VERSION = 1;
/** A draft this old was left by an editor that died. */
const ABANDONED_MS = 3_600_000;

/** The path of the cached picture for `key`, which must describe everything that affects the picture. */
export function cachePathFor(key: unknown): string {
  const hash = createHash('sha256').update(JSON.stringify([CACHE_VERSION, key]));
  return join(userFolder('cache'), FOLDER, `${hash.digest('hex').slice(0, 32)}.mp4`);
}

/** Removes the least recently used files that are not `needed` until the rest fit. Returns whether they fit. */
export function evictFromCache(maxBytes: number, needed: ReadonlySet<string>): boolean {
  const folder = ensureUserFolder('cache', FOLDER);
  const files = readdirSync(folder).flatMap((name) => {
    const status = statSync(join(folder, name), { throwIfNoEntry: false });
    return status
      ? [{ path: join(folder, name), size: status.size, usedAt: Math.max(status.atimeMs, status.mtimeMs) }]
      : [];
  });
  let total = files.reduce((sum, { size }) => sum + size, 0);
  for (const { path, size, usedAt } of files.sort((a, b) => a.usedAt - b.usedAt)) {
    const shouldRemove = path.endsWith('.part')
      ? Date.now() - usedAt > ABANDONED_MS
      : total > maxBytes && !needed.has(path);
    if (!shouldRemove) continue;
    rmSync(path, { force: true });
    total -= size;
  }
  return total <= maxBytes;
}

const PROXY_QUALITY = 23;
export const SEGMENT_QUALITY = 18;

/** An encoding that is quick to write, to decode and to seek in. */
export function cacheEncoding(quality: number): Encoding {
  return {
    codec: 'libx264',
    format: 'yuv420p',
    options: optionsOf({ preset: 'ultrafast', tune: 'fastdecode', g: 10, crf: quality }),
  };
}

/** Renders a plan into the cache. With `ownTimes`, the plan's one clip keeps its source's frame times. */
export async function renderToCache(
  engine: Engine,
  path: string,
  job: { plan: Plan; range: Range; ownTimes: boolean },
  watch: TaskOptions,
): Promise<void> {
  const { plan, range, ownTimes } = job;
  const video = [
    {
      plan,
      encoding: cacheEncoding(ownTimes ? PROXY_QUALITY : SEGMENT_QUALITY),
      untouched: (ownTimes && plan.video[0]?.clips) || [],
    },
  ];
  const rest = { range, video, audio: [], chapters: [], metadata: false, dryRun: false };
  await writeThroughDraft(path, { overwrite: true, inputs: [] }, (draft) =>
    engine.run(
      'render',
      {
        ...rest,
        treatment: ownTimes ? 'preset' : 'convert',
        destination: { path: draft.path, name: shortPath(dirname(path)), muxer: 'mp4', options: [] },
      },
      watch,
    ),
  );
}
