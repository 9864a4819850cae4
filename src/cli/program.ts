import { Argument, Command, CommanderError, Option } from 'commander';
import { TRIM_OPTIONS } from '../api/trim-options.ts';
import { UsageError } from '../base/errors.ts';
import { EVENTS, QUERIES } from '../editor/remote/protocol.ts';
import { DISPLAY_OUTPUTS } from '../engine/types.ts';
import { addCapture } from './capture-flags.ts';
import {
  addEncodingOption,
  addProgressOption,
  addReadingOptions,
  bandwidthOption,
  examples,
  farmOption,
  graphicsOption,
  OVERWRITE,
  TIMES,
  withOptions,
  withRenderOptions,
} from './flags.ts';
import { addRendering } from './rendering-flags.ts';

function addTrim(program: Command): void {
  const trim = program
    .command('trim')
    .description('cut or join media exactly, re-encoding only around the cuts')
    .argument('<inputs...>', 'media files; several are joined, and times refer to the joined whole')
    .requiredOption(
      '-o, --output <file>',
      'a file or a folder; with --split or --each the name may contain {name} {n} {label} {ext}',
    );
  withOptions(trim, Object.entries(TRIM_OPTIONS)).option('--json', 'print the report as JSON');
  withRenderOptions(trim, ({ inTrim }) => inTrim)
    .addHelpText(
      'after',
      `${TIMES}\n${examples(
        'cutty trim talk.mp4 --keep 1:30-45:00 -o short.mp4',
        'cutty trim show.ts --remove 12:00-16:30 --remove 41:10-end -o show.mkv',
        'cutty trim a.mp4 b.mp4 -o joined.mp4',
        "cutty trim gig.mkv --keep-from songs.csv --split -o '{n} {label}.mkv'",
        'cutty trim *.mp4 --each --remove 0-5 -o cut/',
      )}`,
    )
    .action(async (inputs, options) => (await import('./trim.ts')).trim(inputs, options));
}

function addPlayers(program: Command): void {
  program
    .command('play')
    .description('play media or a project, in the terminal or full screen')
    .argument('<file>', 'media or a project')
    .addOption(
      new Option('--output <where>', 'x11 and drm are attached displays')
        .choices(['terminal', ...DISPLAY_OUTPUTS])
        .default('terminal'),
    )
    .option('--device <name>', 'an X display such as :0, or a card such as card1')
    .option('--monitor <name>', 'a monitor or connector such as HDMI-A-1, or its number')
    .option('--mode <size>', 'for drm, a mode such as 1920x1080 or 1920x1080@50')
    .option('--at <time>', 'start playing at this time')
    .option('--loop', 'start again at the end')
    .option('--paused', 'wait for a key, and stay open at the end')
    .option('--no-audio', 'play no sound')
    .addOption(graphicsOption())
    .addOption(bandwidthOption())
    .addHelpText(
      'after',
      `${TIMES}\n${examples('cutty play talk.mp4 --at 12:00', 'cutty play cut.cutty --output drm --monitor HDMI-A-1 --loop')}`,
    )
    .action(async (file, options) => (await import('./play.ts')).play(file, options));
  program
    .command('stream')
    .description("send the running editor's picture and sound to standard output")
    .addOption(bandwidthOption("the stream's highest bit rate, in bit/s").default(1e6, '1M'))
    .option('--height <pixels>', "the largest size of the picture's shorter side", '540')
    .option('--pid <id>', 'follow the editor with this process id, not the one started last')
    .addHelpText('after', examples('ssh host cutty stream | mpv --profile=low-latency -'))
    .action(async (options) => (await import('./stream.ts')).stream(options));
}

function addRemote(program: Command): void {
  program
    .command('remote')
    .description('run commands in the running editor, or ask about its state')
    .argument('[commands...]', 'editor commands, each in its own quotes')
    .addOption(new Option('--query <name...>', 'after the commands, print this state as JSON').choices(QUERIES))
    .addOption(new Option('--follow <event...>', 'then print a line of JSON at each change').choices(EVENTS))
    .option('--pid <id>', 'use the editor with this process id, not the one started last')
    .option('--json', 'print each reply as a line of JSON')
    .addHelpText(
      'after',
      examples(
        "cutty remote 'seek 1:30' 'label intro'",
        'cutty remote --query playhead',
        'cutty remote --follow marks',
      ),
    )
    .action(async (commands, options) => (await import('./remote.ts')).remote(commands, options));
}

