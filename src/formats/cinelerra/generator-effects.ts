// How Cinelerra's titles and other effects that make a picture map to ours.
import type { Justification } from '../../editing/camera-projector.ts';
import { JUSTIFICATIONS } from '../../editing/camera-projector.ts';
import type { EffectMapping, SettingMapping } from './effect-mapping.ts';
import { effectMapping, hexOf, mapChoice, mapColour, mapNumber, partsOfHex } from './effect-mapping.ts';

function mapPackedColour(ours: string, theirs: string, alpha: string): SettingMapping {
  return {
    read(own) {
      const packed = own.number(theirs, 0);
      return { [ours]: hexOf([(packed >> 16) & 255, (packed >> 8) & 255, packed & 255, own.number(alpha, 255)]) };
    },
    write: (values) => ({
      attributes: {
        [theirs]: Number.parseInt(String(values[ours]).slice(1, 7), 16),
        [alpha]: partsOfHex(values[ours])[3],
      },
    }),
  };
}

/** The bits of STYLE. */
const [ITALIC, BOLD, OUTLINED] = [1, 2, 4];

const TITLE_TEXT: SettingMapping = {
  read(own) {
    const style = own.number('STYLE', 0);
    return {
      text: own.text.replace(/^\n/, '').trimEnd().replaceAll('\0', ''),
      font: own
        .word('FONT')
        ?.replace(/\s?\([^()]*\)$/, '')
        .replaceAll('\0', ''),
      italic: Math.sign(style & ITALIC),
      bold: Math.sign(style & BOLD),
      outline: own.number('OUTLINE_SIZE', 0) || (style & OUTLINED ? own.number('STROKE_WIDTH', 0) : 0),
      justify: JUSTIFICATIONS[3 * own.number('VJUSTIFICATION', 1) + own.number('HJUSTIFICATION', 1)],
      margin: 0,
    };
  },
  write({ text, font, italic, bold, outline, justify, margin, x, y }, { width, height }) {
    const place = JUSTIFICATIONS.indexOf(justify as Justification);
    const [across, down] = [place % 3, Math.floor(place / 3)];
    const inset = (Number(margin) * Math.min(width, height)) / 100;
    const placing = {
      HJUSTIFICATION: across,
      VJUSTIFICATION: down,
      TITLE_X: Number(x) + inset * (1 - across),
      TITLE_Y: Number(y) + inset * (1 - down),
    };
    return {
      text: String(text),
      attributes: {
        FONT: font,
        ENCODING: 'UTF-8',
        STYLE: Number(italic) * ITALIC + Number(bold) * BOLD,
        OUTLINE_SIZE: outline,
        ...placing,
      },
    };
  },
};

/** Our title size is the height of a line, which is about this many times Cinelerra's height of the letters. */
const LINE_HEIGHT = 1.15;

export const GENERATOR_MAPPINGS: readonly EffectMapping[] = [
  effectMapping(
    'Title',
    'TITLE',
    'title',
    [
      mapNumber('x', 'TITLE_X'),
      mapNumber('y', 'TITLE_Y'),
      TITLE_TEXT,
      mapNumber('size', 'SIZE', ({ height }) => (100 * LINE_HEIGHT) / height),
      mapPackedColour('colour', 'COLOR', 'ALPHA'),
      mapPackedColour('outline-colour', 'OUTLINE_COLOR', 'OUTLINE_ALPHA'),
      mapNumber('shadow', 'DROPSHADOW'),
      mapChoice('scroll', 'MOTION_STRATEGY', ['none', 'up', 'down', 'left', 'right']),
      mapNumber('speed', 'PIXELS_PER_SECOND'),
      ...['loop', 'fade-in', 'fade-out', 'timecode'].map((name) => mapNumber(name)),
    ],
    { ignores: /ENCODING|STROKE|TIMECODE|LOOP_PLAYBACK|LINE_PITCH/, neutral: { LINE_SPACING: 1 } },
  ),
  effectMapping('Foreground', 'FOREGROUND', 'solid', [mapColour('colour', [...'RGBA'], 255)]),
  effectMapping('Live Video', 'LIVEVIDEO', 'live', []),
  effectMapping('Gradient', 'GRADIENT', 'gradient', [
    mapColour(
      'from',
      [...'RGBA'].map((part) => `IN_${part}`),
      255,
    ),
    mapColour(
      'to',
      [...'RGBA'].map((part) => `OUT_${part}`),
      255,
    ),
    mapChoice('shape', 'SHAPE', ['linear', 'radial']),
    mapNumber('angle', 'ANGLE', 1, 90),
    mapNumber('start', 'IN_RADIUS'),
    mapNumber('end', 'OUT_RADIUS'),
    mapNumber('x', 'CENTER_X'),
    mapNumber('y', 'CENTER_Y'),
  ]),
];
