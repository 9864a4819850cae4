import fc from 'fast-check';
import { expect, test } from 'vitest';
import { insertOnNewTracks } from '../../src/editing/insert-media.ts';
import { Editor } from '../../src/editor/editor.ts';
import { execute } from '../../src/editor/table.ts';
import { documentOf, EMPTY_PROJECT } from '../../src/project/defaults.ts';
import { parseDocument } from '../../src/project/schema.ts';
import { printDocument } from '../../src/project/stored.ts';
import { roundTo, unitAt } from '../../src/time/rate.ts';
import { range } from '../support/files.ts';
import { imaginaryFootage } from '../support/footage.ts';

const rates = fc.constantFrom({ num: 25, den: 1 }, { num: 30_000, den: 1001 }, { num: 1_000_000, den: 66_667 });
const steps = fc.array(fc.tuple(fc.constantFrom('cut', 'copy', 'paste', 'clear', 'split'), fc.nat(999), fc.nat(999)));

function framesOf({ edits }, rate) {
  const count = (time) => unitAt(roundTo(time, rate), rate);
  return edits.flatMap(({ sourceStart, length }) => range(count(sourceStart), count(sourceStart) + count(length)));
}

test('commands do what they would to a list of frames; undo returns, and saving loses nothing', async () => {
  await fc.assert(
    fc.asyncProperty(rates, steps, async (rate, commands) => {
      const first = insertOnNewTracks(EMPTY_PROJECT, imaginaryFootage('a.mp4', 60, rate));
      const editor = new Editor({ execute });
      editor.adopt({ document: documentOf(first), warnings: [] });
      const frames = range(0, 60);
      let clipboard;
      for (const [verb, a, b] of commands) {
        const [from, to] = [a, b].map((each) => each % (frames.length + 1)).sort((x, y) => x - y);
        const takesRange = verb !== 'paste' && verb !== 'split';
        if (takesRange ? from === to : verb === 'paste' && !clipboard) continue;
        await editor.run(`${verb} ${from}f${takesRange ? `-${to}f` : ''}`);
        if (verb === 'cut' || verb === 'copy') clipboard = frames.slice(from, to);
        if (verb === 'cut' || verb === 'clear') frames.splice(from, to - from);
        if (verb === 'paste') frames.splice(from, 0, ...clipboard);
        for (const track of editor.state.project.tracks) expect(framesOf(track, rate)).toEqual(frames);
      }
      const { project, cursor } = editor.state;
      expect(parseDocument(printDocument(editor.state, '/projects'), 'a.cutty', '/projects')).toEqual({
        project,
        cursor,
      });
      while (editor.state.past.length > 0) await editor.run('undo');
      expect(editor.state.project).toBe(first);
    }),
  );
});
