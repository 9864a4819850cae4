// Reads the waveforms and the I-frame times that the timeline draws, in the background.
import { streamKey } from '../../project/timeline.ts';
import type { MediaStream } from '../../project/types.ts';
import type { Editor } from '../core/editor.ts';

async function readStream(editor: Editor, path: string, { kind, index }: MediaStream): Promise<void> {
  const key = streamKey(path, index);
  const request = { path, stream: index };
  if (kind === 'audio') {
    const peaks = await editor.engine.run('peaks', request);
    editor.update({ tasks: { waveforms: new Map(editor.state.tasks.waveforms).set(key, peaks) } });
  } else if (!editor.state.tasks.iFrames.has(key)) {
    const times = await editor.engine.run('keyframes', request);
    editor.update({ tasks: { iFrames: new Map(editor.state.tasks.iFrames).set(key, times) } });
  }
}

/** Reads the I-frames now, for commands that cannot wait for the background. Unreadable media is skipped. */
export async function ensureIFrames(editor: Editor): Promise<void> {
  for (const { path, streams } of editor.state.document.project.media.filter(({ kind }) => kind === 'file')) {
    for (const stream of streams) if (stream.kind === 'video') await readStream(editor, path, stream).catch(() => {});
  }
}

/** Reads one stream at a time, whenever media joins the project or is reloaded. */
export function readWaveformsAndIFrames(editor: Editor): void {
  const waiting = new Set<string>();
  let queue = Promise.resolve();
  const queueMissing = (): void => {
    const { project, resolvedMedia } = editor.state.document;
    const { waveforms, iFrames } = editor.state.tasks;
    const streams = [project, ...resolvedMedia.nested.values()]
      .flatMap(({ media }) => media)
      .filter(({ kind, path }) => kind === 'file' && !resolvedMedia.offline.has(path))
      .flatMap((media) => media.streams.map((stream) => ({ path: media.path, stream })));
    // I-frames come first, since they are quick to read and the filmstrips wait for them.
    for (const kind of ['video', 'audio']) {
      for (const { path, stream } of streams.filter((each) => each.stream.kind === kind)) {
        const key = streamKey(path, stream.index);
        if (waiting.has(key) || waveforms.has(key) || iFrames.has(key)) continue;
        waiting.add(key);
        // Errors are ignored here, because opening and rendering report unreadable media.
        queue = queue
          .then(() => readStream(editor, path, stream))
          .catch(() => {})
          .finally(() => waiting.delete(key));
      }
    }
  };
  editor.subscribe((previous) => {
    if (editor.state.document.resolvedMedia !== previous.document.resolvedMedia) queueMissing();
  });
  queueMissing();
}
