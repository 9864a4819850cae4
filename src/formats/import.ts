// Reads another editor's file, and joins it to the media that can be found.

import { existsSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { Cancelled, UsageError, UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { checkReadable, readText } from '../base/input-file.ts';
import { fileOf, splitName } from '../base/media-name.ts';
import { tooLarge } from '../base/text-limits.ts';
import { conform } from '../editing/conform.ts';
import { everyClip } from '../editing/every-clip.ts';
import type { Engine, TaskOptions } from '../engine/types.ts';
import { formatLike } from '../project/defaults.ts';
import { hasTooManyEdits, limitOnEdits, MAX_TRACKS } from '../project/limits.ts';
import { parseDocument } from '../project/schema.ts';
import { folderOfProject, printDocument } from '../project/stored.ts';
import { durationOf, streamOf } from '../project/timeline.ts';
import type { Document, Media, Project } from '../project/types.ts';
import type { Rate } from '../time/rate.ts';
import { assumedMedia } from './assumed.ts';
import { isImageList } from './cinelerra/image-list-heading.ts';
import type { OpenOptions, Reader } from './exchange.ts';
import { footageOf, probe } from './media.ts';
import { MediaFinder } from './media-finder.ts';
import { Notes } from './notes.ts';
import { readerOf } from './project-files.ts';
import { framesOfSequence, isSequence } from './sequence.ts';
import { importLimitsFor } from './text-limits.ts';

export interface Imported {
  readonly document: Document;
  /** What was assumed, or could not be carried over. */
  readonly notes: readonly string[];
}

/** Opens an image list as media. A list of one whole sequence opens as that sequence, which keeps its transparency. */
async function mediaOfList(path: string, engine: Engine, watch: TaskOptions): Promise<Media> {
  const { project } = (await importProject(path, engine, watch, false)).document;
  const [only, other] = everyClip(project);
  if (only && !other && only.sourceStart === 0 && only.length === only.media.duration) return only.media;
  return assumedMedia({ kind: 'project', path, duration: durationOf(project), video: 1, audio: 0 }, project.format);
}

/** Takes the picture size and the sample rate from the first footage, if the imported file did not state them. */
function withFormatOfFootage(project: Project): Project {
  const streams = everyClip(project).flatMap((clip) => (clip.media.assumed ? [] : (streamOf(clip) ?? [])));
  const pictures = streams.filter((stream) => stream.kind === 'video');
  const picture = pictures.find(({ still }) => !still) ?? pictures[0];
  const { format, settings } = project;
  const like = formatLike(
    picture,
    formatLike(
      streams.find(({ kind }) => kind === 'audio'),
      format,
    ),
  );
  const own = settings.formatChosen ? { ...format, colour: like.colour } : { ...like, frameRate: format.frameRate };
  return {
    ...project,
    format: own,
    settings: { ...settings, formatChosen: settings.formatChosen || project.media.length > 0 },
  };
}

/**
 * Imports another editor's file. Without an engine, no media is opened. `named` is given if the user named the file.
 */
export async function importProject(
  path: string,
  engine: Engine | undefined,
  named?: OpenOptions,
  takesLists = true,
): Promise<Imported> {
  const watch = named ?? {};
  const { file, reading } = splitName(path);
  const [name, notes] = [shortPath(file), new Notes()];
  const stray = Object.keys(reading).find(
    (key) => key !== { '.edl': 'rate', '.xml': 'nested' }[extname(file).toLowerCase()],
  );
  if (stray) throw new UsageError(`${name} takes no ${stray}.`);
  checkReadable(file);
  const text = readText(file, importLimitsFor(file), (guess) => notes.add(guess));

  const probed = new Map<string, Promise<Media | undefined>>();
  const probeMedia = async (media: string, rate?: Rate): Promise<Media | undefined> => {
    if (!engine || !(isSequence(media) ? framesOfSequence(media).length > 0 : existsSync(fileOf(media))))
      return undefined;
    try {
      if (takesLists && isImageList(media)) return await mediaOfList(media, engine, watch);
      return footageOf(media, await probe(engine, media, { ...watch, withSound: false }), { rate }).source;
    } catch (error) {
      if (error instanceof Cancelled || !(error instanceof UserError)) throw error;
      notes.add(error.message);
      return undefined;
    }
  };
  const probeOnce = (media: string, rate?: Rate): Promise<Media | undefined> =>
    probed.get(media) ?? (probed.set(media, probeMedia(media, rate)).get(media) as Promise<Media | undefined>);

  const read = await (readerOf(file) as () => Promise<Reader>)();
  const finder = new MediaFinder(folderOfProject(file), notes);
  const { project: stated, cursor } = await read(text, {
    file: resolve(file),
    name,
    reading,
    notes,
    finder,
    probe: probeOnce,
    isNamed: named !== undefined,
    maySpeak: named?.maySpeak ?? false,
    watch,
  });
  if (hasTooManyEdits(stated)) throw tooLarge(name, limitOnEdits());
  if (stated.tracks.length > MAX_TRACKS) throw tooLarge(name, `a project holds at most ${MAX_TRACKS} tracks`);
  const found = new Map<string, Media>();
  for (const { kind, path: each, streams } of stated.media) {
    const media =
      kind === 'project'
        ? undefined
        : await probeOnce(each, streams.find((stream) => stream.kind === 'video')?.frameRate);
    if (media) found.set(each, media);
  }
  const { project, warnings } = conform(stated, found);
  for (const [topic, item] of warnings) notes.add(topic, item);

  // Print and parse the project, to make sure that whatever a reader accepted will open again once it is saved.
  const document = parseDocument(
    printDocument({ project: withFormatOfFootage(project), cursor }, '/'),
    name,
    (stored) => resolve('/', stored),
  );
  return { document, notes: notes.sentences() };
}
