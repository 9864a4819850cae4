import { expect, test } from 'vitest';
import { columnsOf } from '../../src/terminal/cell-text.ts';
import { App } from '../../src/ui/App.tsx';
import { editorAfter, mount } from '../support/components.tsx';

test.each([
  [50, 16],
  [80, 24],
  [100, 40],
])('at %i×%i the panes fill the screen from the header to the hints', async (width, height) => {
  const editor = await editorAfter();
  const lines = (await mount(<App />, editor, { width, height })).lines();
  expect(lines).toHaveLength(height);
  expect(Math.max(...lines.map(({ length }) => length))).toBe(width);
  expect(lines[0]).toMatch(/^ cutty .*talk\.mp4/);
  expect(lines[1]).toMatch(/^╭─ Program ─.*╮$/);
  expect(lines.at(-1)).toContain('3 play');
  expect(editor.state.view.viewport.columns).toBe(width - 22);
});

test('a window that is too small says so', async () => {
  expect((await mount(<App />, undefined, { width: 49 })).text()).toBe('cutty needs a window of 50×16 or more.');
});

test('the player has only the monitor and the footer', async () => {
  const editor = await editorAfter();
  editor.update({ view: { isPlayer: true } });
  const shown = await mount(<App />, editor);
  expect(shown.lines()[0]).toMatch(/^╭─ talk\.mp4 ─/);
  expect(shown.text()).not.toContain('Video 1');
});

test.each(['映画の予告編です', 'cafe\u0301 cre\u0300me', '👩‍👩‍👧 🇩🇪 ❤️', 'ภาพยนตร์ที่ดี', 'नमस्ते दुनिया', 'a\u200bb\u00adc'])(
  'the name %j leaves every border and mark in its column',
  async (name) => {
    const commandsFor = (text) => [`label "${text}" --at 1`, `rename-track "${text}"`, 'label z --at 9', 'list labels'];
    const screenWith = async (text, inPoint) => {
      const shown = await mount(<App />, await editorAfter(...commandsFor(text), `in ${inPoint}`, 'out 8'));
      return shown
        .lines()
        .slice(1, -2)
        .map((line) => columnsOf(line).flatMap((cell, x) => ('│╮╯▏[]'.includes(cell || '?') ? [x] : [])));
    };
    // The in point falls on the left half of a wide character, and then on the right half.
    for (const inPoint of [1.6, 1.8])
      expect(await screenWith(name, inPoint)).toEqual(await screenWith('plain', inPoint));
  },
);
