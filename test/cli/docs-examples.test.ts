// Runs the manual's examples as a reader would type them, each page in a folder of its own.
import { execFileSync, spawnSync } from 'node:child_process';
import { linkSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { splitComment, splitWords } from '../../src/base/command-line.ts';
import { declareProgram } from '../../src/cli/program.ts';
import { freshFolder, PROGRAM, ROOT, succeed } from '../support/files.ts';
import { manualPages } from '../support/manual.ts';

/** These need a terminal, a device, a farm or a disc tool, or never end. Only their flags are checked. */
const NOT_RUN = /^cutty (play|record|remote|watch|worker|completion)\b|--farm|\.iso|bluray/;

let footage;
beforeAll(() => {
  footage = freshFolder();
  // Two black, silent pauses make an advertising break.
  const inPause = 'between(t,20,21)+between(t,35,36)';
  const sources = [
    `testsrc2=s=96x54:r=25:d=50,drawbox=c=black:t=fill:enable='${inPause}'`,
    `sine=d=50,volume=0:enable='${inPause}'`,
  ];
  const ffmpeg = (...args) => execFileSync('ffmpeg', ['-v', 'error', ...args], { cwd: footage });
  ffmpeg(...sources.flatMap((source) => ['-f', 'lavfi', '-i', source]), '-g', '25', '-preset', 'ultrafast', 'talk.mp4');
  for (const name of ['show.ts', 'gig.mkv']) ffmpeg('-i', 'talk.mp4', '-c', 'copy', name);
  for (const name of ['a.mp4', 'b.mp4', 'guest.mp4']) ffmpeg('-i', 'talk.mp4', '-t', '8', '-c', 'copy', name);
  writeFileSync(join(footage, 'songs.csv'), 'start,end,name\n0,10,One\n12,20,Two\n');
});

function blocksOf(page, language) {
  return [...readFileSync(join(ROOT, page), 'utf8').matchAll(/^```(\w*)\n(.*?)^```/gms)].flatMap(([, name, text]) =>
    name === language ? [text] : [],
  );
}

function shellLinesOf(page) {
  return blocksOf(page, 'sh').flatMap((block) => block.split('\n').filter((line) => line.startsWith('cutty ')));
}

function checkFlags(line) {
  const program = declareProgram();
  for (const command of [program, ...program.commands]) command.action(() => {});
  const words = splitWords(splitComment(line.split(/ [|>] /)[0]).command).map(({ text }) => text);
  expect(() => program.parse(words.slice(1), { from: 'user' }), line).not.toThrow();
}

test.each(manualPages().filter((page) => shellLinesOf(page).length + blocksOf(page, 'cutty').length > 0))(
  'the examples of %s work',
  (page) => {
    const cwd = freshFolder();
    for (const name of readdirSync(footage)) linkSync(join(footage, name), join(cwd, name));
    const lines = shellLinesOf(page);
    if (lines.find((line) => line.includes('talk.cutty'))?.startsWith('cutty edit') === false)
      succeed(['edit', 'talk.cutty', '-c', 'load talk.mp4'], { cwd });
    for (const line of lines) {
      checkFlags(line);
      if (NOT_RUN.test(line)) continue;
      const script = `set -o pipefail; cutty() { "$NODE" "$PROGRAM" "$@"; }; ${line}`;
      const { status, stderr } = spawnSync('bash', ['-c', script], {
        cwd,
        env: { ...process.env, NODE: process.execPath, PROGRAM },
      });
      expect(status, `${line}\n${stderr}`).toBe(0);
    }
    for (const [index, input] of blocksOf(page, 'cutty').entries())
      succeed(['edit', `example-${index}.cutty`, '--script', '-'], { cwd, input });
  },
);
