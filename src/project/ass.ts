// The typesetting that a subtitle keeps from an ASS file. `kept.ass` holds the header on a track, and on a clip the fields
// of its Dialogue line except the two times.
import type { TimedCaption } from './captions.ts';
import { assMarkupOf } from './captions.ts';

export const ASS_STYLE_FIELDS =
  'Name, Fontname, Fontsize, PrimaryColour, SecondaryColour, OutlineColour, BackColour, Bold, Italic, Underline, StrikeOut, ScaleX, ScaleY, Spacing, Angle, BorderStyle, Outline, Shadow, Alignment, MarginL, MarginR, MarginV, Encoding';

/** Splits a line into named fields. The last field takes any remaining commas. */
export function assFieldsIn(value: string, names: readonly string[]): ReadonlyMap<string, string> {
  const parts = value.split(',');
  return new Map(
    names
      .slice(0, parts.length)
      .map((name, index) => [
        name.trim().toLowerCase(),
        index < names.length - 1 ? (parts[index] ?? '').trim() : parts.slice(index).join(','),
      ]),
  );
}

/** The fields of a Dialogue line, except its two times. */
export function assEventOf({ caption, kept }: Pick<TimedCaption, 'caption' | 'kept'>): string {
  const event =
    kept?.ass ?? `0,Default,,0,0,0,,${caption.place ? `{\\an${caption.place}}` : ''}${assMarkupOf(caption)}`;
  return event.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');
}

/** Whether a subtitle has tags that count time from a start which has been cut off. A file cannot express that. */
export function hasLostItsStart({ kept, event, start }: TimedCaption): boolean {
  return event.start < start && /\\(move|fad|[kK]|t\()/.test(kept?.ass ?? '');
}

/** What the user has changed in a subtitle. */
export interface CaptionChange {
  readonly text?: string | undefined;
  /** Set to take off bold, italic, underline and colour first. */
  readonly plain?: boolean | undefined;
  readonly bold?: boolean | undefined;
  readonly italic?: boolean | undefined;
  readonly underline?: boolean | undefined;
  readonly colour?: string | undefined;
  readonly place?: number | undefined;
}

/** Changes an event and keeps the rest of its typesetting. New text keeps the tags that came before the old text. */
export function withEventChanged(event: string, change: CaptionChange): string {
  const { text, plain, bold, italic, underline, colour, place } = change;
  const [, fields = '0,Default,,0,0,0,,', lead = '', rest = ''] =
    /^((?:[^,]*,){7})((?:\{[^}]*\})*)(.*)$/s.exec(event) ?? [];
  const switches = Object.entries({ b: bold, i: italic, u: underline }).filter(([, on]) => on || plain);
  const ink = colour ?? (plain ? '#ffffff' : undefined);
  const replaced = [
    ...switches.map(([tag]) => `${tag}\\d+`),
    ink && '1?c&H[\\da-fA-F]+&?',
    place && 'an?\\d+|(?:pos|move)\\([^)]*\\)',
    // New words are no drawing, and the old syllables' times do not fit them.
    text !== undefined && 'p\\d+|(?:K|k[fo]?)[\\d.]+',
  ].filter(Boolean);
  const added = [
    ...switches.map(([tag, on]) => `\\${tag}${on ? 1 : 0}`),
    ink?.replace(/#(..)(..)(..)/, '\\c&H$3$2$1&'),
    place && `\\an${place}`,
  ].filter(Boolean);
  const stale = new RegExp(`\\\\(?:${replaced.join('|') || '(?!)'})`, 'g');
  const cleaned = (markup: string): string => markup.replace(/\{[^}]*\}/g, (block) => block.replace(stale, ''));
  const words = text === undefined ? cleaned(rest) : assMarkupOf({ phrases: [{ text }] });
  return fields + `${cleaned(lead)}{${added.join('')}}`.replaceAll('{}', '') + words;
}
