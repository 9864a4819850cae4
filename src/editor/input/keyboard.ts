import { Cancelled, messageOf, UserError } from '../../base/errors.ts';
import type { InputEvent } from '../../terminal/input.ts';
import { type Key, keyOfCharacter } from '../../terminal/keys.ts';
import { bindingFor, keyFor } from '../core/bindings.ts';
import type { Editor } from '../core/editor.ts';
import type { ViewState } from '../core/view-state.ts';
import { pasteIntoTextBox } from '../dialogs/text-box.ts';
import { handleDialogKey } from './dialog-keys.ts';
import { contextOf } from './key-context.ts';

const ESCAPE = keyOfCharacter('\x1b', false);

/** Acts on keys strictly in turn: each waits for the command before it, however many arrive at once. */
export class Keyboard {
  private queue: Promise<void> = Promise.resolve();

  constructor(private readonly editor: Editor) {}

  receive(event: Extract<InputEvent, { type: 'key' | 'paste' }>): void {
    const { loading } = this.editor.state.tasks;
    const isSlow = loading !== undefined && loading.fraction > 0;
    if (event.type === 'key' && isSlow && ['escape', 'ctrl+c'].includes(event.key.name)) loading.cancel();
    else this.enqueue(() => (event.type === 'key' ? this.press(event.key) : this.paste(event.text)));
  }

  enqueue(action: () => void | Promise<void>): void {
    this.queue = this.queue.then(action).catch((error: unknown) => {
      // Even a defect in one command is no reason to lose the edit.
      const text = error instanceof UserError ? error.message : `Internal error: ${messageOf(error)}`;
      this.editor.say(text, error instanceof Cancelled ? 'plain' : 'error');
    });
  }

  async press(key: Key): Promise<void> {
    const { editor } = this;
    const { dialog, message, keymap, repeatCount } = editor.state.view;
    const { playsInToOutNext } = editor.state.transport;
    if (message) editor.update({ view: { message: undefined } });
    const binding = bindingFor(keymap, key.name, contextOf(editor.state));
    if (dialog && binding?.command !== 'suspend' && binding?.command !== 'redraw') {
      // Escape and the next key, run together by the network, look like Alt.
      const afterEscape = /^alt\+(.)$/u.exec(key.name)?.[1];
      await handleDialogKey(editor, dialog, afterEscape ? ESCAPE : key);
      if (afterEscape) await this.press(keyOfCharacter(afterEscape, false));
      return;
    }
    if (repeatCount && this.addToCount(repeatCount, key)) return;
    if (repeatCount) editor.update({ view: { repeatCount: undefined } });
    try {
      if (binding)
        await editor.run(Number(repeatCount?.digits) > 1 ? `${repeatCount?.digits} ${binding.line}` : binding.line);
      else editor.say(`${key.name} does nothing here; ${keyFor(keymap, 'help') ?? ':help'} lists the keys.`);
    } finally {
      if (playsInToOutNext) editor.update({ transport: { playsInToOutNext: false } });
    }
  }

  /** Space or Enter ends the number, so that a digit can be the key that is repeated. */
  private addToCount({ digits, open }: NonNullable<ViewState['repeatCount']>, { plain }: Key): boolean {
    const set = (repeatCount: ViewState['repeatCount']): true => {
      this.editor.update({ view: { repeatCount } });
      return true;
    };
    if (plain === 'escape') return set(undefined);
    if (open && /^\d$/.test(plain)) return set({ digits: (digits + plain).slice(0, 4), open });
    if (open && plain === 'backspace') return set({ digits: digits.slice(0, -1), open });
    return open && (plain === 'space' || plain === 'enter') && set({ digits, open: false });
  }

  /** Pasted text is typed into a field, and is never taken for keys. */
  private async paste(text: string): Promise<void> {
    const { dialog } = this.editor.state.view;
    if (dialog?.kind === 'text') return pasteIntoTextBox(this.editor, dialog, text);
    const typed = { name: '', plain: '', text: text.trim().replace(/\p{Cc}+/gu, ' ') };
    if (dialog) await handleDialogKey(this.editor, dialog, typed);
  }
}
