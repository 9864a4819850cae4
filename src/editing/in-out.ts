// The in point always lies before the out point: setting one across the other drops the other.
import type { Project } from '../project/types.ts';
import type { Flicks } from '../time/flicks.ts';

export function setInPoint(project: Project, time: Flicks | undefined): Project {
  const crosses = time !== undefined && project.outPoint !== undefined && project.outPoint <= time;
  return { ...project, inPoint: time, outPoint: crosses ? undefined : project.outPoint };
}

export function setOutPoint(project: Project, time: Flicks | undefined): Project {
  const crosses = time !== undefined && project.inPoint !== undefined && project.inPoint >= time;
  return { ...project, outPoint: time, inPoint: crosses ? undefined : project.inPoint };
}

export function clearInOut(project: Project): Project {
  return { ...project, inPoint: undefined, outPoint: undefined };
}
