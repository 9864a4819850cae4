import { Box } from 'ink';
import { expect, test } from 'vitest';
import { Meters } from '../../../src/ui/components/monitors/Meters.tsx';
import { Monitor } from '../../../src/ui/components/monitors/Monitor.tsx';
import { Monitors } from '../../../src/ui/components/monitors/Monitors.tsx';
import { ScrubBar } from '../../../src/ui/components/monitors/ScrubBar.tsx';
import { editorAfter, mount } from '../../support/components.tsx';

const program = <Monitor id="program" title="Program" flexGrow={1} />;
const inRow = (element) => <Box flexGrow={1}>{element}</Box>;

test('Monitor leaves the inside of its border to the picture, and says why there is none', async () => {
  const monitor = await mount(program);
  expect(monitor.boxes(({ picture }) => picture?.id === 'program')).toEqual([{ x: 1, y: 1, width: 78, height: 22 }]);
  expect(monitor.text()).not.toContain('timeline');
  await monitor.run('seek end');
  expect(monitor.text()).toMatch(/│ {26,27}The end of the timeline\. {26,28}│/);
});

test('Monitor shows the error of its picture, and how to turn pictures on', async () => {
  expect((await mount(program, undefined, { pictureErrors: new Map([['program', 'Offline.']]) })).text()).toContain(
    ' Offline. ',
  );
  expect((await mount(program, undefined, { graphics: 'none' })).text()).toContain('--graphics blocks turns them on');
});

test('Monitors names the viewer after its footage, with the length that is marked', async () => {
  const editor = await editorAfter('view talk.mp4', 'in 1', 'out 3');
  const [top] = (await mount(inRow(<Monitors viewerWidth={46} />), editor)).lines();
  expect(top).toMatch(/^╭─ Viewer talk\.mp4 ─+ \[ \] 00:00:02:00 ─╮╭─ Program ─+╮$/);
});

test('Monitors shows both sides of a cut at one size while it is trimmed', async () => {
  const shown = await mount(inRow(<Monitors viewerWidth={39} />), await editorAfter('seek 5', 'split', 'trim roll'));
  expect(shown.lines()[0]).toMatch(/Before the cut.*After the cut/);
  expect(shown.boxes(({ picture }) => picture).map(({ width }) => width)).toEqual([37, 37]);
});

test('ScrubBar spreads the footage over its width, with the in and out points', async () => {
  const bar = await mount(<ScrubBar />, await editorAfter('view talk.mp4', 'in 2', 'out 5'), { width: 23 });
  expect(bar.text()).toBe(' ────[━━━━━]──────────');
});

test('Meters has a scale in decibels only where there is room', async () => {
  const marks = async (width) => (await mount(inRow(<Meters width={width} />))).text().match(/-?\d+/g);
  expect(await marks(7)).toEqual(['0', '-6', '-12', '-20', '-30', '-40', '-50']);
  expect(await marks(4)).toBeNull();
});
