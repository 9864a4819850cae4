// Decides in which protocol and at what size the terminal gets the frames of filmstrips.
import type { FilmstripFrames } from '../../editor/background/filmstrip-frames.ts';
import type { Protocol } from '../../terminal/graphics.ts';
import type { FilmstripSupply } from '../overlay/filmstrips.ts';
import type { GraphicsFacts } from './pictures.ts';

/** More colours would cost bytes, and could hardly be seen in so small a picture. */
const COLOURS = 48;

/**
 * Sixel pieces line up only if the size of a cell is known. A tmux that draws sixel itself keeps just a few images, and
 * would drop the monitor's to make room.
 */
export function filmstripProtocolFor(
  { graphics, cell, capabilities }: GraphicsFacts,
  isPassedThrough: boolean,
): Protocol {
  const isUnfit = graphics === 'sixel' && (cell.guessed || (capabilities.inTmux && !isPassedThrough));
  return graphics === 'none' || isUnfit ? 'blocks' : graphics;
}

export function filmstripSupplyFor(
  frames: FilmstripFrames,
  protocol: Protocol,
  { cell, capabilities }: GraphicsFacts,
): FilmstripSupply {
  return {
    cellAspect: cell.height / cell.width,
    cell: protocol === 'blocks' ? { width: 1, height: 2 } : cell,
    colours: Math.min(COLOURS, (protocol === 'sixel' && capabilities.sixelRegisters) || COLOURS),
    lookUp: (request) => frames.lookUp(request),
  };
}
