import { messageOf } from './errors.ts';

/** Parses JSON. On a syntax error it throws what `makeError` returns for a short description of the mistake. */
export function parseJson(text: string, makeError: (cause: string) => Error): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const message = messageOf(error);
    // V8 says where the mistake is only in its message. For a stray token it gives no position, but quotes the text
    // around it.
    const around = /\.\.\."(.*)"(?:\.\.\.)? is not valid JSON$/s.exec(message)?.[1];
    const position = Number(/position (\d+)/.exec(message)?.[1] ?? (around ? text.indexOf(around) + 10 : 0));
    if (position >= text.trimEnd().length || /end of JSON/.test(message)) throw makeError('it stops short');
    throw makeError(`it is not valid JSON at line ${text.slice(0, position).split('\n').length}`);
  }
}
