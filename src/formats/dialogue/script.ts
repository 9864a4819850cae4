// Parses a dialogue script: its characters, and a line for each thing that one of them says.

import { UserError } from '../../base/errors.ts';
import { meaningfulLines } from '../../base/input-file.ts';
import { foldName } from '../../base/words.ts';
import type { ImportContext } from '../exchange.ts';
import { errorAtLine, quoted } from '../exchange.ts';

export interface Character {
  readonly name: string;
  /** The name of an espeak-ng voice. */
  voice: string;
  /** The speaking rate, in words a minute. */
  pace: number;
  still?: string;
}

export interface Speech {
  readonly line: number;
  readonly character: Character;
  /** The text, with pauses in seconds between its parts. */
  readonly parts: readonly (string | number)[];
}

export interface Script {
  readonly characters: readonly Character[];
  readonly speeches: readonly Speech[];
  readonly background: string | undefined;
}

const VOICES = ['en+m3', 'en+f3', 'en-us+m1', 'en-us+f2', 'en+m7', 'en+f5'];
const MAX_CHARACTERS = 50;
const MAX_WORDS = 50_000;
const SPEECH =
  /^([\p{L}\p{N}][\p{L}\p{M}\p{N}.'’_-]{0,30}(?:\s[\p{L}\p{M}\p{N}.'’_-]{1,30})?)\s*(?::(?!\d)|：)\s*(.*)$/su;
const PAUSE = /\[pause(?:\s+(\d{1,3}(?:[.,]\d+)?))?\]/i;

function partsOfSpeech(text: string): (string | number)[] {
  return text
    .split(PAUSE)
    .flatMap((part: string | undefined, index): (string | number)[] =>
      index % 2 === 1 ? [Number(part?.replace(',', '.') ?? 1)] : part?.trim() ? [part.trim()] : [],
    );
}

export function parseDialogue(text: string, context: Pick<ImportContext, 'name' | 'notes'>): Script {
  const characters: Character[] = [];
  const said: { line: number; character: Character; text: string }[] = [];
  let [background, described, wordCount]: [string | undefined, Character | undefined, number] = [
    undefined,
    undefined,
    0,
  ];
  for (const { number: line, text: whole } of meaningfulLines(text).filter((each) => each.text !== 'TEXT2MOVIE')) {
    const errorHere = (cause: string): UserError => errorAtLine(context, line, cause);
    const named = (name: string): Character => {
      const known = characters.find((each) => foldName(each.name) === foldName(name));
      if (
        !known &&
        characters.push({ name, voice: VOICES[characters.length % VOICES.length] ?? 'en', pace: 160 }) > MAX_CHARACTERS
      )
        throw errorHere(`there are more than ${MAX_CHARACTERS} characters`);
      return known ?? (characters.at(-1) as Character);
    };
    wordCount += whole.split(/\s+/).length;
    if (wordCount > MAX_WORDS) throw errorHere(`a script has at most ${MAX_WORDS} words`);
    const [, speaker, value = ''] = SPEECH.exec(whole) ?? [];
    const [key, last] = [speaker?.toLowerCase() ?? '', said.at(-1)];
    if (speaker === undefined) {
      if (!last) throw errorHere(`${quoted(whole)} has no speaker; write a name, a colon and the words`);
      last.text += ` ${whole}`;
    } else if (key === 'background') background = value;
    else if (key === 'character') described = named(value || `Character ${characters.length + 1}`);
    else if (!['voice', 'pace', 'still', 'model'].includes(key))
      said.push({ line, character: named(speaker), text: value });
    else if (!described) throw errorHere(`${key} must follow a line such as "character: Narrator"`);
    else if (key === 'pace') {
      if (!(Number(value) >= 80 && Number(value) <= 450))
        throw errorHere(`a pace is from 80 to 450 words a minute, not ${quoted(value)}`);
      described.pace = Math.round(Number(value));
    } else if (key !== 'voice') described.still = value;
    else if (/^[a-z]{2,3}(-[a-z\d]+)*(\+\w+)?$/i.test(value)) described.voice = value;
    else
      context.notes.add(
        "These are no voices of espeak-ng's, which are named like en-us or de+f2, so others are used",
        value,
      );
  }
  const speeches = said
    .map(({ text: words, ...rest }) => ({ ...rest, parts: partsOfSpeech(words) }))
    .filter(({ parts }) => parts.length > 0);
  if (speeches.length === 0)
    throw new UserError(`There are no lines to speak in ${context.name}; write a name, a colon and the words.`);
  return { characters, speeches, background };
}
