import { Box } from 'ink';
import { expect, test } from 'vitest';
import { fromSeconds } from '../../../src/time/flicks.ts';
import { Footer } from '../../../src/ui/components/footer/Footer.tsx';
import { HintBar } from '../../../src/ui/components/footer/HintBar.tsx';
import { RecordingStatus, recordingStatusOf } from '../../../src/ui/components/footer/RecordingStatus.tsx';
import { TaskProgress, taskProgressOf } from '../../../src/ui/components/footer/TaskProgress.tsx';
import { editorAfter, mount } from '../../support/components.tsx';

const atBottom = (
  <Box flexGrow={1} flexDirection="column" justifyContent="flex-end">
    <Footer />
  </Box>
);

test('Footer shows the message over the hints, and grows upward for a long one', async () => {
  const editor = await editorAfter();
  editor.say('word '.repeat(20).trim());
  const lines = (await mount(atBottom, editor, { width: 60, height: 5 })).lines();
  expect(lines.map((line) => line.split('word').length - 1)).toEqual([0, 0, 11, 9, 0]);
  expect(lines[4]).toContain('? help');
});

test('Footer shows the command line, with the usage of its command', async () => {
  const lines = (await mount(atBottom, await editorAfter('prompt "seek "'), { height: 2 })).lines();
  expect(lines[0]).toBe(' :seek');
  expect(lines[1]).toMatch(/^ seek TIME/);
});

test('HintBar follows the focus, the tool and the dialog', async () => {
  const hints = await mount(<HintBar />);
  expect(hints.text()).toMatch(/^ 3 play {2}\/ in {2}\* out .* F10 menu {2}\? help$/);
  await hints.run('tool crop');
  expect(hints.text()).toContain('Enter crop');
  await hints.run('palette');
  expect(hints.text()).toBe(' type to search  ↑ ↓ choose  Enter do it  Esc close');
});

test('TaskProgress shows the title, a bar, the percentage and the detail', async () => {
  const editor = await editorAfter();
  editor.update({ tasks: { rendering: { title: 'out.mp4', fraction: 0.5, detail: '0:41 left' } } });
  const shown = await mount(<TaskProgress {...taskProgressOf(editor.state, 80)} />);
  expect(shown.text()).toBe('out.mp4 ██████       50% 0:41 left');
});

test.each([
  [undefined, 'Waiting for the source…'],
  [{ isOpen: true, recorded: fromSeconds(2.5) }, ' ● REC  0:02.5 of 1:00'],
  [{ isOpen: true, isPaused: true, recorded: fromSeconds(2.5) }, ' PAUSED  0:02.5 of 1:00'],
])('RecordingStatus shows %j', async (status, text) => {
  expect((await mount(<RecordingStatus {...recordingStatusOf({ status, limit: fromSeconds(60) })} />)).text()).toBe(
    text,
  );
});
