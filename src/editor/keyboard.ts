import { Cancelled, messageOf, UserError } from '../base/errors.ts';
import type { InputEvent } from '../terminal/input.ts';
import { type Key, keyOfCharacter } from '../terminal/keys.ts';
import { handleDialogKey } from './dialogs/keys.ts';
import type { Editor } from './editor.ts';
import { bindingFor, type Keymap, keyFor } from './keymap.ts';

const ESCAPE = keyOfCharacter('\x1b', false);

/** Acts on keys strictly in turn: each waits for the command before it, however many arrive at once. */
export class Keyboard {
  private turn: Promise<void> = Promise.resolve();

  constructor(
    private readonly editor: Editor,
    private readonly keymap: Keymap,
  ) {}

  receive(event: Exclude<InputEvent, { type: 'reply' }>): void {
    const { loading } = this.editor.state;
    const isSlow = loading !== undefined && loading.fraction > 0;
    if (event.type === 'key' && isSlow && ['escape', 'ctrl+c'].includes(event.key.name)) loading.cancel();
    else this.enqueue(() => (event.type === 'key' ? this.press(event.key) : this.paste(event.text)));
  }

  /** Resolves when everything received so far has been done. */
  idle(): Promise<void> {
    return this.turn;
  }

  enqueue(action: () => void | Promise<void>): void {
    this.turn = this.turn.then(action).catch((error: unknown) => {
      // Even a defect in one command is no reason to lose the edit.
      const text = error instanceof UserError ? error.message : `Internal error: ${messageOf(error)}`;
      this.editor.say(text, error instanceof Cancelled ? 'plain' : 'error');
    });
  }

  private async press(key: Key): Promise<void> {
    const { dialog, message, inOutNext } = this.editor.state;
    if (message) this.editor.update({ message: undefined });
    const binding = bindingFor(this.keymap, key);
    if (dialog && binding?.command !== 'suspend' && binding?.command !== 'redraw') {
      // Escape and the next key, run together by the network, look like Alt.
      const afterEscape = /^alt\+(.)$/u.exec(key.name)?.[1];
      await handleDialogKey(this.editor, dialog, afterEscape ? ESCAPE : key, this.keymap);
      if (afterEscape) await this.press(keyOfCharacter(afterEscape, false));
      return;
    }
    try {
      if (binding) await this.editor.run(binding.line);
      else this.editor.say(`${key.name} does nothing here; ${keyFor(this.keymap, 'help') ?? ':help'} lists the keys.`);
    } finally {
      if (inOutNext) this.editor.update({ inOutNext: false });
    }
  }

  /** Pasted text is typed into a field, and is never taken for keys. */
  private async paste(text: string): Promise<void> {
    const { dialog } = this.editor.state;
    const typed = { name: '', plain: '', text: text.trim().replace(/\p{Cc}+/gu, ' ') };
    if (dialog) await handleDialogKey(this.editor, dialog, typed, this.keymap);
  }
}
