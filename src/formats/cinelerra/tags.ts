// Cinelerra's files look like XML and are not: values may be bare, and many tags are never closed.
import { decodeXML } from 'entities/decode';
import { escapeUTF8 } from 'entities/escape';
import type { UserError } from '../../base/errors.ts';
import { printBytes } from '../../base/words.ts';
import { errorAtLine, quoted } from '../exchange.ts';

export type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

const MAX_DEPTH = 200;
const MAX_TAG_LENGTH = 1e6;
const HOLDS_OTHERS =
  /^(\w*EDL|ASSETS?|LABELS|TRACK|EDITS?|TRANSITION|PLUGIN(SET)?|KEYFRAME|\w+AUTOS|(CAMERA|PROJECTOR)_[XYZ]|MASK|POINT|TITLE|JOBS|\w*JOB)$/;

/** Some versions write a line break as `&#xA`, with no semicolon. */
function withoutEscapes(text: string): string {
  return text.includes('&') ? decodeXML(text.replace(/&#xA(?![\da-fA-F]{0,5};)/g, '\n')) : text;
}

/**
 * Escapes text. Cinelerra knows only these four entities, so an apostrophe and all other characters stay as they are.
 */
export function escapedText(text: string): string {
  return text.replace(/[<>&"]/g, escapeUTF8);
}

export class Tag {
  readonly children: Tag[] = [];
  /** The raw text between the opening and the closing tag. */
  inner = '';
  isClosed = false;
  // A large file has a million tags, so these are made only for those that are looked at.
  private parsed: ReadonlyMap<string, string> | undefined;
  private readNames: Set<string> | undefined;

  constructor(
    readonly name: string,
    /** The raw text of the attributes. */
    private readonly rawAttributes = '',
    readonly line = 0,
    private readonly file = '',
  ) {}

  get attributes(): ReadonlyMap<string, string> {
    this.parsed ??= attributesIn(this.rawAttributes);
    return this.parsed;
  }

  /** The names of the attributes that have been read, so that the others can be reported as left out. */
  get readAttributes(): Set<string> {
    this.readNames ??= new Set();
    return this.readNames;
  }

  get text(): string {
    return withoutEscapes(this.inner);
  }

  /** The first child of that name. If there is none, returns an empty tag, so that every value takes its default. */
  child(name: string): Tag {
    return this.children.find((each) => each.name === name) ?? new Tag('', '', this.line, this.file);
  }

  all(...names: readonly string[]): Tag[] {
    return this.children.filter(({ name }) => names.includes(name));
  }

  has(name: string): boolean {
    return this.children.some((each) => each.name === name);
  }

  word(name: string): string | undefined {
    this.readAttributes.add(name);
    return this.attributes.get(name) || undefined;
  }

  number(name: string, fallback: number, lowest = -1e15, highest = 1e15): number {
    const word = this.word(name);
    // In some locales, Cinelerra wrote decimal commas.
    const value = word === undefined ? fallback : Number(word.replace(',', '.'));
    if (word === undefined || (value >= lowest && value <= highest)) return value;
    throw this.error(
      `the ${name} of ${this.name} must be a number${lowest > -1e15 ? ` from ${lowest}${highest < 1e15 ? ` to ${highest}` : ' up'}` : ''}, not ${quoted(word)}`,
    );
  }

  error(cause: string): UserError {
    return errorAtLine({ name: this.file }, this.line, cause);
  }
}

function attributesIn(text: string): Map<string, string> {
  const pairs = text.replace(/(?<=["\s])\/$/, '').matchAll(/(?:^|\s|(?<="))([\w.-]+)=(?:"([^"]*)"?|(\S*))/g);
  return new Map(
    [...pairs].map(([, name = '', inQuotes, bare]) => [name.toUpperCase(), withoutEscapes(inQuotes ?? bare ?? '')]),
  );
}

function holdsOthers(name: string, parent: Tag): boolean {
  // An effect's setting tags are siblings and never nest. Only the titler's tag has content.
  if (parent.name === 'KEYFRAME') return name === 'TITLE';
  return name === 'AUTO'
    ? parent.name === 'MASKAUTOS'
    : HOLDS_OTHERS.test(name) && !(name === 'NESTED_EDL' && parent.name === 'EDIT');
}

/** Parses a whole file. Returns a nameless root tag that holds all the others. */
export function parseTags(text: string, file: string): Tag {
  const root = new Tag('', '', 1, file);
  const open = [{ tag: root, from: 0 }];
  let [line, counted] = [1, 0];
  const closeFrom = (depth: number, at: number): void => {
    for (const { tag, from } of open.splice(depth)) Object.assign(tag, { inner: text.slice(from, at), isClosed: true });
  };
  for (const { 0: whole, 1: closes, 2: given = '', 3: rest = '', index } of text.matchAll(/<(\/?)(\w+)\b([^<>]*)>/g)) {
    for (; counted < index; counted++) if (text.charCodeAt(counted) === 10) line++;
    const name = given.toUpperCase();
    const top = open.at(-1)?.tag ?? root;
    // A title's text may hold anything that looks like a tag.
    if (top.name === 'TITLE' && !(closes && /^(TITLE|KEYFRAME|TRACK)$/.test(name)) && !/^(EDITS|KEYFRAME)$/.test(name))
      continue;
    const depth = open.findLastIndex(({ tag }) => tag.name === name);
    if (top.name === 'TITLE' && !closes) closeFrom(open.length - 1, index);
    if (depth > 0 && (closes || (open.at(-1)?.tag.name === name && !name.endsWith('EDL')))) closeFrom(depth, index);
    if (closes) continue;
    const parent = open.at(-1)?.tag ?? root;
    const tag = new Tag(name, rest, line, file);
    if (rest.length > MAX_TAG_LENGTH) throw tag.error(`a tag has at most ${printBytes(MAX_TAG_LENGTH)}`);
    parent.children.push(tag);
    if (
      holdsOthers(name, parent) &&
      !/(^|["\s])\/$/.test(rest) &&
      open.push({ tag, from: index + whole.length }) > MAX_DEPTH
    )
      throw tag.error(`tags are nested more than ${MAX_DEPTH} deep`);
  }
  return root;
}

/** Writes a tag as well-formed XML, so that XML tools can read it too. `inner` is not escaped. */
export function printTag(name: string, attributes: Attributes = {}, inner: string | readonly string[] = ''): string {
  const pairs = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : [` ${key}="${escapedText(typeof value === 'string' ? value : String(Number(value)))}"`],
  );
  return `<${name}${pairs.join('')}>${typeof inner === 'string' ? inner : `\n${inner.map((each) => `${each}\n`).join('')}`}</${name}>`;
}
