import type { Still } from '../api/still.ts';
import { UsageError } from '../base/errors.ts';
import { capitalised } from '../base/words.ts';
import { cellSizeOf, chooseGraphics, colourDepthOf, type GraphicsChoice } from '../terminal/capabilities.ts';
import { inlinePicture, layOutPicture } from '../terminal/graphics.ts';
import { pictureAdvice } from '../terminal/multiplexer.ts';
import { askTerminal } from '../terminal/terminal.ts';

import type { Status } from './console.ts';

export interface StillFlags {
  readonly output?: string | undefined;
  readonly overwrite?: boolean | undefined;
  readonly graphics: GraphicsChoice;
}

async function drawInline(still: Still, choice: GraphicsChoice): Promise<void> {
  const { engine, size } = still;
  // Avoid kitty's shared memory, since cutty may exit before it is read, and tmux's passthrough, since tmux would
  // scroll without the picture.
  const known = { ...(await askTerminal('nearest')).capabilities, kittyMemory: false };
  const graphics = chooseGraphics(choice, known, process.env);
  if (graphics === 'none')
    throw new UsageError(
      'Pictures are turned off in this terminal; give -o IMAGE, or choose a protocol with --graphics.',
    );
  const [columns, rows] = [process.stdout.columns || 80, process.stdout.rows || 24];
  const pixels = await engine.run('terminalPixels', null);
  const cell = cellSizeOf(known, { width: columns, height: rows, pixels }, graphics);
  const width = graphics === 'blocks' ? columns : Math.min(columns, Math.ceil(size.width / cell.width));
  const area = { x: 0, y: 0, width, height: Math.max(1, rows - 2) };
  let placement = layOutPicture(graphics, size.width / size.height, area, cell, known);
  let bytes = await still.draw(placement.pixels, placement.form);
  while (graphics !== 'blocks' && bytes.length > placement.maxTileBytes && placement.box.width > 1) {
    const narrower = Math.floor(0.95 * placement.box.width * Math.sqrt(placement.maxTileBytes / bytes.length));
    placement = layOutPicture(
      graphics,
      size.width / size.height,
      { ...area, width: Math.max(1, narrower) },
      cell,
      known,
    );
    bytes = await still.draw(placement.pixels, placement.form);
  }
  process.stdout.write(inlinePicture(placement, bytes, colourDepthOf(known, { ...process.env, NO_COLOR: '' })));
  if (choice === 'auto' && known.sixelUnconfirmed)
    process.stderr.write(`${capitalised(pictureAdvice('tmux', undefined, known))}.\n`);
}

/** Writes the picture to `output`, or draws it in the terminal if there is no output. */
export function showStill(
  still: Still,
  { output, overwrite = false, graphics }: StillFlags,
  status: Status,
): Promise<void> {
  status.clear();
  return output === undefined ? drawInline(still, graphics) : still.write(output, overwrite);
}
