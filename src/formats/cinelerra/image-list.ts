// Reads and writes Cinelerra's image lists: a frame rate, a size, and then an image for each frame.

import { existsSync, readdirSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { UserError, withSystemErrors } from '../../base/errors.ts';
import { shortPath } from '../../base/folders.ts';
import { tooLarge } from '../../base/text-limits.ts';
import { DEFAULT_FORMAT, documentOf } from '../../project/defaults.ts';
import { limitOnEdits, MAX_EDITS, MAX_PICTURE_SIDE } from '../../project/limits.ts';
import type { VideoStream } from '../../project/types.ts';
import { coincide, lengthOf, plus, ZERO } from '../../time/flicks.ts';
import type { Rate } from '../../time/rate.ts';
import { rateNear, startOfUnit, valueOfRatio } from '../../time/rate.ts';
import type { TrackEvent } from '../events.ts';
import { projectOfEvents } from '../events.ts';
import type { ImportContext, Reader } from '../exchange.ts';
import { errorAtLine, quoted } from '../exchange.ts';
import { framesOfSequence, sequencesIn } from '../sequence.ts';
import { IMAGE_LIST_HEADING } from './image-list-heading.ts';

/** For each image in the folder that belongs to a sequence with no holes, that sequence and the image's place in it. */
function placesIn(folder: string): Map<string, { path: string; number: number }> {
  const places = new Map<string, { path: string; number: number }>();
  for (const [name, frames] of existsSync(`${folder}/`)
    ? sequencesIn(withSystemErrors(`Cannot list ${shortPath(folder)}`, () => readdirSync(folder)))
    : []) {
    const numbers = [frames[0], frames.at(-1)].map((frame) =>
      Number.parseInt(frame?.slice(name.lastIndexOf('%')) ?? '', 10),
    );
    if ((numbers[1] ?? 0) - (numbers[0] ?? 0) !== frames.length - 1) continue;
    for (const [number, frame] of frames.entries())
      places.set(join(folder, frame), { path: join(folder, name), number });
  }
  return places;
}

/** Images that follow one another in a sequence are one clip of it, which plays faster than stills. */
function eventsOf(names: readonly string[], frameRate: Rate, context: ImportContext): TrackEvent[] {
  const placesByFolder = new Map<string, ReturnType<typeof placesIn>>();
  const events: TrackEvent[] = [];
  for (const [index, name] of names.entries()) {
    if (events.length > MAX_EDITS) throw tooLarge(context.name, limitOnEdits());
    const image = context.finder.find(name);
    const places = placesByFolder.get(dirname(image)) ?? placesIn(dirname(image));
    placesByFolder.set(dirname(image), places);
    const { path, number } = places.get(image) ?? { path: image, number: 0 };
    const [start = ZERO, end = ZERO, sourceStart = ZERO] = [index, index + 1, number].map((frame) =>
      startOfUnit(frame, frameRate),
    );
    const last = events.at(-1);
    const isContinuous =
      last &&
      typeof last.source !== 'string' &&
      last.source.path === path &&
      (path === image || coincide(plus(last.sourceStart, lengthOf(last)), sourceStart));
    if (isContinuous) events[events.length - 1] = { ...last, end };
    else events.push({ start, end, sourceStart, speed: 1, source: { path, picture: { frameRate } } });
  }
  return events;
}

export const readImageList: Reader = (text, context) => {
  const lines = text
    .split('\n')
    .map((line, index) => ({ number: index + 1, text: line.trimEnd() }))
    .filter((line) => /^[^#\s]/.test(line.text) && !IMAGE_LIST_HEADING.test(line.text));
  const [rate = 1, width = 1, height = 1] = (['frame rate', 'width', 'height'] as const).map((what, index) => {
    const line = lines[index];
    if (!line) throw new UserError(`${context.name} is incomplete: it has no ${what}.`);
    const value = Number(line.text.replace(',', '.'));
    if (
      !(index === 0
        ? value >= 0.01 && value <= 1000
        : Number.isInteger(value) && value >= 1 && value <= MAX_PICTURE_SIDE)
    )
      throw errorAtLine(context, line.number, `${quoted(line.text)} is not a ${what}`);
    return value;
  });
  if (lines.length === 3) throw new UserError(`${context.name} lists no images.`);
  const format = { ...DEFAULT_FORMAT, width, height, frameRate: rateNear(rate) };
  const events = eventsOf(
    lines.slice(3).map((line) => line.text),
    format.frameRate,
    context,
  );
  const project = projectOfEvents([{ kind: 'video', name: 'Video 1', events }], format, ZERO);
  return documentOf({ ...project, settings: { ...project.settings, formatChosen: true } });
};

/** Cinelerra's name for the format of a sequence's images. */
export function listTypeOf(sequence: string): string {
  return extname(sequence).slice(1).toUpperCase().replace('JPG', 'JPEG').replace(/TIF$/, 'TIFF');
}

export function printImageList(sequence: string, { frameRate, width, height }: VideoStream): string {
  return [
    `${listTypeOf(sequence)}LIST`,
    valueOfRatio(frameRate),
    width,
    height,
    ...framesOfSequence(sequence).map((name) => join(dirname(sequence), name)),
    '',
  ].join('\n');
}
