import type { Engine, PictureRequest, TaskOptions } from './types.ts';

export async function wholePicture(
  engine: Engine,
  request: Omit<PictureRequest, 'cutting'>,
  watch?: TaskOptions,
): Promise<Uint8Array> {
  const [piece] = await engine.run('picture', request, watch);
  if (!piece) throw new Error(`A picture in the form ${request.form.kind} has no bytes.`);
  return piece.bytes;
}
