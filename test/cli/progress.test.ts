import { expect, test } from 'vitest';
import { cutty, fresh } from '../support/files.ts';
import { makeClip, numbersOf } from '../support/numbered.ts';

const linesOf = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

test.each([
  ['trim', '--keep', '10f-20f'],
  ['render', '--range', '10f-20f'],
])('%s --progress json writes nothing but JSON to standard error, for success and failure', (command, ...range) => {
  const output = fresh('out.mp4');
  const args = [command, makeClip('numbered.mp4'), ...range, '-o', output, '--progress', 'json'];
  const progress = linesOf(cutty(args).err).filter(({ type }) => type === 'progress');
  expect(numbersOf(output)).toEqual([10, 11, 12, 13, 14, 15, 16, 17, 18, 19]);
  expect(progress.length).toBeGreaterThan(1);
  expect(progress.every(({ fraction }) => fraction >= 0 && fraction <= 1)).toBe(true);
  expect(progress.at(-1)).toEqual({ type: 'progress', stage: 'Done', fraction: 1 });

  const again = cutty(args);
  expect(again.status).toBe(1);
  expect(linesOf(again.err).at(-1)).toMatchObject({ type: 'error', code: 'output-exists' });
  expect(again.err).not.toContain('Done');
});
