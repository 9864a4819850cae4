// Reads what the plan needs from an ASS script: the styles to draw with, their fonts, and the memory that drawing takes.
import { memoized } from '../base/memo.ts';
import { ASS_STYLE_FIELDS, assFieldsIn } from '../project/ass.ts';
import type { PreservedData, Size } from '../project/types.ts';

type Style = ReadonlyMap<string, string>;

export interface AssScript {
  /** Just the script's settings and styles, without any attached fonts and pictures. */
  readonly header: string;
  readonly resolutions: ReadonlyMap<string, number>;
  readonly styles: readonly Style[];
}

const STYLE_SECTION = /^\[v4\+? styles\]$/;
const RESOLUTION = /^(Play|Layout)Res[XY]$/;
const SETTING = /^(ScriptType|WrapStyle|ScaledBorderAndShadow|Kerning|Language)$/;
/** What libass uses where a script says nothing. */
const DEFAULTS = { width: 384, height: 288, font: 'Arial', fontSize: 18 };
/** libass limits a blur's radius to this. */
const MAX_BLUR = 100;
/** Perspective enlarges the nearer part of a picture. This is an allowance for that, as a factor of its area. */
const PERSPECTIVE = 8;
const NUMBER = /[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/gi;
const SIZING_TAG = new RegExp(
  String.raw`\\\s*(fsc[xy]|fsp|fs|[xy]?bord|blur|be|fa[xy]|fr[xyz]?|p)[\s(]*(${NUMBER.source})`,
  'gi',
);

/** Whatever libass might read differently is left out of the header, so the estimates below are of what it draws. */
export const scriptOf = memoized(({ ass = '' }: PreservedData): AssScript => {
  const lines = ['[Script Info]'];
  const resolutions = new Map<string, number>();
  const styles: Style[] = [];
  let [section, names]: [string, string[] | undefined] = ['[script info]', undefined];
  for (const line of ass.split(/[\r\n\0]+/).map((each) => each.trim())) {
    const [, key = '', value = ''] = /^(\w+):\s*(.*)$/s.exec(line) ?? [];
    if (/^\[.*\]$/.test(line)) {
      section = line.toLowerCase();
      if (section === '[script info]' || STYLE_SECTION.test(section)) lines.push(line);
    } else if (section === '[script info]') {
      const isResolution = RESOLUTION.test(key) && /^0*[1-9]\d{0,4}$/.test(value);
      if (isResolution) resolutions.set(key, Number(value));
      if (isResolution || SETTING.test(key)) lines.push(line);
    } else if (STYLE_SECTION.test(section) && key === 'Format') {
      const given = value.split(',').map((name) => name.trim().toLowerCase());
      if (new Set(given).size < given.length) continue;
      names = given;
      lines.push(line);
    } else if (STYLE_SECTION.test(section) && key === 'Style') {
      if (!names) lines.push(`Format: ${ASS_STYLE_FIELDS}`);
      names ??= ASS_STYLE_FIELDS.split(',');
      styles.push(assFieldsIn(value, names));
      lines.push(line);
    }
  }
  return { header: `${lines.join('\n')}\n`, resolutions, styles };
});

function bareName(name = ''): string {
  return name.trim().replace(/^\*+/, '').toLowerCase();
}

/** The styles that an event may use, and its text. */
function partsOf({ styles }: AssScript, event: string): { used: Style[]; text: string } {
  const fields = event.split(',');
  const text = fields.slice(7).join(',');
  const resets = [...text.matchAll(/\\\s*r[\s(]*([^\\})]+)/g)].map(([, name]) => name);
  const named = (name: string | undefined): Style[] =>
    styles.filter((style) => bareName(style.get('name')) === bareName(name));
  const own = named(fields[1]);
  const isExact = own.some((style) => style.get('name') === fields[1]?.trim());
  return { used: [...own, ...(isExact ? [] : named('default')), ...new Set(resets.flatMap(named))], text };
}

/** The font families that an event is drawn in. */
export function fontsOf(script: AssScript, event: string): string[] {
  const { used, text } = partsOf(script, event);
  const names = [
    ...(used.length > 0 ? used.map((style) => style.get('fontname') ?? DEFAULTS.font) : [DEFAULTS.font]),
    ...[...text.matchAll(/\\fn([^\\}]+)/g)].map(([, name = '']) => name),
  ];
  // An @ asks for the same font, turned for vertical writing.
  return names.map((name) => name.trim().replace(/^@/, '')).filter(Boolean);
}

function largestOf(values: readonly number[], least: number): number {
  return values.reduce((largest, value) => Math.max(largest, Math.abs(value) || 0), least);
}

