import { existsSync } from 'node:fs';
import { UsageError, UserError } from '../base/errors.ts';
import { nearestWord } from '../base/words.ts';
import { HostedEngine } from '../engine/hosted.ts';
import { checkMedia } from '../formats/sequence.ts';
import { Terminal } from '../terminal/terminal.ts';
import type { SessionOptions } from './session.ts';

function checkFiles(files: readonly string[], subcommands: readonly string[]): void {
  const [first] = files;
  const meant = first !== undefined && /^[a-z]+$/.test(first) && !existsSync(first) && nearestWord(first, subcommands);
  if (meant) throw new UsageError(`There is no file or command named ${first}; did you mean cutty ${meant}?`);
  for (const file of files) checkMedia(file);
}

export async function openEditor(
  files: readonly string[],
  options: SessionOptions,
  subcommands: readonly string[],
): Promise<void> {
  checkFiles(files, subcommands);
  if (!Terminal.isAvailable()) {
    throw new UserError(
      'The editor needs a terminal (over SSH, use ssh -t); cutty edit and cutty render work without one.',
    );
  }
  // The engine loads FFmpeg in its own process while this one loads the rest.
  const engine = new HostedEngine();
  try {
    const { runSession } = await import('./session.ts');
    await runSession(engine, files, options);
  } finally {
    engine.close();
  }
}
