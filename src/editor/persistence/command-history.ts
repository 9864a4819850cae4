// The lines typed at the prompt, kept between runs. A failure to read or write them is ignored.
import { join } from 'node:path';
import { withFileLock } from '../../base/file-lock.ts';
import { ensureUserFolder, userFolder } from '../../base/folders.ts';
import { meaningfulLines, readText } from '../../base/input-file.ts';
import { writeFileAtomically } from '../../base/output-file.ts';
import { withoutPasswords } from '../../base/words.ts';

const HEADING = '# version 1';
const MAX_LINES = 500;

function historyPath(): string {
  return join(userFolder('state'), 'history');
}

export function readHistory(): string[] {
  try {
    return meaningfulLines(readText(historyPath())).map(({ text }) => text);
  } catch {
    return [];
  }
}

export function withLine(history: readonly string[], line: string): string[] {
  return [...history.filter((each) => each !== line), line].slice(-MAX_LINES);
}

export function storeInHistory(line: string): void {
  try {
    ensureUserFolder('state');
    withFileLock(historyPath(), () => {
      const lines = [HEADING, ...withLine(readHistory(), withoutPasswords(line))];
      writeFileAtomically(historyPath(), `${lines.join('\n')}\n`, { overwrite: true, inputs: [] });
    });
  } catch {
    // The journal reports a folder that cannot be written.
  }
}
