// Applies the preferred decoder, and reports decoding problems.
import { Cancelled, messageOf } from '../../base/errors.ts';
import { shortPath } from '../../base/folders.ts';
import { joinWords } from '../../base/words.ts';
import type { Editor } from '../core/editor.ts';
import { focusedSource } from '../core/state.ts';

const POLL_MS = 2000;

/** Reports any damaged footage that the engine has met, a while after the playhead has moved. */
export function reportDamage(editor: Editor): void {
  let timer: NodeJS.Timeout | undefined;
  const ask = async (): Promise<void> => {
    timer = undefined;
    const sentences = await editor.engine.run('damage', null).catch(() => []);
    if (sentences.length > 0) editor.say(sentences.join(' '), 'warning');
  };
  editor.subscribe((previous) => {
    if (!timer && focusedSource(editor.state).cursor !== focusedSource(previous).cursor)
      timer = setTimeout(ask, POLL_MS).unref();
  });
}

/** Keeps the engine on the decoder that the user prefers, and warns where it falls back to software. */
export function followDecoder(editor: Editor): void {
  let timer: NodeJS.Timeout | undefined;
  const apply = async (): Promise<void> => {
    const { decoder } = editor.state.view.preferences;
    try {
      const refused = await editor.engine.run('decodeWith', { decoder });
      if (refused.length > 0)
        editor.say(`${decoder} cannot decode ${joinWords(refused.map(shortPath), 'and')}; software does.`, 'warning');
      clearTimeout(timer);
      if (decoder !== 'software') timer = setTimeout(apply, POLL_MS).unref();
    } catch (error) {
      if (!(error instanceof Cancelled)) editor.say(`${messageOf(error)} Decoding is done in software.`, 'warning');
    }
  };
  editor.subscribe(
    (previous) => void (editor.state.view.preferences.decoder !== previous.view.preferences.decoder && apply()),
  );
  if (editor.state.view.preferences.decoder !== 'software') void apply();
}
