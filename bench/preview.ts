import xterm from '@xterm/headless';
import { Decoder } from 'sixel';
import { LocalEngine } from '../src/engine/local.ts';
import { openFiles } from '../src/formats/open.ts';
import { planAround } from '../src/plan/plan.ts';
import { NO_RESOLVED_MEDIA } from '../src/project/defaults.ts';
import type { Size } from '../src/project/types.ts';
import { blockCells, layOutPicture } from '../src/terminal/graphics.ts';
import { Link } from '../src/terminal/link.ts';
import { PictureStream } from '../src/terminal/picture-stream.ts';
import { Screen } from '../src/terminal/screen.ts';
import { startOfUnit } from '../src/time/rate.ts';
import { FFMPEG, MPV, run, timed, words } from './programs.ts';
import { type Bench, compared, figure, inTurn, type Line, type Row } from './row.ts';
import { sixelsIn } from './sixel-terminal.ts';

const FRAMES = 150;
const AREA = { x: 0, y: 0, width: 80, height: 23 };

type Protocol = 'sixel' | 'blocks';

interface Played {
  readonly cpuSeconds: number;
  readonly output: string;
}

/** A picture as packed RGB. */
interface Seen extends Size {
  readonly pixels: readonly number[];
}

/** The editor's own path while playing, from the file to the terminal's bytes, without its clock. */
async function playWithCutty(clip: string, protocol: Protocol): Promise<Played> {
  const before = process.cpuUsage();
  const engine = new LocalEngine();
  const { project } = (await openFiles(engine, [clip], { withSound: false })).document;

  const placement = layOutPicture(protocol, 16 / 9, AREA, { width: 8, height: 16 }, { answered: true });
  const written: string[] = [];
  const link: Link = new Link(
    (text) => written.push(text),
    () => ({ bandwidth: 1e12, remote: false, hidden: false }),
  );
  const screen = new Screen(link, () => {});
  const feed = new PictureStream(screen, link);
  screen.reset({ depth: 'true', light: false, ascii: false });
  for (let frame = 0; frame < FRAMES; frame++) {
    const moment = {
      time: startOfUnit(frame, project.format.frameRate),
      span: startOfUnit(1, project.format.frameRate),
    };
    const order = feed.prepareRequest(placement, 'draft', 1);
    const pieces = await engine.run('picture', {
      ...moment,
      plan: planAround(project, NO_RESOLVED_MEDIA, moment.time),
      ...order.request,
      direction: 1,
      quality: 'draft',
    });
    const picture = { ...placement, image: order.toImage(pieces) };
    if (protocol === 'sixel') screen.draw([], [picture]);
    else screen.draw(picture.image.tiles.flatMap(blockCells));
    link.receiveAck();
  }
  const { user, system } = process.cpuUsage(before);
  return { cpuSeconds: (user + system) / 1e6, output: written.join('') };
}

function playWithMpv(folder: string, clip: string, protocol: Protocol): Played {
  const output =
    protocol === 'sixel'
      ? '--vo=sixel --vo-sixel-width=640 --vo-sixel-height=360 --vo-sixel-pad-x=0 --vo-sixel-pad-y=0'
      : '--vo=tct --vo-tct-width=80 --vo-tct-height=23 --keepaspect=no';
  const cost = timed(folder, [...MPV, ...words(`${output} --untimed --framedrop=no --frames=${FRAMES}`), clip]);
  return { cpuSeconds: cost.cpuSeconds, output: cost.output.toString() };
}

function lastSixel(output: string): Seen {
  const decoder = new Decoder();
  decoder.init(0, null, 256);
  decoder.decodeString(sixelsIn(output).at(-1) ?? '');
  const pixels = [...decoder.data32].flatMap((colour) => [colour & 255, (colour >> 8) & 255, (colour >> 16) & 255]);
  return { width: decoder.width, height: decoder.height, pixels };
}

async function lastBlocks(output: string): Promise<Seen> {
  const emulator = new xterm.Terminal({ cols: 80, rows: 25, allowProposedApi: true });
  await new Promise<void>((resolve) => emulator.write(output, resolve));
  const lines = Array.from({ length: 25 }, (_, y) => emulator.buffer.active.getLine(y)).filter((line) =>
    line?.getCell(0)?.isBgRGB(),
  );
  const pixels = lines.flatMap((line) =>
    ['▀█', '▄█'].flatMap((inked) =>
      Array.from({ length: 80 }, (_, x) => {
        const cell = line?.getCell(x);
        const colour = (inked.includes(cell?.getChars() || ' ') ? cell?.getFgColor() : cell?.getBgColor()) ?? 0;
        return [colour >> 16, (colour >> 8) & 255, colour & 255];
      }).flat(),
    ),
  );
  return { width: 80, height: 2 * lines.length, pixels };
}

/** Against the nearest of ffmpeg's last few frames, since mpv may stop a frame early or late. */
async function psnrOf(clip: string, protocol: Protocol, played: Played | undefined): Promise<number> {
  const output = played?.output ?? '';
  const { width, height, pixels } = protocol === 'sixel' ? lastSixel(output) : await lastBlocks(output);
  const filter = `trim=start_frame=${FRAMES - 3},scale=${width}:${height}:flags=area`;
  const truth = run([
    ...FFMPEG,
    '-i',
    clip,
    ...words(`-vf ${filter} -vsync passthrough -frames:v 5  -pix_fmt rgb24 -f rawvideo -`),
  ]);
  const errorAt = (frame: number): number =>
    pixels.reduce((sum, value, index) => sum + (value - (truth[frame * pixels.length + index] ?? 0)) ** 2, 0);
  const error = Math.min(...[0, 1, 2, 3, 4].map(errorAt));
  return 10 * Math.log10((255 * 255 * pixels.length) / error);
}

async function linesFor({ folder, sources, runs }: Bench, protocol: Protocol): Promise<Line[]> {
  const clip = sources.clip('a');
  const [ours, theirs] = await inTurn(
    runs,
    () => playWithCutty(clip, protocol),
    () => playWithMpv(folder, clip, protocol),
  );
  const cpu = ({ cpuSeconds }: Played): number => (cpuSeconds * 1000) / FRAMES;
  const size = ({ output }: Played): number => Buffer.byteLength(output) / 1000 / FRAMES;
  const [name, mostCpu, mostBytes] =
    protocol === 'sixel' ? ['sixel 640×360', 0.4, 0.5] : ['half-blocks 80×23', undefined, 0.3];
  return [
    compared(`${name}: CPU a frame (mpv)`, 'ms', ours.map(cpu), theirs.map(cpu), mostCpu),
    compared(`${name}: bytes a frame`, 'kB', ours.map(size), theirs.map(size), mostBytes),
    [
      `${name}: PSNR`,
      figure(await psnrOf(clip, protocol, ours[0]), 'dB'),
      protocol === 'sixel' ? figure(await psnrOf(clip, protocol, theirs[0]), 'dB') : '',
    ],
  ];
}

export const previewRow: Row = async (bench) => [
  ...(await linesFor(bench, 'sixel')),
  ...(await linesFor(bench, 'blocks')),
];
