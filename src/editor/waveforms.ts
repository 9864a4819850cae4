import type { Editor } from './editor.ts';

export function waveformKey(path: string, stream: number): string {
  return `${stream}:${path}`;
}

/** Reads the peaks of the project's sound in the background, one stream at a time. */
export function loadWaveforms(editor: Editor): void {
  const attempted = new Set<string>();
  let queue = Promise.resolve();
  const load = async (path: string, stream: number): Promise<void> => {
    // Media that cannot be read has no waveform; opening and rendering say why.
    const peaks = await editor.engine.run('peaks', { path, stream }).catch(() => undefined);
    if (peaks) editor.update({ waveforms: new Map(editor.state.waveforms).set(waveformKey(path, stream), peaks) });
  };
  const queueMissing = (): void => {
    for (const { path, streams } of editor.state.project.media) {
      for (const { kind, index } of streams) {
        if (kind !== 'audio' || attempted.has(waveformKey(path, index))) continue;
        attempted.add(waveformKey(path, index));
        queue = queue.then(() => load(path, index));
      }
    }
  };
  editor.subscribe((previous) => {
    if (editor.state.project.media !== previous.project.media) queueMissing();
  });
  queueMissing();
}
