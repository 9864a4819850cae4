// Ready-made settings for titles. Each look sets the same parameters, so one look replaces another.

const PLAIN = {
  size: '10',
  'line-sizes': '100',
  bold: 'off',
  outline: '2',
  box: '#00000000',
  padding: '30',
  justify: 'centre',
  margin: '10',
  scroll: 'none',
};

export const TITLE_LOOKS = {
  plain: PLAIN,
  'lower-third': {
    ...PLAIN,
    size: '7',
    'line-sizes': '100 62',
    bold: 'on',
    outline: '0',
    box: '#101828d8',
    padding: '35',
    justify: 'bottom-left',
    margin: '11',
  },
  card: {
    ...PLAIN,
    size: '13',
    'line-sizes': '100 45',
    bold: 'on',
    outline: '0',
    box: '#101828e0',
    padding: '70',
    margin: '18',
  },
  caption: { ...PLAIN, size: '5.5', outline: '0', box: '#000000c0', justify: 'bottom', margin: '8' },
  credits: { ...PLAIN, size: '6', 'line-sizes': '150 100', outline: '1', justify: 'top', scroll: 'up' },
} as const satisfies Record<string, typeof PLAIN>;

export type TitleLook = keyof typeof TITLE_LOOKS;
export const TITLE_LOOK_NAMES = Object.keys(TITLE_LOOKS) as TitleLook[];

/** A look as NAME=VALUE words. */
export function settingsOfLook(look: TitleLook): string[] {
  return Object.entries(TITLE_LOOKS[look]).map(([name, value]) => `${name}=${value}`);
}
