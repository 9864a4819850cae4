// Lets `render` and `detect` read an open project without loading the editor's code.
import { UsageError } from '../base/errors.ts';
import type { RenderSource } from '../render/options/requests.ts';
import type { Project } from './types.ts';

export const SNAPSHOT = Symbol('snapshot');

export interface ProjectWithSnapshot extends Project {
  /** The project as it is once the calls made so far have ended. */
  [SNAPSHOT](): Promise<RenderSource>;
}

function hasSnapshot(project: Project): project is ProjectWithSnapshot {
  return typeof project === 'object' && project !== null && SNAPSHOT in project;
}

export function snapshotOf(project: Project): Promise<RenderSource> {
  if (!hasSnapshot(project)) throw new UsageError('The source must be the name of a file, or come from openProject.');
  return project[SNAPSHOT]();
}
