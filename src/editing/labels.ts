import { firstIndexWhere } from '../base/numbers.ts';
import { durationOf } from '../project/timeline.ts';
import type { Label, Project } from '../project/types.ts';
import type { Flicks, Range } from '../time/flicks.ts';
import { later, minus, ZERO } from '../time/flicks.ts';

/** Sets the labels, sorted. Of two labels at the same time, the later one in the list wins. */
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

/** The named labels of `range`, with times that count from its start. A chapter that began earlier is placed at 0. */
export function chaptersIn(labels: readonly Label[], range: Range): Label[] {
  const named = labels.filter(({ name, time }) => name !== '' && time < range.end);
  const underWay = Math.max(
    0,
    named.findLastIndex(({ time }) => time <= range.start),
  );
  return named.slice(underWay).map((label) => ({ ...label, time: later(minus(label.time, range.start), ZERO) }));
}

/** Removes the labels in `range`, including those at both of its ends. */
export function clearLabels(project: Project, range: Range): Project {
  return { ...project, labels: project.labels.filter(({ time }) => time < range.start || time > range.end) };
}

/** From the label at or before `time` to the next; the timeline's ends stand in for missing ones. */
export function betweenLabels(project: Project, time: Flicks): Range {
  const next = firstIndexWhere(project.labels, (label) => label.time > time);
  return { start: project.labels[next - 1]?.time ?? ZERO, end: project.labels[next]?.time ?? durationOf(project) };
}
