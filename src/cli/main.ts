import { Cancelled, codeOf, errorCodeOf, InternalError, messageOf, UsageError, UserError } from '../base/errors.ts';
import { acceptAnyFileName } from '../base/file-names.ts';
import { onEncodingGuess } from '../base/text-encoding.ts';
import { printable, withoutPasswords } from '../base/words.ts';
import { runProgram } from './program.ts';
import { writeNotice } from './standard-error.ts';

acceptAnyFileName();
process.title = 'cutty';
const verbose = process.argv.includes('--verbose');

function report(thrown: unknown): void {
  const error = thrown instanceof InternalError ? thrown.cause : thrown;
  const sentence =
    error instanceof UserError
      ? error.message
      : `Internal error: ${messageOf(error)}${verbose ? '' : ' (--verbose shows where)'}`;
  writeNotice('error', withoutPasswords(sentence), errorCodeOf(error));
  if (verbose && error instanceof Error)
    process.stderr.write(
      `${withoutPasswords(error.stack ?? '')
        .split('\n')
        .map(printable)
        .join('\n')}\n`,
    );
  // A cancelled run already has its signal's code.
  if (!(error instanceof Cancelled && process.exitCode)) process.exitCode = error instanceof UsageError ? 2 : 1;
}

// It is not an error when a reader such as head closes the pipe early.
process.stdout.on('error', (error) => {
  if (codeOf(error) !== 'EPIPE' && !process.stdout.isTTY)
    report(new UserError(`Cannot write standard output: ${error.message}.`));
});
process.stderr.on('error', () => {});
const guesses = new Set<string>();
onEncodingGuess((guess) => guesses.has(guess) || (guesses.add(guess) && writeNotice('warning', guess)));

// Node ends with exit code 0 when nothing is left to wait for, even if a promise never settled.
let hasEnded = false;
process.once('beforeExit', () => {
  if (!hasEnded) report(new Error('the command stopped before its work was finished.'));
});
runProgram(process.argv)
  .catch(report)
  .finally(() => {
    hasEnded = true;
  });
