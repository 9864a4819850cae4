import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fresh, range } from '../../support/files.ts';
import { concatenated, H264, makeClip, numbersOf } from '../../support/numbered.ts';
import { eventually, finish, startProgram } from '../../support/processes.ts';

const part = (video, first) => makeClip('part.ts', { video, first, frames: 40, audio: false });

/** The reader opens the pipe again and again, so it would take a second attempt too. */
async function trimIntoPipe(source, name) {
  const [pipe, received] = [fresh(name), fresh(name)];
  spawnSync('mkfifo', [pipe]);
  const copier = `for (;;) { fs.appendFileSync(process.argv[2], fs.readFileSync(process.argv[1])); fs.writeSync(1, '.'); }`;
  const reader = startProgram(process.execPath, ['-e', copier, pipe, received]);
  const result = await finish(['trim', source, '-o', pipe]);
  await eventually(() => reader.out !== '');
  return { ...result, received };
}

test('a copy that fails midway is not started again', async () => {
  // At the join two frames get one time, which no depth of reordering can mend.
  const source = concatenated('a.mp4', part(`${H264} -x264-params b-adapt=0`, 0), part(`${H264} -bf 0`, 40));
  const { status, err, received } = await trimIntoPipe(source, 'pipe.h264');
  expect([status, err]).toEqual([1, expect.stringContaining('use --mode encode')]);
  expect(numbersOf(received).filter((number) => number === 0)).toHaveLength(1);
});

test('parameter sets that change midway need no second attempt', async () => {
  const source = concatenated('a.ts', part(`${H264} -profile:v baseline`, 0), part(`${H264} -bf 0`, 40));
  const { status, received } = await trimIntoPipe(source, 'pipe.mp4');
  expect(status).toBe(0);
  expect(readFileSync(received, 'latin1').match(/ftyp/g)).toHaveLength(1);
  expect(numbersOf(received)).toEqual(range(0, 80));
});
