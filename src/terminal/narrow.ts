// A fast test for text whose characters are all one cell wide.

const NARROW = /^[ -~\u00a0-\u00ac\u00ae-\u024f\u2010-\u2027\u2190-\u21ff\u2500-\u25fc\u2800-\u28ff]*$/;

/** Whether text has only Latin letters and the interface's lines, blocks and arrows, whose widths need no look-up. */
export function isNarrow(text: string): boolean {
  return NARROW.test(text);
}
