import { expect, test } from 'vitest';
import { Header } from '../../../src/ui/components/Header.tsx';
import { mount } from '../../support/components.tsx';

test('a narrow header shows the title and the format, and a dot once there are changes', async () => {
  const header = await mount(<Header />);
  expect(header.text()).toMatch(/^ cutty {3}Menu {4}talk\.mp4 +1920×1080 {2}25 fps {2}· {2}48 kHz stereo$/);
  await header.run('cut 1-2');
  expect(header.text()).toContain('● talk.mp4');
});

test('the menus show while one is open, and always on a wide screen', async () => {
  const narrow = await mount(<Header />);
  await narrow.run('menu Edit');
  expect(narrow.text()).toMatch(/^ File Edit Clip /);
  expect((await mount(<Header />, undefined, { width: 100 })).text()).toMatch(
    /^ cutty {3}File Edit Clip .* Help {4}talk\.mp4/,
  );
});
