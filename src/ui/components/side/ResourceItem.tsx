import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import { listedResources, searchOf } from '../../../editor/core/resource-list.ts';
import { folderOf, isUsed, lengthText, projectOfResource, summaryOf } from '../../../editor/core/resources.ts';
import type { EditorState } from '../../../editor/core/state.ts';
import { durationOf, hasClips } from '../../../project/timeline.ts';
import { useUi } from '../../context.tsx';
import { useEditor } from '../../hooks/useEditor.ts';
import { pressOnResource } from '../../mouse/panes.ts';
import type { PictureSource } from '../../overlay/picture-slot.ts';
import { stillOf } from '../../overlay/picture-slot.ts';
import { THEME } from '../../theme.ts';
import { Area } from '../common/Area.tsx';
import { Faint, Label } from '../common/Label.tsx';
import { Line } from '../common/Line.tsx';

const THUMBNAIL_WIDTH = 8;
/** In some fonts a block spills into the next cell. The spaces belong to the icon, so those cells are redrawn with it. */
const FOLDER_ICON = ' ▅▅▃▃▃ \n █████ ';

function factsOf(state: EditorState, index: number) {
  const item = listedResources(state)[index];
  if (!item) return undefined;
  const isLabel = 'label' in item;
  const place = searchOf(state) && folderOf(item);
  return {
    key: item.key,
    name: item.name,
    isLabel,
    length: isLabel ? undefined : lengthText(state, item),
    summary: isLabel ? lengthText(state, item) : (place && `${place} · `) + summaryOf(state, item),
    folder: 'folder' in item ? item.folder : undefined,
    leadsUp: 'leadsUp' in item,
    isUsed: isUsed(state, item),
    isOffline: state.document.resolvedMedia.offline.has(item.key),
    isViewed: item.key === state.view.viewer?.key,
    wantsThumbnail: state.view.preferences.thumbnails === 'on',
  };
}

function thumbnailOf(state: EditorState, index: number, key: string): PictureSource | undefined {
  const { project, resolvedMedia } = state.document;
  const item = listedResources(state)[index];
  if (item?.key !== key || 'folder' in item) return undefined;
  const shown = 'label' in item ? project : projectOfResource('media' in item ? item.media : item.excerpt);
  const time = 'label' in item ? item.label.time : undefined;
  return hasClips(shown, 'video') && (time ?? 0) < durationOf(shown) ? stillOf(shown, resolvedMedia, time) : undefined;
}

/** One file, clip, label or folder of the resources: a thumbnail, its name and a line about it. */
export function ResourceItem({
  index,
  isChosen,
}: {
  readonly index: number;
  readonly isChosen: boolean;
}): ReactElement | undefined {
  const { graphics, store } = useUi();
  const facts = useEditor((state) => factsOf(state, index));
  if (!facts) return undefined;
  const { key, name, isLabel, length, summary, isOffline, isViewed, wantsThumbnail, folder, leadsUp } = facts;
  const nameColour = isOffline ? THEME.error : !name ? THEME.faint : isChosen || isViewed ? THEME.bright : THEME.text;
  const hasThumbnail = wantsThumbnail && graphics !== 'none';
  const picture = {
    id: `thumbnail ${key}`,
    isThumbnail: true,
    sourceIn: () => thumbnailOf(store.getSnapshot().state, index, key),
  };
  return (
    <Area
      height={2}
      mouse={{ folder, onPress: (event) => pressOnResource(event, index) }}
      {...(isChosen && { backgroundColor: THEME.raised })}
    >
      <Box width={1} flexShrink={0}>
        {isChosen && <Text color={THEME.accent}>{'▌\n▌'}</Text>}
      </Box>
      {hasThumbnail && (
        <Area width={THUMBNAIL_WIDTH} marginRight={1} picture={folder === undefined ? picture : undefined}>
          {folder !== undefined && (
            <Text color={leadsUp ? THEME.faint : THEME.label}>{leadsUp ? '   ↑' : FOLDER_ICON}</Text>
          )}
        </Area>
      )}
      <Box flexGrow={1} flexBasis={0} flexDirection="column">
        <Line
          right={
            length && (
              <>
                {facts.isUsed && <Label color={THEME.success}>{'✓ '}</Label>}
                <Faint>{`${length} `}</Faint>
              </>
            )
          }
        >
          {isLabel && <Label color={THEME.label}>{'▼ '}</Label>}
          <Label color={nameColour}>{folder === undefined ? name || '(no name)' : `${name}/`}</Label>
        </Line>
        <Line color={isOffline ? THEME.error : THEME.faint}>{summary}</Line>
      </Box>
    </Area>
  );
}
