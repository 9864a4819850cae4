// Declares the subcommands for renders, jobs and the farm.
import { Argument, type Command } from 'commander';
import {
  bandwidthOption,
  examples,
  farmOption,
  graphicsOption,
  OVERWRITE,
  repeated,
  TIMES,
  withRenderOptions,
} from './flags.ts';

function withDispatchFlags(command: Command): Command {
  return command
    .option('--detach', 'render in the background; cutty jobs shows the progress')
    .addOption(farmOption('share the work among the workers of this farm'))
    .option('--bell', "ring the terminal's bell when rendering ends");
}

export function addRendering(program: Command): void {
  const render = program
    .command('render')
    .description('render a project, or convert media')
    .argument('<file>', 'a project or media')
    .requiredOption(
      '-o, --output <file>',
      'the file to write, whose extension picks the default preset; - for standard output',
    );
  withDispatchFlags(withRenderOptions(render))
    .option('--save-profile <name>', 'also save these options, for use with --profile')
    .addHelpText(
      'after',
      `${TIMES}\n${examples('cutty render talk.cutty -o talk.mp4', 'cutty render talk.cutty -o small.mp4 --size 720p --target-size 25M --detach', 'cutty render talk.cutty -o master.mov --preset prores-hq --farm redis://hub', "cutty render gig.cutty --split -o '{n} {label}.flac'", 'cutty render talk.cutty --range 10-20 -o - --format y4m | mpv -')}`,
    )
    .action(async (file, options) => (await import('./render.ts')).renderFile(file, options));

  const batch = program
    .command('batch')
    .description('run or edit a list of renders')
    .argument('[jobs]', "a text file of jobs; by default the editor's own list")
    .option('--list', 'show the jobs, and run none')
    .option('--add <job>', "add a job, written as 'SOURCE -o OUTPUT OPTIONS…'");
  for (const [action, help] of Object.entries({
    enable: 'switch this job on',
    disable: 'switch this job off',
    remove: 'remove this job',
    up: 'move this job up the list',
    down: 'move this job down the list',
  }))
    batch.option(`--${action} <number>`, help);
  withDispatchFlags(batch)
    .option(...OVERWRITE)
    .addHelpText(
      'after',
      examples(
        "cutty batch night.jobs --add 'talk.cutty -o talk.webm --size 720p'",
        'cutty batch night.jobs --disable 2',
        'cutty batch night.jobs --detach',
      ),
    )
    .action(async (list, options) => (await import('./batch.ts')).batch(list, options));

  const watch = program
    .command('watch')
    .description('render each file that arrives in a folder')
    .argument('<folder>')
    .requiredOption('-o, --output <folder>', 'where the results go')
    .option('--settle <seconds>', 'how long a file must stay unchanged before it is rendered', '3')
    .option('--poll', 'check the folder at intervals, which network file systems need')
    .addOption(farmOption('render on this farm'));
  withRenderOptions(watch)
    .addHelpText('after', examples('cutty watch inbox -o done --preset web-hd'))
    .action(async (folder, options) => (await import('./watch.ts')).watchFolder(folder, options));

  program
    .command('jobs')
    .description('list, watch, cancel or retry background renders')
    .addArgument(new Argument('[action]').choices(['cancel', 'retry', 'remove', 'priority']))
    .argument('[id]', "the job's id")
    .argument('[priority]', 'from 1 to 9')
    .option('--watch', 'show progress live; without a terminal, print lines until all jobs have ended')
    .option('--json', 'print JSON')
    .addOption(farmOption("include this farm's jobs").env('CUTTY_FARM'))
    .addOption(graphicsOption())
    .addOption(bandwidthOption())
    .addHelpText(
      'after',
      examples('cutty jobs --watch --farm redis://hub', 'cutty jobs retry 3fa2c1', 'cutty jobs priority 3fa2c1 9'),
    )
    .action(async (action, id, priority, options) => (await import('./jobs.ts')).jobs(action, id, priority, options));

  program
    .command('worker')
    .description('render jobs for a farm on this machine')
    .addOption(farmOption('the farm to work for').env('CUTTY_FARM').makeOptionMandatory())
    .requiredOption('--root <folder>', 'read and write only under this folder; may be repeated', repeated)
    .option('--map <from=to>', 'a folder as jobs name it, and its path on this machine; may be repeated', repeated)
    .option('--name <name>', "this worker's name in cutty jobs; by default the host and process id")
    .option('--patience <seconds>', 'how long an unresponsive worker keeps its segment', '20')
    .addHelpText('after', examples('cutty worker --farm redis://hub --root /mnt/video --map /home/me/video=/mnt/video'))
    .action(async (options) => (await import('./worker.ts')).worker(options));

  program
    .command('presets')
    .description("list the presets, or one preset's options with FFmpeg's help")
    .argument('[preset]', 'such as hevc.mp4')
    .argument('[word]', 'list only the options that mention this word')
    .addHelpText('after', examples('cutty presets', 'cutty presets h264.mp4 keyframe'))
    .action(async (name, word) => (await import('./presets.ts')).presets(name, word));
}
