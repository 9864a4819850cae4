// Turns a dialogue script into a project in which each speaker is seen, heard and subtitled.

import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { extname, join } from 'node:path';
import { atLine, UserError } from '../../base/errors.ts';
import { ensureUserFolder, userFolder } from '../../base/folders.ts';
import { writeThroughDraft } from '../../base/output-file.ts';
import { OPTIONAL_PROGRAMS, pathOfProgram, requireProgram, runOptional } from '../../base/programs.ts';
import { withMediaOf } from '../../editing/cut-paste.ts';
import { overwriteEdits } from '../../editing/edits.ts';
import { endlessEffect } from '../../plan/tiles.ts';
import { captionClip } from '../../project/captions.ts';
import { DEFAULT_FORMAT, documentOf, EMPTY_PROJECT, emptyTrack, NO_MEDIA } from '../../project/defaults.ts';
import { hasContent } from '../../project/timeline.ts';
import type { Clip, Media, Track } from '../../project/types.ts';
import type { Flicks } from '../../time/flicks.ts';
import { flicks, fromSeconds, later, lengthOf, plus, SECOND, ZERO } from '../../time/flicks.ts';
import { ceilTo } from '../../time/rate.ts';
import { assumedMedia } from '../assumed.ts';
import type { ImportContext, Reader } from '../exchange.ts';
import { oneLine } from '../exchange.ts';
import { mediaPath } from '../media.ts';
import type { Speech } from './script.ts';
import { parseDialogue } from './script.ts';

const BREATH = fromSeconds(0.3);
/** After words that trail off in dots, the next speaker cuts in. */
const INTERRUPTION = fromSeconds(-0.4);
const CARD_COLOURS = ['#2a5599', '#8a4f1f', '#145c3a', '#5b3f8c', '#7a2b34', '#1d6470'];
const LONGEST_SUBTITLE = 84;

/** Refuses to speak a script that was recognised only by its heading, so that a disguised file starts no program. */
function checkNamedAsScript({ file, name }: ImportContext): void {
  if (!/^(\.dialog(ue)?|\.txt)?$/i.test(extname(file)))
    throw new UserError(`${name} holds a dialogue script; to have espeak-ng speak it, end its name in .dialogue.`);
}

/** Stands in for a sentence that has not been spoken, and lasts about as long as the sentence would. */
function silenceFor(words: string, { character: { pace } }: Speech, { name, notes }: ImportContext): Media {
  const remedy = pathOfProgram('espeak-ng')
    ? ''
    : `; first install the package ${OPTIONAL_PROGRAMS['espeak-ng'].install}`;
  notes.add(
    `Some lines of ${name} are silent, and their lengths are guessed. The editor's "speak" command, or cutty render, runs espeak-ng to speak them${remedy}`,
  );
  return { ...NO_MEDIA, duration: fromSeconds((60 * words.split(/\s+/).length) / pace) };
}

/**
 * Speaks a sentence. Its sound is cached by content, so a change to the script costs only the sentences that changed.
 */
async function speakSentence(words: string, speech: Speech, context: ImportContext): Promise<Media> {
  const {
    character: { voice, pace },
    line,
  } = speech;
  const path = join(
    userFolder('data'),
    'voices',
    `${createHash('sha256').update([voice, pace, words].join('\0')).digest('hex').slice(0, 24)}.wav`,
  );
  if (!existsSync(path)) {
    if (!context.isNamed)
      throw new UserError(
        `${context.name} has lines that have not been spoken yet; run the editor's "speak" command first.`,
      );
    if (!context.maySpeak) return silenceFor(words, speech, context);
    checkNamedAsScript(context);
    const cwd = ensureUserFolder('data', 'voices');
    requireProgram('espeak-ng');
    // espeak-ng would read double brackets as phonemes, and control characters as commands.
    const input = oneLine(words).replace(/[[\]]/g, ' ');
    await writeThroughDraft(path, { overwrite: true, inputs: [] }, (draft) =>
      runOptional('espeak-ng', ['-v', voice, '-s', String(pace), '-b', '1', '-z', '--stdin', '-w', draft.path], {
        cwd,
        input,
        signal: context.watch.signal,
      }),
    ).catch((error: unknown) => {
      throw atLine(context.name, line, error);
    });
  }
  const media = await context.probe(mediaPath(path));
  return media ?? assumedMedia({ path, duration: SECOND, video: 0, audio: 1, channels: 1 }, DEFAULT_FORMAT);
}

