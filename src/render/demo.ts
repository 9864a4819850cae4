import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ensureUserFolder } from '../base/folders.ts';
import { writeThroughDraft } from '../base/output-file.ts';
import { insertAtEnd } from '../editing/insert-media.ts';
import { setLabel } from '../editing/labels.ts';
import type { Engine, TaskOptions } from '../engine/types.ts';
import { loadFootage } from '../formats/open.ts';
import { EMPTY_PROJECT } from '../project/defaults.ts';
import { durationOf } from '../project/timeline.ts';
import type { Project } from '../project/types.ts';
import { fromSeconds } from '../time/flicks.ts';
import { destinationFor } from './output/outputs.ts';
import { PresetFolders } from './presets/folders.ts';
import { loadPreset } from './presets/presets.ts';

const SCENES = ['dawn', 'noon', 'dusk'];

/** Three generated clips in a row. They are kept with the user's data, since a saved project may refer to them. */
export async function makeDemo(engine: Engine, watch: TaskOptions): Promise<Project> {
  const folder = ensureUserFolder('data', 'demo');
  const preset = loadPreset('h264-fast.mp4', PresetFolders.shipped());
  const { video, audio } = preset;
  if (!video || !audio) throw new Error(`${preset.name} must have picture and sound.`);

  const paths = SCENES.map((name) => join(folder, `${name}.mp4`));
  for (const [scene, path] of paths.entries()) {
    if (existsSync(path)) continue;
    const onProgress = (fraction: number): void => watch.onProgress?.((scene + fraction) / paths.length);
    await writeThroughDraft(path, { overwrite: true, inputs: [] }, (draft) => {
      const clip = { scene, length: fromSeconds(6), destination: destinationFor(draft, preset), video, audio };
      return engine.run('demoClip', clip, { signal: watch.signal, onProgress });
    });
  }
  const { footage } = await loadFootage(engine, paths, { withSound: true, signal: watch.signal });
  return footage.reduce(
    (project, clip, scene) => setLabel(insertAtEnd(project, clip), durationOf(project), SCENES[scene] ?? ''),
    EMPTY_PROJECT,
  );
}
