import { writeThroughDraft } from '../base/output-file.ts';
import type { Engine, PictureForm } from '../engine/types.ts';
import { wholePicture } from '../engine/whole-picture.ts';
import type { Plan } from '../plan/types.ts';
import type { Size } from '../project/types.ts';
import { displaySizeOf, imageEncodingFor } from '../render/output/images.ts';
import { type Flicks, momentAt } from '../time/flicks.ts';

import type { Call } from './call.ts';

export interface Moment {
  readonly time: Flicks;
  readonly span: Flicks;
}

export class Still {
  readonly size: Size;

  /** `inputs` are the files that `write` must never replace. */
  constructor(
    private readonly call: Call,
    private readonly plan: Plan,
    private readonly moment: Moment,
    private readonly inputs: readonly string[],
  ) {
    this.size = displaySizeOf(plan.format);
  }

  get engine(): Engine {
    return this.call.engine;
  }

  draw(size: Size, form: PictureForm): Promise<Uint8Array> {
    const request = { plan: this.plan, ...this.moment, ...size, form, direction: 0, quality: 'best' } as const;
    return wholePicture(this.engine, request, this.call.watch('Indexing'));
  }

  /** Writes an image of the type that the extension of `output` names. */
  async write(output: string, overwrite: boolean): Promise<void> {
    let encoding = imageEncodingFor(output);
    if (await this.engine.run('showsTransparency', { plan: this.plan, range: momentAt(this.moment.time) })) {
      if (['png', 'tiff'].includes(encoding.codec)) encoding = { ...encoding, format: 'rgba' };
      else this.call.warn(['Transparency is flattened onto black; PNG and TIFF keep it.']);
    }
    await writeThroughDraft(output, { overwrite, inputs: this.inputs }, async (draft) =>
      draft.write(await this.draw(this.size, { kind: 'image', encoding })),
    );
  }
}
