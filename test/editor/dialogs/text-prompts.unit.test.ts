import fc from 'fast-check';
import { expect, test } from 'vitest';
import { insertAtEnd } from '../../../src/editing/insert-media.ts';
import { createEditor } from '../../../src/editor/create-editor.ts';
import { Keyboard } from '../../../src/editor/input/keyboard.ts';
import { openDocument } from '../../../src/editor/persistence/open-document.ts';
import { documentOf, EMPTY_PROJECT, NO_RESOLVED_MEDIA } from '../../../src/project/defaults.ts';
import { keyOfCharacter } from '../../../src/terminal/keys.ts';
import { imaginaryFootage } from '../../support/footage.ts';

const captionIn = ({ tracks }) => tracks[0].edits[0].caption.phrases[0].text;
const titleIn = ({ tracks }) => tracks[0].effects[0].texts.text;

/** Runs the lines, which leave a prompt open, and types into the prompt. */
async function afterTyping(lines, text) {
  const project = insertAtEnd(EMPTY_PROJECT, imaginaryFootage('a.mp4', 100, { num: 25, den: 1 }));
  const editor = createEditor({ session: { closeJournal() {}, openJournal() {} } });
  await openDocument(editor, { document: documentOf(project), resolvedMedia: NO_RESOLVED_MEDIA, warnings: [] });
  for (const line of lines) await editor.run(line);
  const keyboard = new Keyboard(editor);
  for (const character of `${text}\r`) await keyboard.press(keyOfCharacter(character, false));
  return editor.state.document.project;
}

const TEXTS = fc
  .string({ unit: fc.constantFrom(...' "\'\\#“”aé=', '--', '--at', 'a="'), minLength: 1 })
  .filter((text) => text === text.trim());

test.each([
  [['subtitle'], captionIn],
  [['prompt "label "'], ({ labels }) => labels[0].name],
  [['prompt "rename-track "'], ({ tracks }) => tracks[0].name],
  [['select all', 'prompt "make-clip "'], ({ excerpts }) => excerpts[0].name],
  [['attach title text=', 'use apply'], titleIn],
])('text typed after %j is kept as it was typed', (lines, read) =>
  fc.assert(
    fc.asyncProperty(TEXTS, async (text) => void expect(read(await afterTyping(lines, text))).toBe(text)),
    { numRuns: 30, examples: [['She said "hi"'], ["'Tis so"], ['--']] },
  ),
);

test('text of several lines survives being opened and confirmed, and a lone bar breaks a line', async () => {
  expect(captionIn(await afterTyping(['subtitle \'"A"\' | "\'b"', 'subtitle'], ' | a|c'))).toBe('"A"\n\'b\na|c');
  expect(titleIn(await afterTyping(['attach title text=\'"A"\' text= text=b', 'use apply'], ''))).toBe('"A"\n\nb');
});
