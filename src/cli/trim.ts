import { TRIM_OPTION_NAMES, trim as trimFiles } from '../api/trim.ts';
import { UsageError, UserError } from '../base/errors.ts';
import { pluralise } from '../base/words.ts';
import { print, printJson, withStatus } from './console.ts';
import { callOptionsOf, checkNotTerminal, optionsOfFlags, reportLines } from './library.ts';

interface TrimFlags {
  readonly output: string;
  readonly dryRun?: boolean;
  readonly json?: boolean;
}

export function trim(inputs: readonly string[], flags: TrimFlags): Promise<void> {
  const { output, json, dryRun = false } = flags;
  checkNotTerminal(output);
  if (json && output === '-') throw new UsageError('--json and -o - would both use standard output.');
  return withStatus(async (status) => {
    const { outputs, failures } = await trimFiles(inputs, {
      ...optionsOfFlags(flags, TRIM_OPTION_NAMES),
      ...callOptionsOf(status),
      output,
      onOutput(file) {
        status.clear();
        if (json) return;
        if (dryRun) print(...reportLines(file));
        else status.tell(...reportLines(file));
      },
      onFailure: ({ error }) => status.tell(`cutty: ${error.message}`),
    });
    status.clear();
    if (json) {
      printJson({
        dryRun,
        outputs: outputs.map(({ report: _, ...facts }) => facts),
        failures: failures.map(({ input, error }) => ({ input, error: error.message })),
      });
    }
    if (failures.length > 0)
      throw new UserError(`${failures.length} of ${pluralise(inputs.length, 'file')} could not be trimmed.`);
  });
}
