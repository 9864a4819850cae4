import { expect, test } from 'vitest';
import { showDialog } from '../../../src/editor/core/actions.ts';
import { lineOf } from '../../../src/editor/core/text-field.ts';
import { fromSeconds } from '../../../src/time/flicks.ts';
import { BatchList } from '../../../src/ui/dialogs/BatchList.tsx';
import { Choice } from '../../../src/ui/dialogs/Choice.tsx';
import { DialogBox } from '../../../src/ui/dialogs/DialogBox.tsx';
import { DialogLayer } from '../../../src/ui/dialogs/DialogLayer.tsx';
import { Fields } from '../../../src/ui/dialogs/Fields.tsx';
import { FileBrowser } from '../../../src/ui/dialogs/FileBrowser.tsx';
import { FormDialog } from '../../../src/ui/dialogs/FormDialog.tsx';
import { HelpDialog } from '../../../src/ui/dialogs/HelpDialog.tsx';
import { MenuDropdown } from '../../../src/ui/dialogs/MenuDropdown.tsx';
import { PaletteDialog } from '../../../src/ui/dialogs/PaletteDialog.tsx';
import { QuestionDialog } from '../../../src/ui/dialogs/QuestionDialog.tsx';
import { RecordDialog } from '../../../src/ui/dialogs/RecordDialog.tsx';
import { RenderForm } from '../../../src/ui/dialogs/RenderForm.tsx';
import { SceneGrid } from '../../../src/ui/dialogs/SceneGrid.tsx';
import { WelcomeDialog } from '../../../src/ui/dialogs/WelcomeDialog.tsx';
import { editorAfter, mount, mountDialog } from '../../support/components.tsx';

const textOf = async (element) => (await mount(element)).text();
const fields = [
  { name: 'output', label: 'File', value: lineOf('out.mp4'), describe: () => 'Where the result goes.' },
  { name: 'preset', label: 'Preset', value: lineOf(''), choices: ['web'], describe: () => 'How it is encoded.' },
];

test('DialogLayer centres the open dialog, which covers what lies under it', async () => {
  const layer = await mount(<DialogLayer />);
  expect(layer.text()).toBe('');
  await layer.run('palette');
  expect(layer.boxes(({ covers }) => covers)).toEqual([{ x: 1, y: 3, width: 78, height: 18 }]);
});

test('DialogBox is as high as its rows, and Choice points at the chosen one', async () => {
  const box = (
    <DialogBox title="Pick" innerWidth={10}>
      <Choice index={0} chosen={1}>
        one
      </Choice>
      <Choice index={1} chosen={1}>
        two
      </Choice>
    </DialogBox>
  );
  expect((await mount(box)).lines()).toEqual(['╭─ Pick ───╮', '│   one    │', '│ ▸ two    │', '╰──────────╯']);
});

test('WelcomeDialog lists the first steps, and drops its logo on a low screen', async () => {
  const welcome = <WelcomeDialog dialog={{ chosen: 0 }} />;
  expect(await textOf(welcome)).toMatch(/▄▀▀▀.*A video editor for the terminal.*▸ o {2}Open/s);
  expect((await mount(welcome, undefined, { height: 16 })).text()).not.toContain('▄');
});

test('QuestionDialog shows its text and a key for each answer', async () => {
  const dialog = { title: 'Quit', text: 'Save the changes first?', answers: [{ key: 'y', label: 'save' }] };
  expect(await textOf(<QuestionDialog dialog={dialog} />)).toMatch(
    /Quit.*Save the changes first\?.*y save {2}Esc cancel/s,
  );
});

test('HelpDialog lists the keys, and tells the editor where scrolling must stop', async () => {
  const editor = await editorAfter('help');
  expect((await mountDialog(HelpDialog, editor)).text()).toMatch(/Keys ─+ ↓ more.*Transport/s);
  editor.update({ view: { dialog: { kind: 'help', page: 'notes', scroll: 50 }, notes: ['The file has no sound.'] } });
  expect((await mountDialog(HelpDialog, editor)).text()).toContain('• The file has no sound.');
  expect(editor.state.view.dialog.scroll).toBe(0);
});

