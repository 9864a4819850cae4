import type { Label, Project } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { later, minus, ZERO } from '../time/flicks.ts';

/** One label to a time: of two, the later given wins. */
export function withLabels(project: Project, labels: readonly Label[]): Project {
  const byTime = new Map(labels.map((label) => [label.time, label]));
  return { ...project, labels: [...byTime.values()].sort((a, b) => a.time - b.time) };
}

export function labelAt(project: Project, time: Flicks): Label | undefined {
  return project.labels.find((label) => label.time === time);
}

export function setLabel(project: Project, time: Flicks, name: string): Project {
  return withLabels(project, [...project.labels, { time, name }]);
}

export function toggleLabel(project: Project, time: Flicks): Project {
  if (!labelAt(project, time)) return setLabel(project, time, '');
  return { ...project, labels: project.labels.filter((label) => label.time !== time) };
}

/** The named labels of a range, from its start. The one under way there stands at 0. */
export function chaptersIn(labels: readonly Label[], range: Range): Label[] {
  const named = labels.filter(({ name, time }) => name !== '' && time < range.end);
  const underWay = Math.max(
    0,
    named.findLastIndex(({ time }) => time <= range.start),
  );
  return named.slice(underWay).map((label) => ({ ...label, time: later(minus(label.time, range.start), ZERO) }));
}
