import { beforeAll, expect, test } from 'vitest';
import { ffmpeg, streamOf } from '../../support/ffmpeg.ts';
import { fresh, infoOf, range, succeed } from '../../support/files.ts';
import { keeping, trimmed } from '../../support/trims.ts';

const [WIDTH, HEIGHT, FRAMES] = [64, 32, 30];

/** Red all over. Frame n is opaque for its first 2n + 2 columns, and transparent beyond them. */
function wipe(name, codec, alpha = 'if(lt(X,2*N+2),255,0)') {
  const path = fresh(name);
  const graph = `color=red:s=${WIDTH}x${HEIGHT}:d=2,format=gbrap,geq=r=255:g=0:b=0:a='${alpha}'`;
  ffmpeg([['-f', 'lavfi', '-i', graph], `-frames:v ${FRAMES} ${codec}`, [path]]);
  return path;
}

/** The middle row of each frame, as RGBA pixels. */
function rowsOf(file) {
  const decoder = { vp8: '-c:v libvpx', vp9: '-c:v libvpx-vp9' }[streamOf(file, 'video').codec_name] ?? '';
  const { stdout } = ffmpeg([decoder, ['-i', file], '-vsync passthrough -pix_fmt rgba -f rawvideo -']);
  return range(0, stdout.length / (4 * WIDTH * HEIGHT)).map((frame) =>
    range(0, WIDTH).map((x) => [...stdout.subarray(4 * ((frame * HEIGHT + HEIGHT / 2) * WIDTH + x)).subarray(0, 4)]),
  );
}

/** Each frame's number, by how far `isCovered` holds. */
function numbersBy(isCovered, file) {
  return rowsOf(file).map((row) => Math.round(row.filter(isCovered).length / 2) - 1);
}
const isOpaque = ([, , , alpha]) => alpha > 128;
const isRed = ([red]) => red > 128;

let webm;
beforeAll(() => {
  webm = wipe('alpha.webm', '-c:v libvpx-vp9 -g 8 -pix_fmt yuva420p');
});

test('the alpha of VP9 is read, and shows the track below', () => {
  expect(infoOf(webm).streams[0]).toMatchObject({ pixelFormat: 'yuva420p', alpha: true });
  const [below, project, output] = [fresh('blue.mp4'), fresh('p.cutty'), fresh('out.webm')];
  ffmpeg([`-f lavfi -i color=blue:s=${WIDTH}x${HEIGHT} -frames:v ${FRAMES}`, [below]]);
  succeed(['edit', project, '-c', `load ${webm}`, '-c', `load ${below} --as tracks`]);
  expect(succeed(['render', project, '-o', output]).err).not.toContain('flattened');
  expect(infoOf(output).streams[0].alpha).toBe(false);
  expect(numbersBy(([, , blue]) => blue < 128, output)).toEqual(range(0, FRAMES));
});

test.each([
  ['vp9.webm', undefined, true],
  ['vp8.webm', '-c:v libvpx -auto-alt-ref 0 -pix_fmt yuva420p', false],
  ['prores.mov', '-c:v prores_ks -profile:v 4444 -pix_fmt yuva444p10le', true],
  ['animation.mov', '-c:v qtrle', false],
  ['palette.gif', '-vf split[a][b];[a]palettegen[p];[b][p]paletteuse', false],
])('a trim of %s keeps the alpha', (name, codec, isCopied) => {
  const report = trimmed(codec ? wipe(name, codec) : webm, name.split('.')[1], keeping([[3, 27]]));
  expect([report.streams[0].copiedSeconds > 0, report.notices]).toEqual([isCopied, []]);
  expect(numbersBy(isOpaque, report.output)).toEqual(range(3, 27));
});

test.each([
  ['out.mov', 'prores-4444'],
  ['out.webm', 'vp9'],
  ['out.mkv', 'lossless'],
])('%s by the preset %s has alpha', (name, preset) => {
  const output = fresh(name);
  expect(succeed(['render', webm, '--preset', preset, '--segment', '0.5', '-o', output]).err).not.toContain(
    'flattened',
  );
  expect(numbersBy(isOpaque, output)).toEqual(range(0, FRAMES));
});

test.each([
  ['trim', 'out.mp4'],
  ['render', 'out.webm', '--pixels', 'yuv420p'],
])('%s to %s lays the picture over black, and says so', (command, name, ...flags) => {
  const output = fresh(name);
  expect(succeed([command, webm, '-o', output, ...flags]).err).toContain('Transparency is flattened onto black');
  expect(numbersBy(isRed, output)).toEqual(range(0, FRAMES));
  expect(infoOf(output).streams[0].alpha).toBe(false);
});

test('a frame keeps its alpha as PNG', () => {
  const output = fresh('frame.png');
  succeed(['frame', webm, '--at', '13f', '-o', output]);
  expect(numbersBy(isOpaque, output)).toEqual([13]);
  expect(succeed(['frame', webm, '--at', '0', '-o', fresh('frame.jpg')]).err).toContain('flattened');
});

test('alpha that is opaque everywhere is no transparency', () => {
  const [source, output] = [wipe('opaque.mov', '-c:v png', '255'), fresh('out.webm')];
  expect(succeed(['render', source, '-o', fresh('out.mp4')]).err).not.toContain('flattened');
  succeed(['render', source, '-o', output]);
  expect(infoOf(output).streams[0].alpha).toBe(false);
});
