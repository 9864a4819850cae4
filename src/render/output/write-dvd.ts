// Makes a DVD image or a VIDEO_TS folder from the rendered stream, with dvdauthor.

import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, join, parse, resolve } from 'node:path';
import { atExit, cancelAtExit } from '../../base/at-exit.ts';
import { draftPathFor } from '../../base/draft-names.ts';
import { withSystemErrors } from '../../base/errors.ts';
import { shortPath } from '../../base/folders.ts';
import type { OutputRules } from '../../base/output-file.ts';
import { syncFolder } from '../../base/output-file.ts';
import { runOptional } from '../../base/programs.ts';
import type { Destination } from '../../engine/types.ts';
import { discFilesBeside } from '../../formats/disc.ts';
import { flicks, later, ZERO } from '../../time/flicks.ts';
import { printClock } from '../../time/print.ts';
import { ceilTo, startOfUnit, valueOfRatio } from '../../time/rate.ts';
import type { RenderRequest } from '../render-request.ts';
import { checkDvd, discChapters } from './disc.ts';
import type { WrittenOutput } from './outputs.ts';
import { destinationFor, frameSpanOf } from './outputs.ts';

function dvdauthorXml(request: RenderRequest): string {
  const { rate } = frameSpanOf(request);
  // dvdauthor starts a chapter at the first unit at or after its time, so each time is half a frame early.
  const chapters = discChapters(request).map((time) =>
    printClock(later(ZERO, flicks(ceilTo(time, rate) - startOfUnit(1, rate) / 2))),
  );
  const system = valueOfRatio(rate) === 25 ? 'pal' : 'ntsc';
  const wide = valueOfRatio(request.preset.shape?.aspect ?? { num: 16, den: 9 }) > 1.55;
  const title = `<video format="${system}" ${wide ? 'aspect="16:9" widescreen="nopanscan"' : 'aspect="4:3"'}/><pgc><vob file="title.vob" chapters="${chapters}"/></pgc>`;
  return `<dvdauthor dest="disc" format="${system}"><vmgm><fpc>jump title 1;</fpc></vmgm><titleset><titles>${title}</titles></titleset></dvdauthor>`;
}

/** Authors a DVD. `write` renders the stream, and `check` reads the disc back before it replaces the output. */
export async function writeDvd<T>(
  request: RenderRequest,
  rules: OutputRules,
  write: (destination: Destination) => Promise<T>,
  check: (disc: string) => Promise<void>,
  signal: AbortSignal | undefined,
): Promise<T & WrittenOutput> {
  checkDvd(request, rules);
  const [output, name, isImage] = [resolve(request.output), shortPath(request.output), /\.iso$/i.test(request.output)];
  const attempt = <R>(calls: () => R): R => withSystemErrors(`Cannot write ${name}`, calls);
  const madeFirst = attempt(() => mkdirSync(dirname(output), { recursive: true }));
  const cwd = draftPathFor(output);
  const discard = (): void =>
    rmSync(madeFirst && !existsSync(output) ? madeFirst : cwd, { recursive: true, force: true });
  attempt(() => mkdirSync(cwd));
  atExit(discard);
  try {
    const result = await write(destinationFor({ path: join(cwd, 'title.vob'), name }, request.preset));
    attempt(() => writeFileSync(join(cwd, 'disc.xml'), dvdauthorXml(request)));
    await runOptional('dvdauthor', ['-x', 'disc.xml'], { cwd, signal });
    rmSync(join(cwd, 'title.vob'));
    if (isImage)
      await runOptional(
        'genisoimage',
        [
          '-quiet',
          '-dvd-video',
          '-V',
          parse(output)
            .name.toUpperCase()
            .replace(/[^A-Z\d]/g, '_')
            .slice(0, 32),
          '-o',
          'disc.iso',
          'disc',
        ],
        { cwd, signal },
      );
    const made = join(cwd, isImage ? 'disc.iso' : 'disc/VIDEO_TS');
    await check(made);
    let bytes = 0;
    for (const path of isImage ? [made] : discFilesBeside(join(made, 'VIDEO_TS.IFO'))) {
      const file = await open(path);
      bytes += (await file.stat()).size;
      await file.sync().finally(() => file.close());
    }
    checkDvd(request, rules);
    attempt(() => {
      if (!isImage && existsSync(output)) renameSync(output, join(cwd, 'replaced'));
      renameSync(made, output);
    });
    syncFolder(dirname(output));
    return { ...result, name, bytes };
  } finally {
    cancelAtExit(discard);
    discard();
  }
}
