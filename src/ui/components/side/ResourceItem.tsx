import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import { lengthText, projectOfResource, resourcesIn, summaryOf } from '../../../editor/core/resources.ts';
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

function factsOf(state: EditorState, index: number) {
  const item = resourcesIn(state.document.project, state.view.tab)[index];
  if (!item) return undefined;
  const isLabel = 'label' in item;
  return {
    key: item.key,
    name: item.name,
    isLabel,
    length: isLabel ? undefined : lengthText(state, item),
    summary: isLabel ? lengthText(state, item) : summaryOf(state, item),
    isOffline: state.document.resolvedMedia.offline.has(item.key),
    isViewed: item.key === state.view.viewer?.key,
    wantsThumbnail: state.view.preferences.thumbnails === 'on',
  };
}

function thumbnailOf(
  { document: { project, resolvedMedia }, view: { tab } }: EditorState,
  index: number,
  key: string,
): PictureSource | undefined {
  const item = resourcesIn(project, tab)[index];
  if (item?.key !== key) return undefined;
  const shown = 'label' in item ? project : projectOfResource('media' in item ? item.media : item.excerpt);
  const time = 'label' in item ? item.label.time : undefined;
  return hasClips(shown, 'video') && (time ?? 0) < durationOf(shown) ? stillOf(shown, resolvedMedia, time) : undefined;
}

/** One file, clip or label of the resources: a thumbnail, its name and a line about it. */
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
  const { key, name, isLabel, length, summary, isOffline, isViewed, wantsThumbnail } = facts;
  const nameColour = isOffline ? THEME.error : !name ? THEME.faint : isChosen || isViewed ? THEME.bright : THEME.text;
  const picture = {
    id: `thumbnail ${key}`,
    isThumbnail: true,
    sourceIn: () => thumbnailOf(store.getSnapshot().state, index, key),
  };
  return (
    <Area
      height={2}
      mouse={{ onPress: (event) => pressOnResource(event, index) }}
      {...(isChosen && { backgroundColor: THEME.raised })}
    >
      <Box width={1} flexShrink={0}>
        {isChosen && <Text color={THEME.accent}>{'▌\n▌'}</Text>}
      </Box>
      {wantsThumbnail && graphics !== 'none' && <Area width={THUMBNAIL_WIDTH} marginRight={1} picture={picture} />}
      <Box flexGrow={1} flexBasis={0} flexDirection="column">
        <Line right={length && <Faint>{`${length} `}</Faint>}>
          {isLabel && <Label color={THEME.label}>{'▼ '}</Label>}
          <Label color={nameColour}>{name || '(no name)'}</Label>
        </Line>
        <Line color={isOffline ? THEME.error : THEME.faint}>{summary}</Line>
      </Box>
    </Area>
  );
}
