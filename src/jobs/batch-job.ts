// One render in a batch list, whether the list is ours or Cinelerra's.

import type { UserError } from '../base/errors.ts';
import type { Entry } from '../base/line-file.ts';
import type { RenderOptions } from '../render/options/schema.ts';

export interface BatchJob {
  readonly enabled: boolean;
  readonly source: string;
  readonly output: string;
  readonly options: RenderOptions;
}

export interface BatchEntry extends Entry {
  /** The job, or the error that says why the line is not one. */
  readonly job: BatchJob | UserError;
}
