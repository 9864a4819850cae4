import { Box } from 'ink';
import type { ReactElement } from 'react';
import { useLayoutEffect } from 'react';
import { clamp } from '../../base/numbers.ts';
import { showDialog } from '../../editor/core/actions.ts';
import type { ScenesDialog } from '../../editor/core/dialog-state.ts';
import type { EditorState } from '../../editor/core/state.ts';
import { timeText } from '../../editor/core/state.ts';
import { displaySizeOf } from '../../render/output/images.ts';
import type { Range } from '../../time/flicks.ts';
import { earlier, flicks, lengthOf, plus, SECOND, toSeconds } from '../../time/flicks.ts';
import { Area } from '../components/common/Area.tsx';
import { Label } from '../components/common/Label.tsx';
import { Line } from '../components/common/Line.tsx';
import { useUi } from '../context.tsx';
import { useEditor } from '../hooks/useEditor.ts';
import { dialogRowTarget } from '../mouse/dialogs.ts';
import { stillOf } from '../overlay/picture-slot.ts';
import { THEME } from '../theme.ts';
import { DialogBox, useDialogRoom } from './DialogBox.tsx';

const PICTURE_WIDTH = 20;
const TILE_WIDTH = PICTURE_WIDTH + 2;

interface SceneTileProps {
  readonly scene: Range;
  readonly index: number;
  readonly isChosen: boolean;
  readonly pictureHeight: number;
}

function SceneTile({ scene, index, isChosen, pictureHeight }: SceneTileProps): ReactElement {
  const start = useEditor((state) => timeText(state, scene.start));
  const length = lengthOf(scene);
  const sourceIn = ({ document: { project, resolvedMedia } }: EditorState) =>
    stillOf(project, resolvedMedia, plus(scene.start, earlier(SECOND, flicks(length / 2))));
  const colours = isChosen ? { color: THEME.background, backgroundColor: THEME.accent } : { color: THEME.faint };
  return (
    <Area width={PICTURE_WIDTH} marginX={1} marginBottom={1} flexDirection="column" mouse={dialogRowTarget(index)}>
      <Area height={pictureHeight} picture={{ id: `scene ${scene.start}`, sourceIn }} />
      <Line
        paddingX={1}
        right={<Label bold={isChosen}>{`${toSeconds(length).toFixed(length < 10 * SECOND ? 1 : 0)}s`}</Label>}
        {...colours}
      >
        <Label bold={isChosen}>{start}</Label>
      </Line>
    </Area>
  );
}

/** A picture of each scene. The grid turns a page at a time, so that the pictures stay where they are. */
export function SceneGrid({ dialog }: { readonly dialog: ScenesDialog }): ReactElement {
  const { editor } = useUi();
  const { scenes, chosen } = dialog;
  const room = useDialogRoom(160);
  const shape = useEditor(({ document: { project } }) => displaySizeOf(project.format));
  const mostColumns = Math.max(1, Math.floor((room.width - 2) / TILE_WIDTH));
  // The up and down keys move by a row of the grid.
  useLayoutEffect(() => {
    if (dialog.columns !== mostColumns && editor.state.view.dialog === dialog)
      showDialog(editor, { ...dialog, columns: mostColumns });
  }, [editor, dialog, mostColumns]);
  const columns = Math.min(mostColumns, Math.max(2, scenes.length));
  const pictureHeight = clamp(Math.round((PICTURE_WIDTH * shape.height) / shape.width / 2), 3, 8);
  const rows = clamp(Math.floor((room.height - 1) / (pictureHeight + 2)), 1, Math.ceil(scenes.length / columns));
  const first = chosen - (chosen % (columns * rows));
  return (
    <DialogBox title="Scenes" note={`${chosen + 1} of ${scenes.length}`} innerWidth={columns * TILE_WIDTH + 2}>
      <Box
        height={rows * (pictureHeight + 2)}
        marginTop={1}
        paddingX={1}
        flexWrap="wrap"
        alignItems="flex-start"
        flexShrink={0}
      >
        {scenes.slice(first, first + columns * rows).map((scene, offset) => (
          <SceneTile
            key={scene.start}
            scene={scene}
            index={first + offset}
            isChosen={first + offset === chosen}
            pictureHeight={pictureHeight}
          />
        ))}
      </Box>
    </DialogBox>
  );
}
