// Which files `cutty edit` writes, and which it leaves alone.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { cutty, freshFolder, succeed } from '../support/files.ts';

let cwd;
beforeEach(() => {
  cwd = freshFolder();
  succeed(['edit', 'a.cutty', '-c', 'format --size 100x100'], { cwd });
});

const edit = (project, ...lines) => cutty(['edit', project, '-c', ...lines], { cwd });
const widthOf = (name) => JSON.parse(readFileSync(join(cwd, name))).format.width;

test('after a save under a new name, later changes go there too and the old file is left alone', () => {
  const old = readFileSync(join(cwd, 'a.cutty'));
  expect(edit('a.cutty', 'format --size 90x160', 'save b.cutty').status).toBe(0);
  expect(edit('a.cutty', 'save c.cutty', 'format --size 80x80').err).toMatch(/80×80.*\nSaved c.cutty\n$/);
  expect([widthOf('b.cutty'), widthOf('c.cutty')]).toEqual([90, 80]);
  expect(readFileSync(join(cwd, 'a.cutty'))).toEqual(old);
  edit('absent.cutty', 'save d.cutty');
  expect(existsSync(join(cwd, 'absent.cutty'))).toBe(false);
});

test('a project that a script opens never replaces the named one unasked, but can start a new one', () => {
  edit('b.cutty', 'format --size 200x200');
  expect(edit('a.cutty', 'open b.cutty').status).toBe(0);
  const unclear = edit('a.cutty', 'open b.cutty', 'format --size 300x300');
  expect([unclear.status, unclear.err]).toEqual([1, expect.stringContaining('nothing was saved')]);
  edit('new.cutty', 'open b.cutty', 'format --size 400x400');
  expect(['a.cutty', 'b.cutty', 'new.cutty'].map(widthOf)).toEqual([100, 200, 400]);
  edit('a.cutty', 'open b.cutty', 'format --size 500x500', 'save');
  expect(['a.cutty', 'b.cutty'].map(widthOf)).toEqual([100, 500]);
});
