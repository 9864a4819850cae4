// Makes proxies: small copies of large footage, which only the monitors use.
import { existsSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { Cancelled, messageOf } from '../../base/errors.ts';
import { memoized } from '../../base/memo.ts';
import { insertOnNewTracks } from '../../editing/insert-media.ts';
import type { Engine, TaskOptions } from '../../engine/types.ts';
import { identityOf } from '../../formats/media.ts';
import { planOf } from '../../plan/plan.ts';
import type { ProxyFile } from '../../plan/proxies.ts';
import { EMPTY_PROJECT, NO_RESOLVED_MEDIA } from '../../project/defaults.ts';
import { durationOf, nameOf, streamKey } from '../../project/timeline.ts';
import type { Media, ResolvedMedia, VideoStream } from '../../project/types.ts';
import { cachePathFor, renderToCache } from '../../render/picture-cache.ts';
import { progressMeter } from '../../render/progress.ts';
import { ZERO } from '../../time/flicks.ts';
import type { Editor } from '../core/editor.ts';
import type { Preferences } from '../core/preferences.ts';
import type { EditorState } from '../core/state.ts';
import { ensureCacheRoom, runInBackground } from './background-task.ts';

interface Candidate {
  readonly media: Media;
  readonly stream: VideoStream;
  readonly proxy: ProxyFile;
}

function candidatesIn({ document: { project, resolvedMedia }, view: { preferences } }: EditorState): Candidate[] {
  if (preferences.proxy === 'off') return [];
  const all = [project, ...resolvedMedia.nested.values()]
    .flatMap(({ media }) => media)
    .filter(({ kind, path }) => kind === 'file' && !resolvedMedia.offline.has(path));
  return all.flatMap((media) =>
    media.streams.flatMap((stream) => {
      // A proxy has no transparency.
      if (stream.kind !== 'video' || stream.still || stream.alpha) return [];
      const { width, height, pixelAspect } = stream;
      const scale = Number(preferences.proxy) / Math.min(width, height);
      if (scale >= 1) return [];
      const path = cachePathFor(['proxy', identityOf(media.path), stream.index, preferences.proxy]);
      return [
        {
          media,
          stream,
          proxy: { path, height: 2 * Math.round((height * scale) / 2), original: { width, height, pixelAspect } },
        },
      ];
    }),
  );
}

function makeProxy(engine: Engine, { media, stream, proxy }: Candidate, task: TaskOptions): Promise<void> {
  const project = insertOnNewTracks(EMPTY_PROJECT, {
    source: { ...media, streams: [stream] },
    labels: [],
    picture: stream,
  });
  const width = Math.max(2, 2 * Math.round((stream.width * proxy.height) / stream.height / 2));
  const format = { ...project.format, width, height: proxy.height, scan: 'progressive', scaling: 'bilinear' } as const;
  const range = { start: ZERO, end: durationOf(project) };
  const tracks = project.tracks.map((track) => ({ ...track, fit: 'stretch' as const }));
  const plan = planOf({ ...project, format, tracks }, { kind: 'video', range, resolvedMedia: NO_RESOLVED_MEDIA });
  return renderToCache(engine, proxy.path, { plan, range, ownTimes: true }, task);
}

export function makeProxiesInBackground(editor: Editor): void {
  const publish = (candidates: readonly Candidate[]): void => {
    const made = candidates.filter(({ proxy }) => existsSync(proxy.path));
    const proxies = new Map(made.map(({ media, stream, proxy }) => [streamKey(media.path, stream.index), proxy]));
    if (!isDeepStrictEqual(proxies, editor.state.tasks.proxies.files))
      editor.update({ tasks: { proxies: { ...editor.state.tasks.proxies, files: proxies } } });
  };
  const proxyPathsKey = memoized((_resolvedMedia: ResolvedMedia) =>
    memoized((_preferences: Preferences) =>
      candidatesIn(editor.state)
        .map(({ proxy }) => proxy.path)
        .join(),
    ),
  );
  runInBackground(editor, {
    inputs: ({ document: { resolvedMedia }, view: { preferences } }) => [
      proxyPathsKey(resolvedMedia)(preferences),
      preferences['cache-size'],
    ],
    failure: 'No more proxies are made.',
    async run(engine, signal) {
      const candidates = candidatesIn(editor.state);
      publish(candidates);
      const missing = candidates.filter(({ proxy }) => !existsSync(proxy.path));
      const cancel = (): void =>
        editor.update({ view: { preferences: { ...editor.state.view.preferences, proxy: 'off' } } });
      try {
        for (const [index, candidate] of missing.entries()) {
          ensureCacheRoom(editor.state);
          const title = missing.length > 1 ? `Proxy ${index + 1} of ${missing.length}` : 'Proxy';
          const onProgress = progressMeter((progress) =>
            editor.update({ tasks: { makingProxies: { title, cancel, ...progress } } }),
          );
          onProgress(0);
          await makeProxy(engine(), candidate, { signal, onProgress }).catch((error: unknown) => {
            if (error instanceof Cancelled) throw error;
            editor.say(`${nameOf(candidate.media)} gets no proxy. ${messageOf(error)}`, 'warning');
          });
          publish(candidates);
        }
      } finally {
        if (missing.length > 0) editor.update({ tasks: { makingProxies: undefined } });
      }
    },
  });
}
