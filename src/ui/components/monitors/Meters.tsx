import { Box } from 'ink';
import type { ReactElement } from 'react';
import { useEditor } from '../../hooks/useEditor.ts';
import { useMeasured } from '../../hooks/useRegion.ts';
import type { Canvas, LiveData } from '../../overlay/canvas.ts';
import { meterShareOf, paintMeter } from '../../overlay/meters.ts';
import { MAX_METER_CHANNELS, METER_SCALE_WIDTH } from '../../pane-widths.ts';
import { THEME } from '../../theme.ts';
import { Area } from '../common/Area.tsx';
import { Faint } from '../common/Label.tsx';
import { Panel } from '../common/Panel.tsx';

const SCALE_DECIBELS = [0, -6, -12, -20, -30, -40, -50];

function Scale(): ReactElement {
  const [ref, { height }] = useMeasured();
  const rowOf = (decibels: number): number => Math.floor((1 - meterShareOf(decibels)) * height);
  const marks = SCALE_DECIBELS.filter(
    (decibels, index) => SCALE_DECIBELS.findIndex((other) => rowOf(other) === rowOf(decibels)) === index,
  );
  return (
    <Box ref={ref} width={METER_SCALE_WIDTH} flexShrink={0}>
      {marks.map((decibels) => (
        <Box key={decibels} position="absolute" marginTop={rowOf(decibels)}>
          <Faint>{String(decibels).padStart(METER_SCALE_WIDTH)}</Faint>
        </Box>
      ))}
    </Box>
  );
}

function paintBars(canvas: Canvas, { meters }: LiveData): void {
  for (const [x, reading] of meters?.channels.entries() ?? []) paintMeter(canvas, x, reading);
}

function paintOverload(canvas: Canvas, { meters }: LiveData): void {
  if (!meters?.channels.some(({ overloaded }) => overloaded)) return;
  const warning = ['OVER', '!!'].find(({ length }) => length <= canvas.width - 2);
  if (warning) canvas.write(Math.max(1, canvas.width - 5), 0, warning, { colour: THEME.error, bold: true });
}

/** A peak meter for each channel, with a scale in decibels where there is room. */
export function Meters({ width }: { readonly width: number }): ReactElement {
  const bars = useEditor(({ document: { project } }) => Math.min(project.format.channels.length, MAX_METER_CHANNELS));
  return (
    <Panel width={width} paintLive={paintOverload}>
      <Box flexGrow={1}>
        {width - 2 > bars && <Scale />}
        <Area width={bars} backgroundColor={THEME.bar} paintLive={paintBars} />
      </Box>
    </Panel>
  );
}
