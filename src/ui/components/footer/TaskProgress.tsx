import type { ReactElement } from 'react';
import { printable } from '../../../base/words.ts';
import type { EditorState } from '../../../editor/core/state.ts';
import { progressBar } from '../../../render/progress.ts';
import { truncate } from '../../../terminal/cell-text.ts';
import { THEME } from '../../theme.ts';
import { Faint, Label } from '../common/Label.tsx';

type TaskProgressProps = Readonly<Record<'title' | 'bar' | 'percent' | 'detail', string>>;

/** Loading comes first, since keys wait for it; then a render; then the making of proxies. */
export function taskProgressOf(
  { tasks: { loading, rendering, makingProxies } }: EditorState,
  screenWidth: number,
): TaskProgressProps | undefined {
  const task = loading?.fraction ? loading : (rendering ?? makingProxies);
  return (
    task && {
      title: `${truncate(printable(task.title), 20)} `,
      bar: progressBar(task.fraction, screenWidth >= 120 ? 24 : 12),
      percent: ` ${String(Math.floor(task.fraction * 100)).padStart(2)}% `,
      detail: task.detail && `${task.detail} `,
    }
  );
}

export function TaskProgress({ title, bar, percent, detail }: TaskProgressProps): ReactElement {
  return (
    <Label color={THEME.bright}>
      {title}
      <Label color={THEME.accent} backgroundColor={THEME.raised}>
        {bar}
      </Label>
      {percent}
      <Faint>{detail}</Faint>
    </Label>
  );
}
