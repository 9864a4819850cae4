import { Box } from 'ink';
import { expect, test } from 'vitest';
import { EffectForm } from '../../../src/ui/components/side/EffectForm.tsx';
import { NumberPad } from '../../../src/ui/components/side/NumberPad.tsx';
import { ResourceItem } from '../../../src/ui/components/side/ResourceItem.tsx';
import { Resources } from '../../../src/ui/components/side/Resources.tsx';
import { Scope } from '../../../src/ui/components/side/Scope.tsx';
import { SidePane } from '../../../src/ui/components/side/SidePane.tsx';
import { ToolPanel } from '../../../src/ui/components/side/ToolPanel.tsx';
import { editorAfter, mount } from '../../support/components.tsx';

const SIDE = { width: 40, height: 24 };

test('SidePane gives the place of the resources to a tool and a scope', async () => {
  const side = await mount(
    <Box flexGrow={1}>
      <SidePane width={40} />
    </Box>,
  );
  const titles = () => [...side.text().matchAll(/╭─ (\w+)/g)].map(([, title]) => title);
  expect(titles()).toEqual(['Media', 'Number']);
  await side.run('tool camera');
  expect(titles()).toEqual(['Camera']);
  await side.run('scope histogram');
  expect(titles()).toEqual(['Camera', 'Histogram']);
});

test('Resources counts the open tab, and suggests a first step for an empty one', async () => {
  const resources = await mount(<Resources />, undefined, SIDE);
  expect(resources.lines()[0]).toMatch(/^╭─ Media 1 {2}Clips {2}Labels ─+╮$/);
  await resources.run('list labels');
  expect(resources.text()).toContain('. sets one at the playhead');
});

test('Resources mounts only the items that fit, and says that more follow', async () => {
  const editor = await editorAfter(
    ...Array.from({ length: 9 }, (_, second) => `label take${second} --at ${second}`),
    'list labels',
    'focus timeline',
  );
  const resources = await mount(<Resources />, editor, { width: 40, height: 8 });
  expect(resources.text().match(/take\d/g)).toEqual(['take0', 'take1', 'take2']);
  expect(resources.lines()[0]).toMatch(/ ↓ ─╮$/);
});

test('ResourceItem shows the name, the length and the codecs beside its thumbnail', async () => {
  const item = await mount(<ResourceItem index={0} isChosen />, undefined, { width: 50 });
  expect(item.lines()).toEqual([
    expect.stringMatching(/^▌ {9}talk\.mp4 +✓ 0:10\.0$/),
    '▌         1920×1080 25 h264 · stereo aac',
  ]);
  expect(item.boxes(({ picture }) => picture)).toEqual([{ x: 1, y: 0, width: 8, height: 2 }]);
});

test('NumberPad puts what each key does under the key', async () => {
  const lines = (await mount(<NumberPad width={40} />, undefined, SIDE)).lines();
  expect(lines[1]).toMatch(/^│ +\/ +\* +- +│$/);
  expect(lines[2]).toMatch(/^│ +in +out +cut +│$/);
});

test('ToolPanel shows the values at the playhead, and the keys of the tool', async () => {
  const editor = await editorAfter('tool camera', 'auto-key on', 'value camera-x 0', 'seek 4', 'value camera-x 100');
  const panel = await mount(<ToolPanel tool="camera" height={16} />, editor, SIDE);
  expect(panel.lines()[0]).toMatch(/Camera ─+ Video 1 /);
  expect(panel.text()).toMatch(/x +100 px ◆/);
  await panel.run('seek 2');
  expect(panel.text()).toMatch(/ 50\b/);
  expect(panel.text()).toMatch(/←↑↓→ +move/);
});

test('EffectForm marks the chosen setting, explains it, and says when the effect is bypassed', async () => {
  const form = await mount(<EffectForm {...SIDE} />, await editorAfter('attach blur radius=7'), SIDE);
  expect(form.lines()[0]).toMatch(/blur ─+ Video 1 /);
  expect(form.lines()[1]).toMatch(/^│▌radius +‹ 7 px ›/);
  await form.run('bypass');
  expect(form.text()).toContain('Bypassed.');
});

test('Scope leaves its inside to the picture', async () => {
  const scope = await mount(<Scope scope="waveform" />, undefined, SIDE);
  expect(scope.lines()[0]).toContain(' Waveform ');
  expect(scope.boxes(({ picture }) => picture?.id === 'scope')).toEqual([{ x: 1, y: 1, width: 38, height: 22 }]);
});

test('EffectForm shows a long help text whole in a narrow pane', async () => {
  const narrow = { width: 27, height: 14 };
  const form = await mount(<EffectForm {...narrow} />, await editorAfter('attach motion'), narrow);
  for (let step = 0; step < 5; step++) await form.run('use down');
  expect(form.text()).toContain('▌compare');
  expect(form.text().replace(/[│\s]+/g, ' ')).toContain('follows an object; first never drifts.');
});
