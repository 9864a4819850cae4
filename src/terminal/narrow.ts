const NARROW = /^[ -~\u00a0-\u00ac\u00ae-\u024f\u2010-\u2027\u2190-\u21ff\u2500-\u25fc\u2800-\u28ff]*$/;

/** Latin text, and the lines, blocks and arrows that the interface is drawn with: one cell each, with no need to look. */
export function isNarrow(text: string): boolean {
  return NARROW.test(text);
}