test('FileBrowser shows folders, sizes and marks, and why the chosen file cannot be read', async () => {
  const entries = [
    { name: 'takes', isFolder: true },
    { name: 'a.mp4', bytes: 2_000_000 },
    { name: 'b.mp4', bytes: 10 },
  ];
  const dialog = {
    strategy: 'append',
    folder: '/footage',
    entries,
    filter: '',
    chosen: 2,
    marked: ['/footage/a.mp4'],
    preview: { path: '/footage/b.mp4', found: 'Not a media file.' },
  };
  const text = await textOf(<FileBrowser dialog={dialog} />);
  expect(text).toMatch(/Load at the end ─+ 1 marked .*\/footage\/.*takes\/.*1 a\.mp4 +2(\.0)? MB.*▸ b\.mp4/s);
  expect(text).toContain('Not a media file.');
});

test('Fields puts arrows around a chosen value that comes from a list', async () => {
  expect((await mount(<Fields form={{ fields, chosen: 1 }} width={40} room={5} />)).lines()).toEqual([
    '   File      out.mp4',
    ' ▸ Preset  ‹ as it is ›',
  ]);
});

test('FormDialog explains the chosen field', async () => {
  expect(await textOf(<FormDialog dialog={{ title: 'Format', fields, chosen: 0 }} />)).toMatch(
    /Format.*▸ File +out\.mp4.*Where the result goes\./s,
  );
});

test('RenderForm keeps its size while the forecast comes', async () => {
  const [waiting, failed] = await Promise.all(
    [undefined, 'The folder is missing.'].map((forecast) =>
      mount(<RenderForm dialog={{ fields, chosen: 0, forecast }} />),
    ),
  );
  expect(waiting.text()).toContain('Looking for what can be copied…');
  expect(failed.text()).toContain('The folder is missing.');
  expect(failed.lines()).toHaveLength(waiting.lines().length);
});

test('BatchList shows each job, or why it cannot be read', async () => {
  const entries = [
    { job: { enabled: false, source: '/p/a.cutty', output: '/p/a.mp4', options: {} } },
    { job: new Error('No such preset.') },
  ];
  expect(await textOf(<BatchList dialog={{ path: '/p/list', entries, chosen: 0 }} />)).toMatch(
    /Source +Output +Options.*▸ {2}1 off \/p\/a\.cutty +\/p\/a\.mp4.*2 {2}! {2}No such preset\./s,
  );
});

test('MenuDropdown hangs under its title, with the key of each entry', async () => {
  const lines = (await mountDialog(MenuDropdown, await editorAfter('menu Edit'), { height: 40 })).lines();
  expect(lines[0].indexOf('╭')).toBe(' File'.length);
  expect(lines[1]).toMatch(/│ {3}Undo +\S+ │$/);
});

test('PaletteDialog lists what matches, or says that nothing does', async () => {
  const searchFor = (text) => textOf(<PaletteDialog dialog={{ field: lineOf(text), chosen: 0 }} />);
  expect(await searchFor('undo')).toMatch(/› undo.*▸ Undo/is);
  expect(await searchFor('zzzzqq')).toContain('Nothing is called anything like that.');
});

test('RecordDialog shows the file, the source, the time and the packets lost', async () => {
  const editor = await editorAfter();
  const status = { isOpen: true, recorded: fromSeconds(3), dropped: 4, displayAspect: 16 / 9, peaks: [0, 0] };
  editor.update({
    tasks: { capture: { source: 'v4l2:/dev/video0', recording: { file: '/takes/one.mkv' }, status, polls: 0 } },
  });
  expect((await mount(<RecordDialog />, editor)).text()).toMatch(
    /Recording one\.mkv ─+ v4l2:\/dev\/video0.*● REC {2}0:03\.0 +4 packets lost/s,
  );
});

test('SceneGrid shows the page of the chosen scene, and tells the editor its columns', async () => {
  const editor = await editorAfter();
  const scenes = Array.from({ length: 9 }, (_, second) => ({
    start: fromSeconds(second),
    end: fromSeconds(second + 1),
  }));
  showDialog(editor, { kind: 'scenes', scenes, chosen: 7, columns: 1 });
  const grid = await mountDialog(SceneGrid, editor);
  expect(grid.text()).toMatch(/8 of 9.*00:00:06:00 +1\.0s +00:00:07:00 +1\.0s +00:00:08:00/s);
  expect(grid.boxes(({ picture }) => picture)).toHaveLength(3);
  expect(editor.state.view.dialog.columns).toBe(3);
});

test('the menu Curves also opens by its earlier name, Keys', async () => {
  const textOf = async (command) =>
    (await mountDialog(MenuDropdown, await editorAfter(command), { height: 40 })).text();
  expect(await textOf('menu Keys')).toBe(await textOf('menu Curves'));
  expect(await textOf('menu keys')).toMatch(/keyframe/i);
  expect(await textOf('menu Keys')).not.toBe(await textOf('menu Edit'));
});
