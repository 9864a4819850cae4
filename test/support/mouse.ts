// The mouse, as a terminal reports it.

export const event = (code, { x, y }, final = 'M') => `\x1b[<${code};${x + 1};${y + 1}${final}`;
export const click = (at, code = 0) => event(code, at) + event(code, at, 'm');
export const drag = (from, to) => event(0, from) + event(32, to) + event(0, to, 'm');
export const placeOf = (editor, text) => {
  const y = editor.lines().findIndex((line) => line.includes(text));
  return { x: editor.lines()[y].indexOf(text), y };
};
