import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { box, sampleEntryOf, samplesOf, whole } from '../support/boxes.ts';
import { ffmpeg, framesOf } from '../support/ffmpeg.ts';
import { cutty, fresh, freshFolder, infoOf, succeed, withFiles } from '../support/files.ts';

const TILE = 64;
const VERSION_0 = whole(0, 4);
const GREYS = [40, 100, 160, 220];

/**
 * A HEIF file as a phone writes it, by ISO/IEC 23008-12: a grid of four HEVC tiles that is cropped to its size and then
 * turned by so many quarters anticlockwise. Items 1 to 4 are the tiles, and 5 is the grid.
 */
function gridPhoto(width, height, quarters, pixels) {
  const video = fresh('tiles.mp4');
  ffmpeg(
    [
      `-f rawvideo -pix_fmt gray -s ${TILE}x${TILE} -i - -vf scale=out_range=full -color_range pc -pix_fmt ${pixels}`,
      '-c:v libx265 -x265-params keyint=1:log-level=none',
      [video],
    ],
    Buffer.concat(GREYS.map((grey) => Buffer.alloc(TILE * TILE, grey))),
  );
  const grid = Buffer.concat([Buffer.of(0, 0, 1, 1), whole(width, 2), whole(height, 2)]);
  const items = [...samplesOf(video).map(({ bytes }) => bytes), grid];
  const perItem = (make) => items.map((bytes, index) => make(index + 1, bytes === grid, bytes));
  const size = (...sides) => box('ispe', VERSION_0, ...sides.map((side) => whole(side, 4)));
  const ESSENTIAL = 128;
  const head = (dataStart) => {
    let end = dataStart;
    const location = (id, _, { length }) => {
      end += length;
      return Buffer.concat([whole(id, 2), whole(0, 2), whole(1, 2), whole(end - length, 4), whole(length, 4)]);
    };
    // Tiles are hidden items.
    const information = (id, isGrid) =>
      box('infe', [2, 0, 0, isGrid ? 0 : 1], whole(id, 2), whole(0, 2), isGrid ? 'grid\0' : 'hvc1\0');
    const association = (id, isGrid) => [0, id, 2, ...(isGrid ? [3, ESSENTIAL | 4] : [ESSENTIAL | 1, 2])];
    const properties = box(
      'ipco',
      box('hvcC', sampleEntryOf(video).record),
      size(TILE, TILE),
      size(width, height),
      box('irot', [quarters]),
    );
    return Buffer.concat([
      box('ftyp', 'heic', VERSION_0, 'mif1heic'),
      box(
        'meta',
        VERSION_0,
        box('hdlr', VERSION_0, VERSION_0, 'pict', Buffer.alloc(13)),
        box('pitm', VERSION_0, whole(5, 2)),
        box('iloc', VERSION_0, [0x44, 0], whole(5, 2), ...perItem(location)),
        box('iinf', VERSION_0, whole(5, 2), ...perItem(information)),
        box('iref', VERSION_0, box('dimg', ...[5, 4, 1, 2, 3, 4].map((number) => whole(number, 2)))),
        box('iprp', properties, box('ipma', VERSION_0, whole(5, 4), ...perItem(association))),
      ),
    ]);
  };
  const path = fresh('photo.heic');
  writeFileSync(path, Buffer.concat([head(head(0).length + 8), box('mdat', ...items)]));
  return path;
}

test.each([
  ['upright', 0, 'yuv420p', [120, 100], [0, 1, 2, 3]],
  ['turned', 3, 'yuv420p', [100, 120], [2, 0, 3, 1]],
  ['10-bit', 0, 'yuv420p10le', [120, 100], [0, 1, 2, 3]],
])('a HEIC photo of tiles opens whole: %s', (_, quarters, pixels, [width, height], corners) => {
  const [photo, output] = [gridPhoto(120, 100, quarters, pixels), fresh('frame.png')];
  expect(infoOf(photo)).toMatchObject({ container: 'HEIF image', streams: [{ width, height, still: true }] });
  succeed(['frame', photo, '--at', '0', '-o', output]);
  const [seen] = framesOf(output, 4, 4);
  for (const [corner, place] of [0, 3, 12, 15].entries())
    expect(Math.abs(seen[place] - GREYS[corners[corner]])).toBeLessThan(5);
});

test('a photo that is cut short, or a missing libheif, is named as the cause', () => {
  const [photo, damaged] = [gridPhoto(120, 100, 0, 'yuv420p'), fresh('damaged.heic')];
  writeFileSync(damaged, readFileSync(photo).subarray(0, 200));
  expect(cutty(['info', damaged])).toMatchObject({
    status: 1,
    err: expect.stringContaining('cannot be read as a HEIF photo'),
  });
  const env = { ...process.env, LD_LIBRARY_PATH: withFiles(freshFolder(), { 'libheif.so.1': '' }) };
  expect(cutty(['info', photo], { env })).toMatchObject({
    status: 1,
    err: expect.stringContaining('install libheif1'),
  });
});
