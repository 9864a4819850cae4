import { Box } from 'ink';
import { expect, test } from 'vitest';
import { printable } from '../../../src/base/words.ts';
import { Area } from '../../../src/ui/components/common/Area.tsx';
import { AtColumn } from '../../../src/ui/components/common/AtColumn.tsx';
import { Button } from '../../../src/ui/components/common/Button.tsx';
import { Hints } from '../../../src/ui/components/common/Hints.tsx';
import { Label } from '../../../src/ui/components/common/Label.tsx';
import { Line } from '../../../src/ui/components/common/Line.tsx';
import { Panel } from '../../../src/ui/components/common/Panel.tsx';
import { Paragraph } from '../../../src/ui/components/common/Paragraph.tsx';
import { Rule } from '../../../src/ui/components/common/Rule.tsx';
import { Strip } from '../../../src/ui/components/common/Strip.tsx';
import { TextInput } from '../../../src/ui/components/common/TextInput.tsx';
import { keyHint } from '../../../src/ui/hints.ts';
import { mount } from '../../support/components.tsx';

const linesOf = async (element, width = 20) => (await mount(element, undefined, { width })).lines();

test('Label cuts long text short, and shows control characters instead of sending them', async () => {
  expect(await linesOf(<Label>a name that is far too long</Label>, 10)).toEqual(['a name th…']);
  const hostile = 'a\x1b[31mb\nc';
  expect(await linesOf(<Label>{hostile}</Label>)).toEqual([printable(hostile)]);
  expect(printable(hostile)).toContain('[31mb');
});

test('Line keeps its right-hand text whole, also beside wide characters', async () => {
  expect(await linesOf(<Line right="12 MB">a rather long file name</Line>)).toEqual(['a rather long… 12 MB']);
  expect(await linesOf(<Line right="12 MB">映画</Line>)).toEqual(['映画           12 MB']);
});

test('Panel sets its title and note into the border, and hides the rows that do not fit', async () => {
  const panel = (
    <Panel title="Media" note="↓" height={3}>
      <Line>one</Line>
      <Line>two</Line>
    </Panel>
  );
  expect(await linesOf(panel)).toEqual(['╭─ Media ────── ↓ ─╮', '│one               │', '╰──────────────────╯']);
});

test('Paragraph wraps, and stops at its height', async () => {
  expect(await linesOf(<Paragraph height={2}>one two three four five six</Paragraph>, 10)).toEqual([
    'one two',
    'three four',
  ]);
});

test('Rule spans its container', async () => {
  expect(await linesOf(<Rule title="Nodes" note="2 up" />)).toEqual(['─ Nodes ───── 2 up ─']);
});

test('Hints leaves out those that do not fit, and keeps a shorter one after them', async () => {
  const hints = [keyHint('enter', 'go'), keyHint('tab', 'a very long meaning'), keyHint('escape', 'no')];
  expect(await linesOf(<Hints hints={hints} room={20} />)).toEqual([' Enter go  Esc no']);
});

test('TextInput scrolls so that the cursor shows', async () => {
  expect(await linesOf(<TextInput field={{ before: 'abcdefghijkl', after: 'mn' }} room={8} />)).toEqual(['…hijklmn']);
});

test('Strip shows its pieces in order, and AtColumn draws over them', async () => {
  const pieces = [...'aabbcc'].map((text) => ({ text, color: text === 'b' ? 'red' : 'blue' }));
  const row = (
    <Box height={1}>
      <Strip pieces={pieces} />
      <AtColumn x={3} width={2}>
        <Label>XY</Label>
      </AtColumn>
    </Box>
  );
  expect(await linesOf(row)).toEqual(['aabXYc']);
});

test('a Button takes the mouse where flexbox has put it', async () => {
  const row = (
    <Area marginTop={2} justifyContent="flex-end">
      <Button mouse={{ command: 'save' }}>Save</Button>
    </Area>
  );
  const shown = await mount(row, undefined, { width: 20 });
  expect(shown.lines()[2].indexOf('Save')).toBe(16);
  expect(shown.boxes(({ mouse }) => mouse?.command === 'save')).toEqual([{ x: 16, y: 2, width: 4, height: 1 }]);
});
