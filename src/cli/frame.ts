import { UsageError, UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import type { OutputRules } from '../base/output-file.ts';
import { writeThroughDraft } from '../base/output-file.ts';
import { capitalised, pluralise } from '../base/words.ts';
import { effectWarnings } from '../effects/settings.ts';
import { LocalEngine } from '../engine/local.ts';
import type { Engine, PictureForm } from '../engine/types.ts';
import { wholePicture } from '../engine/whole-picture.ts';
import { frameStartsOf } from '../formats/frame-times.ts';
import { openFiles } from '../formats/open.ts';
import { isProjectFile } from '../formats/project-files.ts';
import { mediaPathsOf } from '../formats/resolve-media.ts';
import { planOf } from '../plan/plan.ts';
import type { Plan } from '../plan/types.ts';
import { hasClips, timeScaleOf } from '../project/timeline.ts';
import type { Size } from '../project/types.ts';
import { displaySizeOf, imageEncodingFor } from '../render/output/images.ts';
import { cellSizeOf, chooseGraphics, colourDepthOf, type GraphicsChoice } from '../terminal/capabilities.ts';
import { inlinePicture, layOutPicture } from '../terminal/graphics.ts';
import { pictureAdvice } from '../terminal/multiplexer.ts';
import { askTerminal } from '../terminal/terminal.ts';
import { type Flicks, flicks, momentAt, SECOND } from '../time/flicks.ts';
import { hasFrameNumber, parseTime, type TimeScale } from '../time/parse.ts';
import { printClock } from '../time/print.ts';
import { floorTo, startOfUnit } from '../time/rate.ts';
import { type Status, withStatus } from './console.ts';

interface FrameOptions {
  readonly at: string;
  readonly output?: string;
  readonly overwrite?: boolean;
  readonly graphics: GraphicsChoice;
}

type Draw = (size: Size, form: PictureForm) => Promise<Uint8Array>;

/**
 * The time and span of the frame to fetch. For media the time is used as typed, since at a variable rate its frames
 * need not lie on a grid.
 */
function momentOf(text: string, scale: TimeScale, isMedia: boolean, name: string): { time: Flicks; span: Flicks } {
  const { frameRate, duration, frameStarts } = scale;
  const frame = parseTime(text, scale);
  const span = isMedia ? flicks(1) : startOfUnit(1, frameRate);
  if (text.toLowerCase() === 'end')
    return { time: isMedia ? flicks(duration - 1) : floorTo(flicks(duration - span / 2), frameRate), span };
  if (frame >= duration) {
    const length = frameStarts ? `has ${pluralise(frameStarts.length, 'frame')}` : `is ${printClock(duration)} long`;
    throw new UsageError(`There is no frame at ${text}: ${name} ${length}.`);
  }
  if (!isMedia || frameStarts) return { time: frame, span };
  // A frame's start, rounded to milliseconds, still names the frame.
  return { time: flicks(parseTime(text, { ...scale, grid: undefined }) + SECOND / 2000), span };
}

async function drawInline(engine: Engine, draw: Draw, size: Size, choice: GraphicsChoice): Promise<void> {
  // Avoid kitty's shared memory, since cutty may exit before it is read, and tmux's passthrough, since tmux would
  // scroll without the picture.
  const known = { ...(await askTerminal('nearest')).capabilities, kittyMemory: false };
  const graphics = chooseGraphics(choice, known, process.env);
  if (graphics === 'none')
    throw new UsageError('Pictures are off here; give -o IMAGE, or choose a protocol with --graphics.');
  const [columns, rows] = [process.stdout.columns || 80, process.stdout.rows || 24];
  const pixels = await engine.run('terminalPixels', null);
  const cell = cellSizeOf(known, { width: columns, height: rows, pixels }, graphics);
  const width = graphics === 'blocks' ? columns : Math.min(columns, Math.ceil(size.width / cell.width));
  const area = { x: 0, y: 0, width, height: Math.max(1, rows - 2) };
  let placement = layOutPicture(graphics, size.width / size.height, area, cell, known);
  let bytes = await draw(placement.pixels, placement.form);
  while (graphics !== 'blocks' && bytes.length > placement.maxTileBytes && placement.box.width > 1) {
    const narrower = Math.floor(0.95 * placement.box.width * Math.sqrt(placement.maxTileBytes / bytes.length));
    placement = layOutPicture(
      graphics,
      size.width / size.height,
      { ...area, width: Math.max(1, narrower) },
      cell,
      known,
    );
    bytes = await draw(placement.pixels, placement.form);
  }
  process.stdout.write(inlinePicture(placement, bytes, colourDepthOf(known, { ...process.env, NO_COLOR: '' })));
  if (choice === 'auto' && known.sixelUnconfirmed)
    process.stderr.write(`${capitalised(pictureAdvice('tmux', undefined, known))}.\n`);
}

/** Writes one frame to `output`, or draws it in the terminal if there is no output. */
export async function outputFrame(
  engine: Engine,
  plan: Plan,
  moment: { time: Flicks; span: Flicks },
  {
    output,
    graphics,
    ...rules
  }: OutputRules & { readonly output: string | undefined; readonly graphics: GraphicsChoice },
  status: Status,
): Promise<void> {
  const draw: Draw = (size, form) =>
    wholePicture(engine, { plan, ...moment, ...size, form, direction: 0, quality: 'best' }, status.watch('Indexing'));
  const size = displaySizeOf(plan.format);
  status.clear();
  if (output === undefined) return drawInline(engine, draw, size, graphics);
  let encoding = imageEncodingFor(output);
  if (await engine.run('showsTransparency', { plan, range: momentAt(moment.time) })) {
    if (['png', 'tiff'].includes(encoding.codec)) encoding = { ...encoding, format: 'rgba' };
    else status.warn(['Transparency is flattened onto black; PNG and TIFF keep it.']);
  }
  await writeThroughDraft(output, rules, async (draft) => draft.write(await draw(size, { kind: 'image', encoding })));
}

export function frame(file: string, { at, output, overwrite = false, graphics }: FrameOptions): Promise<void> {
  if (output !== undefined) imageEncodingFor(output);
  if (output === '-' && process.stdout.isTTY)
    throw new UsageError('Standard output is a terminal; leave -o out to draw the frame here.');
  return withStatus(async (status) => {
    const engine = new LocalEngine();
    const opened = await openFiles(engine, [file], { ...status.watch('Indexing'), withSound: false });
    const { project } = opened.document;
    if (!hasClips(project, 'video')) throw new UserError(`${shortPath(file)} has no picture.`);
    const isMedia = !isProjectFile(file);
    const frameStarts =
      isMedia && hasFrameNumber(at) ? await frameStartsOf(engine, project, status.watch('Indexing')) : undefined;
    const moment = momentOf(at, { ...timeScaleOf(project), frameStarts }, isMedia, shortPath(file));
    const plan = planOf(project, { kind: 'video', resolvedMedia: opened.resolvedMedia, range: momentAt(moment.time) });
    if (plan.missing[0]) throw new UserError(plan.missing[0]);
    status.warn(
      isProjectFile(file)
        ? [...(opened.notes ?? []), ...effectWarnings(project, opened.resolvedMedia)]
        : opened.warnings,
    );
    await outputFrame(
      engine,
      plan,
      moment,
      { output, overwrite, graphics, inputs: [file, ...mediaPathsOf(project, opened.resolvedMedia)] },
      status,
    );
    status.warn(await engine.run('damage', null));
  });
}
