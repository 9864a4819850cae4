import { Cancelled, UsageError, UserError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import type { OptionType } from '../base/option-types.ts';
import { isPipe } from '../base/output-file.ts';
import { isProjectFile } from '../formats/project-files.ts';
import { readRenderOptions } from '../render/options/render-options.ts';
import type { RenderOptionInputs, TrimOptionName } from '../render/options/schema.ts';
import { renderOptionsWhere } from '../render/options/schema.ts';
import { checkNaming } from '../render/output/names.ts';
import { withCall, withLibraryErrors } from './call.ts';
import { CALLBACK, FILE, inputName, readOptions, requiredOutput } from './options.ts';
import { TRIM_OPTION_TYPES, type TrimOptionInputs } from './trim-options.ts';
import type { TrimSettings } from './trimmer.ts';
import { Trimmer } from './trimmer.ts';
import type { CallOptions, ReadingOptions, TrimFailure, TrimmedFile, TrimResult } from './types.ts';

interface OwnOptions {
  /** A file or a folder. With `split` or `each`, it may hold `{name}`, `{n}`, `{label}` and `{ext}`. */
  readonly output: string;
  /** Called as each output is finished. */
  readonly onOutput?: ((file: TrimmedFile) => void) | undefined;
  /** With `each`, called as soon as an input has failed. */
  readonly onFailure?: ((failure: TrimFailure) => void) | undefined;
}

export interface TrimOptions
  extends OwnOptions,
    TrimOptionInputs,
    Pick<RenderOptionInputs, TrimOptionName>,
    ReadingOptions,
    CallOptions {}

const OWN_TYPES = {
  output: FILE,
  onOutput: CALLBACK,
  onFailure: CALLBACK,
} satisfies Record<keyof OwnOptions, OptionType<unknown>>;

const SHARED_NAMES = renderOptionsWhere(({ inTrim }) => inTrim);

/** The names of the options that are plain values, and so have flags. */
export const TRIM_OPTION_NAMES: readonly string[] = [...Object.keys(TRIM_OPTION_TYPES), ...SHARED_NAMES];

function settingsOf(inputs: readonly string[], options: TrimOptions): TrimSettings {
  const own = readOptions(options, { ...OWN_TYPES, ...TRIM_OPTION_TYPES }, SHARED_NAMES);
  const shared = readRenderOptions(
    Object.fromEntries(Object.entries(options).filter(([name]) => SHARED_NAMES.some((each) => each === name))),
  );
  const settings = { ...own, output: requiredOutput(own.output), shared };
  if (inputs.length === 0) throw new UsageError('Name at least one input.');
  // An empty list is probably a search that found nothing, so it must not mean everything.
  if (own.keep?.length === 0) throw new UsageError('The list of ranges to keep is empty.');
  if (shared.noAudio && shared.noVideo)
    throw new UsageError('With --no-audio and --no-video there is nothing left to render.');
  if (shared.noAudio && own.audioOffset !== undefined)
    throw new UsageError('With --no-audio there is no sound for --audio-offset.');
  checkNaming(settings);
  const stray = (['margin', 'level', 'shortest'] as const).find((name) => own[name] !== undefined);
  if (stray && !own.removeSilence) throw new UsageError(`--${stray} is for --remove-silence.`);
  return settings;
}

/**
 * Cuts media exactly, copying all but the frames around the cuts. Several inputs are joined, and times then run through
 * them all.
 */
export function trim(input: string | readonly string[], options: TrimOptions): Promise<TrimResult> {
  return withLibraryErrors(async () => {
    const settings = settingsOf([input].flat(), options);
    const inputs = [input].flat().map((file) => inputName(file, options));
    const project = inputs.find(isProjectFile);
    if (project && settings.mode === 'copy')
      throw new UsageError(`${shortPath(project)} is a project, which has no I-frames for --mode copy.`);
    // A pipe may be a descriptor that a child lacks.
    return withCall({ ...options, inProcess: options.inProcess || isPipe(settings.output) }, async (call) => {
      const [outputs, failures]: [TrimmedFile[], TrimFailure[]] = [[], []];
      const trimmer = new Trimmer(inputs, settings, call, (file) => {
        outputs.push(file);
        call.notify(options.onOutput, file);
      });
      if (!settings.each) await trimmer.trim(inputs);
      for (const each of settings.each ? inputs : []) {
        // One bad file is no reason to leave the others uncut.
        await trimmer.trim([each]).catch((error: unknown) => {
          if (error instanceof Cancelled || !(error instanceof UserError)) throw error;
          failures.push({ input: each, error });
          call.notify(options.onFailure, { input: each, error });
        });
      }
      return { outputs, failures };
    });
  });
}
