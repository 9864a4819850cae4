// Mounts one component over a real editor that has no engine, and reads back the text that Ink draws.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { Box } from 'ink';
import { render } from 'ink-testing-library';
import { onTestFinished } from 'vitest';
import { insertOnNewTracks } from '../../src/editing/insert-media.ts';
import { createEditor } from '../../src/editor/create-editor.ts';
import { shippedKeymap } from '../../src/editor/input/keymap.ts';
import { openDocument } from '../../src/editor/persistence/open-document.ts';
import { documentOf, EMPTY_PROJECT, NO_RESOLVED_MEDIA } from '../../src/project/defaults.ts';
import { UiProvider } from '../../src/ui/context.tsx';
import { Regions } from '../../src/ui/screen/regions.ts';
import { ViewStore } from '../../src/ui/screen/view-store.ts';
import { imaginaryFootage } from './footage.ts';

const SESSION = { closeJournal() {}, openJournal: async () => false };

/** An editor with ten seconds of `talk.mp4` at 25 frames a second, after the commands have run. */
export async function editorAfter(...commands) {
  const editor = createEditor({ session: SESSION });
  const project = insertOnNewTracks(EMPTY_PROJECT, imaginaryFootage('talk.mp4', 250, { num: 25, den: 1 }));
  await openDocument(editor, { document: documentOf(project), resolvedMedia: NO_RESOLVED_MEDIA, warnings: [] });
  editor.update({ view: { keymap: shippedKeymap(editor.state.view.preferences.keymap) } });
  for (const command of commands) await editor.run(command);
  return editor;
}

/** ink-testing-library draws at most 100 columns. */
export async function mount(
  element,
  editor = undefined,
  { width = 80, height = 24, graphics = 'blocks', pictureErrors = new Map() } = {},
) {
  const shown = editor ?? (await editorAfter());
  const [store, regions] = [new ViewStore({ state: shown.state, pictureErrors }), new Regions()];
  const { lastFrame, unmount } = render(
    <UiProvider {...{ editor: shown, store, regions, width, height, graphics }}>
      <Box width={width} height={height} flexDirection="column">
        {element}
      </Box>
    </UiProvider>,
  );
  onTestFinished(unmount);
  // A pane reports its size to the editor, and is then drawn again.
  const settle = async () => {
    for (let pass = 0; pass < 3; pass++) {
      store.publish({ state: shown.state, pictureErrors });
      await nextTurn();
    }
  };
  await settle();
  const lines = () =>
    stripVTControlCharacters(lastFrame())
      .trimEnd()
      .split('\n')
      .map((line) => line.trimEnd());
  return {
    lines,
    text: () => lines().join('\n'),
    /** The measured boxes of the regions that pass the test. */
    boxes: (test) => regions.measure(height, test).map(({ box }) => box),
    async run(command) {
      await shown.run(command);
      await settle();
    },
  };
}

/** Mounts a dialog's component with the dialog that the editor has open. */
export function mountDialog(Dialog, editor, options = {}) {
  return mount(<Dialog dialog={editor.state.view.dialog} />, editor, options);
}
