import type { ReactElement } from 'react';
import { titleOf } from '../../../editor/core/project-name.ts';
import type { EditorState } from '../../../editor/core/state.ts';
import { timeText } from '../../../editor/core/state.ts';
import { contextOf } from '../../../editor/input/key-context.ts';
import { markedRegionOf } from '../../../project/timeline.ts';
import { lengthOf } from '../../../time/flicks.ts';
import { useEditor } from '../../hooks/useEditor.ts';
import { showsBothSidesOfCut } from '../../monitor-content.ts';
import { Label, Strong } from '../common/Label.tsx';
import { Monitor } from './Monitor.tsx';
import { ScrubBar } from './ScrubBar.tsx';

function cutTitlesOf(state: EditorState): readonly [string, string] | undefined {
  if (!showsBothSidesOfCut(state)) return undefined;
  if (state.view.adjustment?.kind === 'slip') return ['First frame', 'Last frame'];
  return state.view.adjustment?.kind === 'slide'
    ? ['Before the clip', 'After the clip']
    : ['Before the cut', 'After the cut'];
}

function programHeadingOf(state: EditorState) {
  const { isPlayer, focus, viewer, tools } = state.view;
  const { capture } = state.tasks;
  const playerTitle = capture ? '' : titleOf(state);
  return {
    title: isPlayer ? playerTitle : contextOf(state) === 'angles' ? 'Angles' : 'Program',
    note: tools.magnification > 1 ? `${tools.magnification}×` : undefined,
    isFocused: focus === 'timeline' && viewer !== undefined,
  };
}

function viewerHeadingOf(state: EditorState) {
  const { viewer, focus } = state.view;
  const region = viewer && markedRegionOf(viewer);
  return {
    name: viewer?.name ?? '',
    note: region && `[ ] ${timeText(state, lengthOf(region), viewer.project)}`,
    isFocused: focus === 'viewer',
  };
}

function Viewer({ width }: { readonly width: number }): ReactElement {
  const { name, ...heading } = useEditor(viewerHeadingOf);
  const title = (
    <Label>
      <Strong>{' Viewer '}</Strong>
      {`${name} `}
    </Label>
  );
  return (
    <Monitor id="viewer" width={width} title={title} {...heading}>
      <ScrubBar />
    </Monitor>
  );
}

/** The program monitor, with the viewer at its left. While a cut is trimmed, the two show either side of the cut. */
export function Monitors({ viewerWidth }: { readonly viewerWidth: number }): ReactElement {
  const cutTitles = useEditor(cutTitlesOf);
  const heading = useEditor(programHeadingOf);
  const cutHeading = cutTitles && {
    title: cutTitles[1],
    note: undefined,
    isFocused: true,
    pictureWidth: viewerWidth - 2,
  };
  return (
    <>
      {viewerWidth > 0 &&
        (cutTitles ? (
          <Monitor id="viewer" width={viewerWidth} title={cutTitles[0]} isFocused />
        ) : (
          <Viewer width={viewerWidth} />
        ))}
      <Monitor id="program" flexGrow={1} flexBasis={0} {...(cutHeading ?? heading)} />
    </>
  );
}
