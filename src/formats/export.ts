// Exports a project in the format that the output's extension names.
import { basename, extname, join, parse, resolve } from 'node:path';
import { UsageError } from '../base/errors.ts';
import { Draft } from '../base/output-file.ts';
import { joinWords } from '../base/words.ts';
import { folderOfProject, printDocument } from '../project/stored.ts';
import type { Document, ResolvedMedia } from '../project/types.ts';
import { writeChapterCsv, writeChapterList, writeFfmetadata, writeOgmChapters } from './chapters.ts';
import { writeCinelerra } from './cinelerra/write.ts';
import { writeEdl } from './cmx3600/write.ts';
import type { ExportContext, Writer } from './exchange.ts';
import { Notes } from './notes.ts';
import { writeOtio } from './otio/write.ts';
import { mediaPathsOf } from './resolve-media.ts';
import { writeAss } from './subtitles/ass.ts';
import { writeSrt, writeVtt } from './subtitles/srt-vtt.ts';

const WRITERS: Readonly<Record<string, Writer>> = {
  '.cutty': (document, { file }) => printDocument(document, folderOfProject(file)),
  '.xml': writeCinelerra,
  '.otio': writeOtio,
  '.edl': writeEdl,
  '.srt': writeSrt,
  '.vtt': writeVtt,
  '.ass': writeAss,
  '.txt': writeChapterList,
  '.csv': writeChapterCsv,
  '.chapters': writeOgmChapters,
  '.ffmeta': writeFfmetadata,
};

export function writerFor(output: string): Writer {
  const writer = WRITERS[extname(output).toLowerCase()];
  if (writer) return writer;
  throw new UsageError(
    `The name ${output} does not say what to write; end it in ${joinWords(Object.keys(WRITERS))}. For media, use render.`,
  );
}

export interface ExportRules {
  readonly overwrite: boolean;
  /** Files, besides the media, that must not be overwritten. */
  readonly protectedFiles: readonly string[];
  readonly dropFrame: boolean;
}

/** Writes the output and its companion files, either all or none. Returns notes on what could not be exported. */
export function exportDocument(
  document: Document,
  resolvedMedia: ResolvedMedia,
  output: string,
  { overwrite, protectedFiles, dropFrame }: ExportRules,
): string[] {
  const [file, notes] = [resolve(output), new Notes()];
  if (dropFrame && writerFor(output) !== writeEdl) throw new UsageError('--drop-frame is for EDLs.');
  const companions = new Map<string, string>();
  const texts = new Map<string, string>();
  const writeCompanion: ExportContext['writeCompanion'] = (media, extension, print) => {
    const known = companions.get(media);
    if (known) return known;
    const path = join(folderOfProject(file), `${parse(file).name}-${companions.size + 1}${extension}`);
    companions.set(media, path);
    texts.set(path, print({ file: path, resolvedMedia, notes, dropFrame, writeCompanion }));
    notes.add('Written beside it', `${basename(path)} for ${basename(media)}`);
    return path;
  };
  texts.set(file, writerFor(output)(document, { file, resolvedMedia, notes, dropFrame, writeCompanion }));

  const drafts: Draft[] = [];
  try {
    for (const [path, text] of texts) {
      drafts.push(
        new Draft(path, { overwrite, inputs: [...protectedFiles, ...mediaPathsOf(document.project, resolvedMedia)] }),
      );
      drafts.at(-1)?.write(text);
    }
    for (const draft of drafts) draft.commit();
  } finally {
    for (const draft of drafts) draft.discard();
  }
  return notes.sentences();
}
