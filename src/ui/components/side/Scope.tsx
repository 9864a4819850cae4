import type { ReactElement } from 'react';
import { capitalised } from '../../../base/words.ts';
import type { EditorState } from '../../../editor/core/state.ts';
import type { ViewOptions } from '../../../engine/types.ts';
import { useUi } from '../../context.tsx';
import { focusedMonitorId, monitorContentOf, noticeFor } from '../../monitor-content.ts';
import type { PictureSource } from '../../overlay/picture-slot.ts';
import { Area } from '../common/Area.tsx';
import { Panel } from '../common/Panel.tsx';

/** The histogram, waveform, vectorscope or spectrogram of the monitor that has the focus. The engine draws it. */
export function Scope({ scope }: { readonly scope: NonNullable<ViewOptions['scope']> }): ReactElement {
  const { graphics } = useUi();
  const sourceIn = (state: EditorState): PictureSource | undefined => {
    const content = monitorContentOf(state, focusedMonitorId(state));
    const hasSomethingToMeasure = content && (scope === 'spectrogram' || !noticeFor(state, content, graphics));
    return hasSomethingToMeasure ? { ...content, viewOptions: { scope } } : undefined;
  };
  return (
    <Panel title={capitalised(scope)} flexGrow={1} flexBasis={0}>
      <Area flexGrow={1} picture={{ id: 'scope', sourceIn }} />
    </Panel>
  );
}