function addSubcommands(program: Command): void {
  addTrim(program);
  addPlayers(program);
  addRemote(program);
  program
    .command('info')
    .description('describe media or a project')
    .argument('<file>')
    .option('--json', 'print JSON')
    .addHelpText('after', examples('cutty info talk.mp4', 'cutty info cut.cutty --json'))
    .action(async (file, options) => (await import('./info.ts')).info(file, options));

  program
    .command('frame')
    .description('write one exact frame to an image, or draw it in the terminal')
    .argument('<file>', 'media or a project')
    .requiredOption('--at <time>', 'the frame on screen at this time')
    .option('-o, --output <image>', 'a .png, .jpg, .tif, .bmp or .ppm file; - for PNG on standard output')
    .option(...OVERWRITE)
    .addOption(graphicsOption())
    .addHelpText(
      'after',
      `${TIMES}\n${examples('cutty frame talk.mp4 --at 1:30 -o poster.jpg', 'cutty frame talk.mp4 --at 375f')}`,
    )
    .action(async (file, options) => (await import('./frame.ts')).frame(file, options));

  program
    .command('edit')
    .description("run the editor's commands without a terminal, then save")
    .usage('<project> [options]')
    .argument(
      '[project]',
      "a .cutty file, created if absent; another editor's project is saved as a .cutty file beside it",
    )
    .option('-c, --command <command...>', 'a command; may be repeated')
    .option('--script <file>', 'a file of commands, one a line, run first; - for standard input')
    .option('--list', 'list the commands')
    .addHelpText(
      'after',
      `${TIMES}\n${examples('cutty edit talk.cutty -c "load talk.mp4" -c "cut 0-1:30"', 'cutty edit --list')}`,
    )
    .action(async (project, options) => (await import('./edit.ts')).edit(project, options));

  program
    .command('convert')
    .description("convert between editors' projects, or write their subtitles or labels")
    .argument('<input>', '.cutty, Cinelerra .xml, .otio, .edl, subtitles or media')
    .argument('<output>', '.cutty .xml .otio .edl; subtitles as .srt .vtt .ass; labels as .txt .csv .chapters .ffmeta')
    .option('--drop-frame', 'write an EDL with drop-frame timecode, at 29.97 or 59.94 fps')
    .option(...OVERWRITE)
    .addHelpText(
      'after',
      examples(
        'cutty convert desktop.xml film.cutty',
        'cutty convert offline.edl film.otio --rate 25',
        'cutty convert film.cutty film.en.srt',
      ),
    )
    .action(async (input, output, options) => (await import('./convert.ts')).convert(input, output, options));

  addRendering(program);
  addCapture(program);
  program
    .command('doctor')
    .description('check the terminal, the codecs and the outputs, and suggest fixes')
    .addHelpText('after', examples('cutty doctor', 'ssh -t host cutty doctor'))
    .action(async () => (await import('./doctor.ts')).doctor());
  program
    .command('completion')
    .description("print a shell's completions")
    .addArgument(new Argument('<shell>').choices(['bash', 'zsh', 'fish']))
    .addHelpText(
      'after',
      examples(
        'cutty completion bash > ~/.local/share/bash-completion/completions/cutty',
        'echo "source <(cutty completion zsh)" >> ~/.zshrc',
        'cutty completion fish > ~/.config/fish/completions/cutty.fish',
      ),
    )
    .action(async (shell) => (await import('./completion.ts')).completion(shell, program));
}

export function declareProgram(): Command {
  const program = new Command('cutty')
    .description('A multitrack video editor for the terminal.')
    .usage('[options] [files...]\n       cutty <command> [options]')
    .option('-V, --version', 'print the versions of cutty and of the FFmpeg that it uses')
    .enablePositionalOptions()
    .configureOutput({ outputError: () => {} })
    .exitOverride()
    .argument('[files...]', 'media, or one project, to open in the editor')
    .addOption(farmOption('the render farm that the editor can send jobs to').env('CUTTY_FARM'))
    .addOption(graphicsOption())
    .addOption(bandwidthOption())
    .addHelpText(
      'after',
      examples(
        'cutty clip.mp4',
        'cutty trim talk.mp4 --keep 1:30-45:00 -o short.mp4',
        'cutty render cut.cutty -o cut.mp4',
        'cutty trim --help',
      ),
    );
  addSubcommands(program);
  const subcommands = program.commands.map((each) => each.name());
  program
    .option('-r <jobs>', 'run a list of renders, as cutty batch does')
    .option('--overwrite', 'with -r, replace existing outputs')
    .action(async (files, options) => {
      if (options.version) return (await import('./version.ts')).version();
      if (options.r === undefined && options.overwrite)
        throw new UsageError('--overwrite works only with -r or a subcommand.');
      if (options.r === undefined) return (await import('./editor.ts')).openEditor(files, options, subcommands);
      if (files.length > 0) throw new UsageError('-r takes one list of jobs, and no other files.');
      return (await import('./batch.ts')).batch(options.r, options);
    });
  for (const each of [program, ...program.commands]) {
    if (/^(cutty|trim|play|info|frame|edit|convert|render|detect)$/.test(each.name())) addReadingOptions(each);
    if (/^(trim|render)$/.test(each.name())) addProgressOption(each);
    if (!/^(stream|remote|jobs|doctor|completion)$/.test(each.name())) addEncodingOption(each);
  }
  for (const each of [program, ...program.commands]) each.option('--verbose', 'show a stack trace with an error');

  return program;
}

export async function runProgram(argv: readonly string[]): Promise<void> {
  const program = declareProgram();
  try {
    await program.parseAsync(argv);
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return;
    const topic = program.commands.some((each) => each.name() === argv[2]) ? `cutty ${argv[2]}` : 'cutty';
    throw new UsageError(
      `${error.message
        .replace(/^error: /, '')
        .replace(/\.?\n/g, ' ')
        .replace(/\.$/, '')}; see ${topic} --help.`,
    );
  }
}