/** Splits text into sentences, and splits long sentences into pieces that fit a subtitle. */
function sentencesOf(words: string): string[] {
  const piece = new RegExp(
    String.raw`\S.{0,${LONGEST_SUBTITLE}}$|\S.{30,${LONGEST_SUBTITLE}}[,;:](?=\s)|\S.{0,${LONGEST_SUBTITLE}}(?=\s)|\S.{0,${LONGEST_SUBTITLE}}`,
    'gsu',
  );
  return [...new Intl.Segmenter('en', { granularity: 'sentence' }).segment(words)].flatMap(
    ({ segment }) => segment.trim().match(piece) ?? [],
  );
}

async function pictureAt(name: string | undefined, context: ImportContext): Promise<Media | undefined> {
  const media = name === undefined ? undefined : await context.probe(context.finder.find(name));
  if (name !== undefined && !media?.streams.some(({ kind }) => kind === 'video'))
    return void context.notes.add('These pictures are missing', name);
  return media;
}

function withClipAt(track: Track, start: Flicks, clip: Clip): Track {
  return { ...track, edits: overwriteEdits(track.edits, { start, end: plus(start, clip.length) }, [clip]) };
}

export const readDialogue: Reader = async (text, context) => {
  const { characters, speeches, background } = parseDialogue(text, context);
  const format = { ...DEFAULT_FORMAT, width: 1280, height: 720 };
  const onFrame = (time: Flicks): Flicks => ceilTo(time, format.frameRate);
  const [pictures, voices] = (['video', 'audio'] as const).map((kind) =>
    characters.map(({ name }) => emptyTrack(kind, kind === 'video' ? name : `${name}'s voice`)),
  ) as [Track[], Track[]];
  let subtitles = emptyTrack('subtitle', 'Subtitles');
  const starts: Flicks[] = [];
  let [now, end] = [ZERO, ZERO];

  for (const [number, speech] of speeches.entries()) {
    context.watch.onProgress?.(number / speeches.length);
    const index = characters.indexOf(speech.character);
    starts.push(now);
    for (const part of speech.parts.flatMap((each): (string | number)[] =>
      typeof each === 'number' ? [each] : sentencesOf(each),
    )) {
      const isSaid = typeof part === 'string' && /[\p{L}\p{N}]/u.test(part);
      if (isSaid) {
        const media = await speakSentence(part, speech, context);
        voices[index] = withClipAt(voices[index] as Track, now, {
          media: media.kind === 'none' ? NO_MEDIA : media,
          stream: media.streams[0]?.index ?? 0,
          sourceStart: ZERO,
          length: media.duration,
          name: part,
        });
        subtitles = withClipAt(subtitles, now, captionClip(onFrame(media.duration), { phrases: [{ text: part }] }));
        now = onFrame(plus(plus(now, media.duration), BREATH));
      } else now = onFrame(plus(now, typeof part === 'number' ? fromSeconds(part) : BREATH));
    }
    end = later(end, now);
    const isCutOff =
      /(\.\.\.|…)$/.test(String(speech.parts.at(-1))) && speeches[number + 1]?.character !== speech.character;
    if (isCutOff) now = onFrame(later(flicks((starts.at(-1) ?? 0) + 1), flicks(now - BREATH + INTERRUPTION)));
  }

  const clipOf = (media: Media, length: Flicks): Clip => ({
    media,
    stream: media.streams.find(({ kind }) => kind === 'video')?.index ?? 0,
    sourceStart: ZERO,
    length,
  });
  for (const [number, { character }] of speeches.entries()) {
    const [index, shot] = [
      characters.indexOf(character),
      { start: starts[number] ?? ZERO, end: starts[number + 1] ?? end },
    ];
    if (shot.end <= shot.start) continue;
    const still = await pictureAt(character.still, context);
    const track = withClipAt(
      pictures[index] as Track,
      shot.start,
      still ? clipOf(still, lengthOf(shot)) : { ...clipOf(NO_MEDIA, lengthOf(shot)), name: character.name },
    );
    const card = [
      endlessEffect('solid', 2 * number + 1, { colour: CARD_COLOURS[index % CARD_COLOURS.length] ?? '' }),
      endlessEffect('title', 2 * number + 2, { text: character.name, size: 18, outline: 0 }),
    ];
    pictures[index] = still
      ? track
      : { ...track, effects: [...track.effects, ...card.map((effect) => ({ ...effect, ...shot }))] };
  }
  const backdrop = await pictureAt(background, context);
  const behind = backdrop
    ? [withClipAt({ ...emptyTrack('video', 'Background'), fit: 'fill' }, ZERO, clipOf(backdrop, end))]
    : [];
  const tracks = [subtitles, ...pictures, ...behind, ...voices].filter(hasContent);
  return documentOf(
    withMediaOf(
      { ...EMPTY_PROJECT, format, settings: { ...EMPTY_PROJECT.settings, formatChosen: true }, tracks },
      { tracks },
    ),
  );
};
