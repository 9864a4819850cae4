import { expect, test } from 'vitest';
import { addResource } from '../../../src/editing/insert-media.ts';
import { Keyboard } from '../../../src/editor/input/keyboard.ts';
import { parseDocument } from '../../../src/project/schema.ts';
import { printDocument } from '../../../src/project/stored.ts';
import { keyOfCharacter } from '../../../src/terminal/keys.ts';
import { Resources } from '../../../src/ui/components/side/Resources.tsx';
import { pressOnResource } from '../../../src/ui/mouse/panes.ts';
import { editorAfter, mount } from '../../support/components.tsx';
import { imaginaryFootage } from '../../support/footage.ts';

/** talk.mp4 is on the timeline, and the other two are not. */
async function withThreeFiles(...commands) {
  const editor = await editorAfter();
  const footage = ['Café.mp4', 'drone.mp4'].map((name) => imaginaryFootage(name, 50, { num: 25, den: 1 }));
  editor.edit('Loaded', footage.reduce(addResource, editor.state.document.project));
  for (const command of commands) await editor.run(command);
  return editor;
}

async function namesAfter(editor, command) {
  let printed = [];
  await editor.run(command, (lines) => {
    printed = lines;
  });
  return printed.map((line) => line.replace(/^\d\S+ {2}/, '').split('  ')[0]);
}

test('folders hold media, are renamed, moved and removed, and are stored in the project', async () => {
  const editor = await withThreeFiles('move-to-folder "Day 1/Air" --resource drone.mp4', 'make-folder Empty');
  expect(await namesAfter(editor, 'list media')).toEqual(['Day 1/', 'Empty/', 'talk.mp4', 'Café.mp4']);
  await editor.run('rename Monday');
  await expect(editor.run('move-to-folder Monday/Air')).rejects.toThrow('cannot go into itself');
  await expect(editor.run('rename Empty')).rejects.toThrow('a folder named Empty already');
  await expect(editor.run('open-folder Tuesday')).rejects.toThrow('no folder named Tuesday');
  const text = printDocument(editor.state.document, '/');
  const { project } = parseDocument(text, 'a.cutty', (path) => `/${path}`);
  expect(project.folders.toSorted()).toEqual(['Empty', 'Monday', 'Monday/Air']);
  expect(project.media.map(({ folder }) => folder)).toEqual([undefined, undefined, 'Monday/Air']);
  expect(() => parseDocument(text.replace('"Empty"', '"a//b"'), 'a.cutty', String)).toThrow('not the path of a folder');
  for (const command of ['view', 'remove']) await editor.run(command);
  expect(await namesAfter(editor, 'list media')).toEqual(['../', 'drone.mp4']);
  await editor.run('4 undo');
  expect(await namesAfter(editor, 'list media')).toEqual(['talk.mp4', 'Café.mp4', 'drone.mp4']);
});

test('a resource is dragged onto a folder, but a click that ends on one moves nothing', async () => {
  const editor = await withThreeFiles('make-folder Air');
  const over = { folder: 'Air' };
  await pressOnResource({ editor }, 3)({ action: 'release', over });
  expect(editor.state.document.project.media[2].folder).toBeUndefined();
  const drag = pressOnResource({ editor }, 3);
  for (const action of ['drag', 'release']) await drag({ action, over });
  expect(editor.state.document.project.media[2].folder).toBe('Air');
});

test('a search looks in every folder, and knows what is used', async () => {
  const editor = await withThreeFiles('move-to-folder Air --resource drone.mp4');
  expect(await namesAfter(editor, 'search air mp4')).toEqual(['drone.mp4']);
  expect(await namesAfter(editor, 'search unused')).toEqual(['Café.mp4', 'drone.mp4']);
  expect(await namesAfter(editor, 'search used')).toEqual(['talk.mp4']);
});

test('the list follows a search as it is typed, and only used media is marked', async () => {
  const editor = await withThreeFiles();
  const pane = await mount(<Resources />, editor, { width: 44 });
  const keyboard = new Keyboard(editor);
  const namesAfterKeys = async (keys) => {
    for (const key of keys) await keyboard.press(keyOfCharacter(key, false));
    await pane.run('track 1');
    return pane.lines().flatMap((line) => /\S+\.mp4(?= +[✓\d])/.exec(line)?.[0] ?? []);
  };
  expect(pane.lines().filter((line) => line.includes('✓'))).toEqual([expect.stringContaining('talk.mp4')]);
  expect(await namesAfterKeys('\\caf')).toEqual(['Café.mp4']);
  expect(await namesAfterKeys('e\r')).toEqual(['Café.mp4']);
  expect(pane.text()).toMatch(/Search: cafe +1 of 3/);
  expect(await namesAfterKeys('\\zz')).toEqual([]);
  expect(await namesAfterKeys('\x1b')).toEqual(['Café.mp4']);
  expect(await namesAfterKeys('\\\r')).toHaveLength(3);
});
