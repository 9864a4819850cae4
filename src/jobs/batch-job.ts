// One render in a batch list, whether the list is ours or Cinelerra's.

import type { UserError } from '../base/errors.ts';
import type { Entry } from '../base/line-file.ts';
import type { RenderWish } from '../render/wish.ts';

export interface BatchJob {
  readonly enabled: boolean;
  readonly source: string;
  readonly output: string;
  readonly wish: RenderWish;
}

export interface BatchEntry extends Entry {
  /** The job, or the error that says why the line is not one. */
  readonly job: BatchJob | UserError;
}