/** The side of a square that holds a drawing and its origin. */
function extentOf(drawing: string): number {
  const numbers = (drawing.match(NUMBER) ?? []).map(Number);
  const farthest = (sign: number): number => numbers.reduce((most, each) => Math.max(most, sign * each), 0);
  return farthest(1) + farthest(-1);
}

/**
 * A generous estimate of the pixels that libass takes to draw an event, in frames of `video`. libass draws each shape
 * whole before it cuts it to the frame, and sets no useful limit itself.
 */
export function framesToDraw(script: AssScript, event: string, video: Size): number {
  const { used, text } = partsOf(script, event);
  // With a negative acceleration, an animation overshoots its target without bound.
  if (/\\\s*t\s*\((?:[^\\,]*,[^\\,]*,)?\s*-[^\\,]*,\s*\\/.test(text)) return Infinity;
  const tags = [...text.matchAll(SIZING_TAG)].map(([, name = '', value = '']) => ({ name, value }));
  const tagged = (pattern: RegExp): number[] =>
    tags.filter(({ name }) => pattern.test(name)).map(({ value }) => Number(value));
  const styled = (...names: string[]): number[] =>
    used.flatMap((style) => names.map((name) => Number.parseFloat(style.get(name) ?? '')));

  const [across, down] = [script.resolutions.get('PlayResX'), script.resolutions.get('PlayResY')];
  const unit = Math.max(
    video.width / (across ?? (down ? (down * 4) / 3 : DEFAULTS.width)),
    video.height / (down ?? (across ? (across * 3) / 4 : DEFAULTS.height)),
  );
  const layoutUnit = Math.max(
    1,
    video.width / (script.resolutions.get('LayoutResX') ?? Infinity),
    video.height / (script.resolutions.get('LayoutResY') ?? Infinity),
  );
  const scale = (unit * largestOf([...styled('scalex', 'scaley'), ...tagged(/^fsc/)], 100)) / 100;
  // A size with a sign is a change, in tenths of the present size.
  const growth = tags.reduce(
    (factor, { name, value }) => (name === 'fs' && value.startsWith('+') ? factor * (1 + Number(value) / 10) : factor),
    1,
  );
  const letter = growth * largestOf([...styled('fontsize'), ...tagged(/^fs$/)], DEFAULTS.fontSize);
  const spacing = largestOf([...styled('spacing'), ...tagged(/^fsp$/)], 0);
  const border = largestOf([...styled('outline'), ...tagged(/bord$/)], 0);
  const blur = Math.min(MAX_BLUR, largestOf(tagged(/^b(lur|e)$/), 0));
  const padding = (2 * border + 6 * blur) * Math.max(unit, layoutUnit);
  const shear = largestOf(tagged(/^fa/), 0);
  const isTurned = shear > 0 || largestOf([...styled('angle'), ...tagged(/^fr/)], 0) > 0;
  const depth = largestOf(tagged(/^fr[xy]$/), 0) > 0 ? PERSPECTIVE : 1;
  const areaOf = (width: number, height: number): number =>
    depth *
    (isTurned ? ((width + height + 2 * padding) * (1 + shear)) ** 2 / 2 : (width + padding) * (height + padding));

  let [pixels, drawingScale, words] = [0, 0, ''];
  // Searching for blocks of tags only up to the last closing brace keeps the search linear.
  const closed = text.lastIndexOf('}') + 1;
  const parts = text.slice(0, closed).split(/(?<!\\)\{([^}]*)\}/);
  for (const [index, part] of parts.with(-1, parts.at(-1) + text.slice(closed)).entries()) {
    if (index % 2 === 1) {
      const level = [...part.matchAll(/\\\s*p[\s(]*([-+]?\d+)/g)].at(-1)?.[1];
      if (level !== undefined) drawingScale = Number(level) > 0 ? 2 ** (1 - Math.min(30, Number(level))) : 0;
      for (const [, outline = ''] of part.matchAll(/clip\s*\(([^)\\]*)/g))
        if (/[mn]/.test(outline)) pixels += (unit * extentOf(outline)) ** 2;
    } else if (drawingScale > 0 && part !== '') {
      const side = scale * drawingScale * extentOf(part);
      pixels += areaOf(side, side);
    } else words += part;
  }
  // Text in one style becomes one picture for each line. Each change of style may start another.
  for (const line of words.split('\\N'))
    if (line !== '') pixels += areaOf(line.length * (letter + spacing) * scale, letter * scale);
  pixels += Math.min(words.length, (parts.length - 1) / 2) * padding ** 2;
  return pixels / (video.width * video.height);
}
