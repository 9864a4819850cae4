import { quote } from '../../base/command-line.ts';
import type { Keymap } from '../../editor/core/bindings.ts';
import { keyFor } from '../../editor/core/bindings.ts';
import { legendOf } from '../text.ts';

/** The key that runs a command, or that opens the command line with it. It is empty if there is none. */
export function shortcutFor(keymap: Keymap, command: string): string {
  return legendOf(keyFor(keymap, command) ?? keyFor(keymap, `prompt ${quote(command)}`) ?? '');
}
