// Declares the subcommands that record, and that search through footage.

import { Argument, type Command, Option } from 'commander';
import { parseNumber } from '../base/parse-number.ts';
import { DETECTION_OPTIONS, DETECTIONS } from '../detect/options.ts';
import { bandwidthOption, examples, graphicsOption, OVERWRITE, repeated } from './flags.ts';

function numberOption(flags: string, help: string, [lowest, highest]: readonly [number, number]): Option {
  return new Option(flags, help).argParser((word) => parseNumber(word, flags.replace(/ .*/, ''), lowest, highest));
}

export function addCapture(program: Command): void {
  program
    .command('record')
    .description('record a camera, a microphone, the screen or a stream')
    .option(
      '--from <source>',
      'v4l2[:DEVICE], alsa[:DEVICE], pulse[:SOURCE], x11[:DISPLAY], dv, dvb[:DEVICE], lavfi:GRAPH, a URL, - or a channel; give two for picture and sound',
      repeated,
    )
    .option('-o, --output <file>', 'a new file to record to; .mkv holds any stream without re-encoding')
    .option('--duration <time>', 'stop after recording for this long')
    .option('--at <clock>', 'start at this time, such as 20:15 or 2031-05-04T20:15')
    .option('--paused', 'wait for a key, or for "resume" or "frame" on standard input')
    .option('--preset <name>', 'encode with this preset; by default compressed streams are copied')
    .option(
      '--input <name=value>',
      "an option for FFmpeg's device or protocol, such as video_size=1280x720; 2:name=value is for the second source",
      repeated,
    )
    .option('--program <number>', 'the transport stream program to record')
    .option('--list <file>', 'make the recordings listed in this file, one line of options each')
    .option('--detach', 'record in the background')
    .option('--save-channel <name>', 'save --from, --input and --program as a channel with this name')
    .option('--remove-channel <name>', 'remove a saved channel')
    .option('--channels', 'list the saved channels')
    .addOption(graphicsOption())
    .addOption(bandwidthOption())
    .addHelpText(
      'after',
      examples(
        'cutty record --from v4l2 --from alsa -o take.mkv',
        'cutty record --from x11::0 --input framerate=15 -o screen.mp4',
        'cutty record --from udp://239.0.0.1:1234 --at 20:15 --duration 1:30:00 -o film.ts --detach',
      ),
    )
    .action(async (options) => (await import('./record.ts')).record(options));

  const detect = program
    .command('detect')
    .description('find scenes, silence, black or advertising breaks')
    .addArgument(new Argument('<what>').choices(DETECTIONS))
    .argument('<file>', 'media or a project')
    .option('--range <range>', 'search only A-B');
  for (const [name, { unit, range, usual, help }] of Object.entries(DETECTION_OPTIONS))
    detect.addOption(
      numberOption(
        `--${name} <${unit}>`,
        `${help} (${Object.entries(usual)
          .map((pair) => pair.join(' '))
          .join(', ')})`,
        range,
      ),
    );
  detect
    .option('--json', 'print JSON')
    .option('--sheet [image]', 'also draw a thumbnail of each result, in the terminal or to this file')
    .option(...OVERWRITE)
    .addOption(graphicsOption())
    .addHelpText(
      'after',
      examples(
        'cutty detect scenes film.mp4 --sheet',
        'cutty detect ads show.ts | cutty trim show.ts --remove-from - -o show.mkv',
      ),
    )
    .action(async (what, file, options) => (await import('./detect.ts')).detectIn(what, file, options));

  program
    .command('sync')
    .description('compare the sound of recordings of one event to find when each starts')
    .argument('<files...>')
    .option('--json', 'print JSON')
    .addHelpText(
      'after',
      examples(
        'cutty sync wide.mp4 close.mp4 desk.wav',
        "cutty edit gig.cutty -c 'multicam wide.mp4 close.mp4 desk.wav --sound 3'",
      ),
    )
    .action(async (files, options) => (await import('./sync.ts')).sync(files, options));
}
