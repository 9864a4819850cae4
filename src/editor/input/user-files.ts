// Loads the user's settings and keymap, and collects the errors in them.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../base/errors.ts';
import { userFolder } from '../../base/folders.ts';
import { readText } from '../../base/input-file.ts';
import type { Keymap } from '../core/bindings.ts';
import type { Editor } from '../core/editor.ts';
import { readPreferences } from '../persistence/settings-file.ts';
import { overridden, parseKeymap, shippedKeymap } from './keymap.ts';

export function userKeysPath(): string {
  return join(userFolder('config'), 'user.keys');
}

/** The shipped keymap, overridden by the valid lines of the user's file. */
export function keymapFor(name: string, onError: (error: unknown) => void): Keymap {
  const path = userKeysPath();
  try {
    if (existsSync(path)) return overridden(shippedKeymap(name), parseKeymap(readText(path), path, onError));
  } catch (error) {
    onError(error);
  }
  return shippedKeymap(name);
}

/** Loads the settings and the keymap into the state, and returns their error messages. */
export function loadUserFiles(editor: Editor): string[] {
  const errors: string[] = [];
  const onError = (error: unknown): void => void errors.push(messageOf(error));
  const preferences = readPreferences(onError);
  editor.update({ view: { preferences, keymap: keymapFor(preferences.keymap, onError) } });
  return errors;
}
