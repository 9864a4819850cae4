import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import { isViewerFocused } from '../../../editor/core/state.ts';
import { useAtPlayhead } from '../../hooks/useEditor.ts';
import { onTrack, pressOnTrackName, switchTarget, valueTarget, wheelOnPatchbay } from '../../mouse/patchbay.ts';
import type { Canvas, LiveData } from '../../overlay/canvas.ts';
import { paintMeter } from '../../overlay/meters.ts';
import { THEME } from '../../theme.ts';
import { Area } from '../common/Area.tsx';
import { Button } from '../common/Button.tsx';
import { Faint, Label } from '../common/Label.tsx';
import { Line } from '../common/Line.tsx';
import { Fader } from './Fader.tsx';
import type { Controls, ControlValue, PatchbayFacts } from './patchbay-facts.ts';
import { patchbayFactsOf } from './patchbay-facts.ts';
import { EXPANDED_ROWS } from './track-heights.ts';

export const PATCHBAY_WIDTH = 22;

const SWITCH_COLOURS = {
  play: THEME.success,
  arm: THEME.error,
  gang: THEME.marked,
  draw: THEME.accent,
  mute: THEME.warning,
  solo: THEME.warning,
};
const MEDIA_SWITCHES = ['play', 'arm', 'gang', 'draw', 'mute', 'solo'] as const;
const SUBTITLE_SWITCHES = ['play', 'arm', 'mute', 'solo'] as const;

/** A switch that is on shows its initial as a bright capital. */
function Switches({
  index,
  switches,
  controls,
  gap,
}: PatchbayFacts & { readonly index: number; readonly gap: string }): ReactElement {
  return (
    <Box flexShrink={0} marginLeft={1}>
      {(controls ? MEDIA_SWITCHES : SUBTITLE_SWITCHES).map((name) => (
        <Button
          key={name}
          mouse={switchTarget(index, name)}
          color={switches[name] ? SWITCH_COLOURS[name] : THEME.border}
          bold={switches[name]}
        >
          {(switches[name] ? name.toUpperCase() : name).charAt(0) + gap}
        </Button>
      ))}
    </Box>
  );
}

function Value({ text, isDefault }: ControlValue): ReactElement {
  return <Label color={isDefault ? THEME.faint : THEME.bright}>{text}</Label>;
}

function ExpandedControls({
  index,
  kind,
  level,
  nudge,
  modeOrPan,
}: Controls & { readonly index: number }): ReactElement {
  const name = kind === 'video' ? 'mode' : 'pan';
  return (
    <Box flexDirection="column" paddingLeft={2} flexShrink={0}>
      <Fader track={index} kind={kind} level={level} />
      <Line mouse={valueTarget(index, 'nudge')} right={<Value {...nudge} />}>
        <Faint>nudge</Faint>
      </Line>
      <Line mouse={valueTarget(index, name)} right={<Value {...modeOrPan} />}>
        <Faint>{name}</Faint>
      </Line>
    </Box>
  );
}

/** A track's name, switches and levels, at the left of its clips. The last column is the track's meter. */
export function Patchbay({
  index,
  height,
}: {
  readonly index: number;
  readonly height: number;
}): ReactElement | undefined {
  const facts = useAtPlayhead((state) => patchbayFactsOf(state, index));
  if (!facts) return undefined;
  const { name, isChosen, switches, controls } = facts;
  const isExpanded = controls && switches.expand;
  const isOneRow = !controls || height - (isExpanded ? EXPANDED_ROWS : 0) === 1;
  const paintTrackMeter = (canvas: Canvas, { state, meters }: LiveData): void => {
    const reading = isViewerFocused(state) ? undefined : meters?.tracks.get(index);
    if (reading) paintMeter(canvas, canvas.width - 1, reading);
  };
  return (
    <Area
      width={PATCHBAY_WIDTH}
      height={height}
      backgroundColor={isChosen ? THEME.raised : THEME.bar}
      mouse={{ onPress: onTrack(index), onWheel: wheelOnPatchbay }}
      paintLive={paintTrackMeter}
    >
      <Box width={1} flexShrink={0}>
        {isChosen && <Text color={THEME.accent}>{new Array(height).fill('▌').join('\n')}</Text>}
      </Box>
      <Box width={PATCHBAY_WIDTH - 2} flexDirection="column" overflowY="hidden">
        <Box height={1} flexShrink={0}>
          <Button mouse={controls && switchTarget(index, 'expand')} color={THEME.faint}>
            {!controls ? '  ' : isExpanded ? '▾ ' : '▸ '}
          </Button>
          <Line
            flexGrow={1}
            flexBasis={0}
            mouse={{ onPress: onTrack(index, pressOnTrackName) }}
            right={!isOneRow && controls.signs && <Label color={THEME.accent}>{controls.signs}</Label>}
          >
            <Label color={switches.arm ? THEME.bright : THEME.faint} bold={isChosen}>
              {name}
            </Label>
          </Line>
          {isOneRow && <Switches index={index} gap="" {...facts} />}
        </Box>
        {!isOneRow && height > 1 && (
          <Box height={1} flexShrink={0} justifyContent="space-between">
            <Switches index={index} gap=" " {...facts} />
            <Area mouse={valueTarget(index, 'fader')}>
              <Value {...controls.fader} />
            </Area>
          </Box>
        )}
        {isExpanded && height > 2 && <ExpandedControls index={index} {...controls} />}
      </Box>
    </Area>
  );
}
