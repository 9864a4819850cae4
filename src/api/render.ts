import { messageOf, UserError } from '../base/errors.ts';
import type { OptionType } from '../base/option-types.ts';
import { SWITCH, text } from '../base/option-types.ts';
import { isPipe } from '../base/output-file.ts';
import { unsavedWorkWarnings } from '../editor/persistence/journal-key.ts';
import { isOwnProject } from '../project/stored.ts';
import { saveProfile } from '../render/options/profiles.ts';
import { readRenderOptions } from '../render/options/render-options.ts';
import type { RenderSource } from '../render/options/requests.ts';
import { openRenderSource, presetFor, requestsFor } from '../render/options/requests.ts';
import type { RenderOptions as CheckedOptions, RenderOptionInputs } from '../render/options/schema.ts';
import { RENDER_OPTIONS } from '../render/options/schema.ts';
import type { Call } from './call.ts';
import { withCall, withLibraryErrors } from './call.ts';
import { CALLBACK, FILE, inputName, readOptions, requiredOutput } from './options.ts';
import { snapshotOf } from './project.ts';
import { Renderer } from './renderer.ts';
import type { CallOptions, Project, ReadingOptions, RenderedFile, RenderResult } from './types.ts';

interface OwnOptions {
  /** The file to write. Its extension picks the default preset. */
  readonly output: string;
  /** Leaves the render to a process of its own, and returns its job's id at once. `cutty jobs` follows it. */
  readonly detach?: boolean | undefined;
  /** Shares the work among the workers of the farm at this address, such as `redis://host:6379`. */
  readonly farm?: string | undefined;
  /** Also saves the options under this name, for `profile`. */
  readonly saveProfile?: string | undefined;
  /** Called as each output is finished. */
  readonly onOutput?: ((file: RenderedFile) => void) | undefined;
}

export interface RenderOptions extends OwnOptions, RenderOptionInputs, ReadingOptions, CallOptions {}

const OWN_TYPES = {
  output: FILE,
  detach: SWITCH,
  farm: text('url'),
  saveProfile: text('name'),
  onOutput: CALLBACK,
} satisfies Record<keyof OwnOptions, OptionType<unknown>>;

async function open(file: string, options: CheckedOptions, call: Call): Promise<RenderSource> {
  const source = await openRenderSource(call.engine, file, options, call.watch('Indexing'));
  call.warn(isOwnProject(file) ? await unsavedWorkWarnings(file) : source.warnings);
  return source;
}

/** Renders a project, or converts media. An open project is rendered as it is now, whether or not that is saved. */
export function render(source: string | Project, options: RenderOptions): Promise<RenderResult> {
  return withLibraryErrors(async () => {
    const own = readOptions(options, OWN_TYPES, Object.keys(RENDER_OPTIONS));
    const output = requiredOutput(own.output);
    const checked = readRenderOptions(options);
    presetFor(output, checked);
    // A pipe may be a descriptor that a child lacks.
    return withCall({ ...options, inProcess: options.inProcess || isPipe(output) }, async (call) => {
      const opened = await (typeof source === 'string'
        ? open(inputName(source, options), checked, call)
        : snapshotOf(source));
      const requests = requestsFor(opened, output, checked);
      if (own.saveProfile !== undefined) saveProfile(own.saveProfile, checked);
      const outputs: RenderedFile[] = [];
      const renderer = new Renderer(call, own, (file) => {
        outputs.push(file);
        call.notify(options.onOutput, file);
      });
      try {
        await renderer.add(requests);
        const { jobs, failures } = await renderer.finish();
        if (failures.length > 0) throw new UserError(failures.map(messageOf).join(' '), { cause: failures[0] });
        return { outputs, jobs };
      } finally {
        renderer.close();
      }
    });
  });
}
