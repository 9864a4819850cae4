// The engine's encoded pictures, as each graphics protocol wants them.

import type { PictureForm } from '../engine/types.ts';
import type { Size } from '../project/types.ts';
import { IMAGE_ENCODINGS } from '../render/images.ts';
import type { Capabilities, ColourDepth, Graphics } from './capabilities.ts';
import type { Box, Cell } from './cells.ts';
import { Pen } from './pen.ts';

export type Protocol = Exclude<Graphics, 'none'>;

/** How a picture is to be asked for, and the cells that it will cover. */
export interface Placement {
  readonly protocol: Protocol;
  readonly form: PictureForm;
  readonly pixels: Size;
  readonly box: Box;
}

export interface Picture extends Placement {
  readonly bytes: Uint8Array;
}

const KITTY_IMAGE = 0x637479;
const KITTY_CHUNK = 4096;

export const REMOVE_KITTY_IMAGES = '\x1b_Ga=d,d=A,q=2\x1b\\';

export function removeKittyImage(slot: number): string {
  return `\x1b_Ga=d,d=I,i=${KITTY_IMAGE + slot},q=2\x1b\\`;
}

function formOf(protocol: Protocol, known: Capabilities): PictureForm {
  if (protocol === 'sixel') return { kind: 'sixel', registers: Math.min(known.sixelRegisters ?? 256, 256) };
  if (protocol === 'iterm') return { kind: 'image', encoding: IMAGE_ENCODINGS.jpg };
  return { kind: protocol === 'kitty' ? 'deflated-rgb' : 'blocks' };
}

/** The largest picture of that aspect which fits `area`, centred in it. */
export function placePicture(
  protocol: Protocol,
  aspect: number,
  area: Box,
  cell: Size,
  known: Capabilities,
): Placement {
  const limit = protocol === 'sixel' ? known.sixelLimit : undefined;
  const widest = Math.min(area.width * cell.width, limit?.width ?? Infinity);
  const tallest = Math.min(area.height * cell.height, limit?.height ?? Infinity, widest / aspect);
  // A sixel band is six pixels high, and a partial one may be painted whole.
  const height = Math.max(1, protocol === 'sixel' && tallest >= 6 ? tallest - (tallest % 6) : Math.floor(tallest));
  const width = Math.max(1, Math.min(widest, Math.round(height * aspect)));
  const whole = protocol === 'blocks' ? (cells: number) => Math.max(1, Math.round(cells)) : Math.ceil;
  const [columns, rows] = [whole(width / cell.width), whole(height / cell.height)];
  return {
    protocol,
    form: formOf(protocol, known),
    pixels: protocol === 'blocks' ? { width: columns, height: 2 * rows } : { width, height },
    box: {
      x: area.x + ((area.width - columns) >> 1),
      y: area.y + ((area.height - rows) >> 1),
      width: columns,
      height: rows,
    },
  };
}

export function blockCells({ bytes, box }: Picture): Cell[][] {
  const colours = new Uint32Array(Uint8Array.from(bytes).buffer);
  return Array.from({ length: box.height }, (_, y) =>
    Array.from({ length: box.width }, (_, x) => {
      const at = 2 * (y * box.width + x);
      return { text: '▀', colour: colours[at] ?? 0, ground: colours[at + 1] ?? 0, picture: true };
    }),
  );
}

function kittyImage(picture: Picture, payload: string, slot: number | undefined): string {
  const identity = slot === undefined ? '' : `,i=${KITTY_IMAGE + slot},p=1,C=1`;
  let header = `a=T,f=24,o=z,s=${picture.pixels.width},v=${picture.pixels.height}${identity},`;
  let sequence = '';
  for (let start = 0; start < payload.length; start += KITTY_CHUNK) {
    const more = start + KITTY_CHUNK < payload.length ? 1 : 0;
    sequence += `\x1b_G${header}q=2,m=${more};${payload.slice(start, start + KITTY_CHUNK)}\x1b\\`;
    header = '';
  }
  return sequence;
}

/** Draws a picture in pixels at the cursor. With a `slot`, it takes the place of the last one in that. */
export function imageSequence(picture: Picture, slot: number | undefined): string {
  const bytes = Buffer.from(picture.bytes.buffer, picture.bytes.byteOffset, picture.bytes.length);
  if (picture.protocol === 'sixel') return `\x1bP0;1q${bytes.toString('latin1')}\x1b\\`;
  if (picture.protocol === 'kitty') return kittyImage(picture, bytes.toString('base64'), slot);
  const size = `width=${picture.box.width};height=${picture.box.height}`;
  return `\x1b]1337;File=inline=1;size=${bytes.length};${size}:${bytes.toString('base64')}\x07`;
}

/** A picture as part of ordinary, scrolling output. */
export function inlinePicture(picture: Picture, depth: ColourDepth): string {
  if (picture.protocol !== 'blocks') return `${imageSequence(picture, undefined)}\n`;
  const lines = blockCells(picture).map((row) => {
    const pen = new Pen(depth);
    return `${row.map((cell) => pen.write(cell)).join('')}\x1b[m\n`;
  });
  return lines.join('');
}
