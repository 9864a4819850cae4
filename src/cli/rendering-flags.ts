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
    .option('--detach', 'leave it to a process of its own; cutty jobs follows it')
    .addOption(farmOption('share the work among the workers of this farm'))
    .option('--bell', "ring the terminal's bell when it has ended");
}

export function addRendering(program: Command): void {
  const render = program
    .command('render')
    .description('render a project, or convert media')
    .argument('<file>', 'a project or media')
    .requiredOption('-o, --output <file>', 'its extension picks the default preset; - for standard output');
  withDispatchFlags(withRenderOptions(render))
    .option('--save-profile <name>', 'also keep these options, for --profile')
    .addHelpText(
      'after',
      `${TIMES}\n${examples('cutty render talk.cutty -o talk.mp4', 'cutty render talk.cutty -o small.mp4 --size 720p --target-size 25M --detach', 'cutty render talk.cutty -o master.mov --preset prores-hq --farm redis://hub', "cutty render gig.cutty --split -o '{n} {label}.flac'", 'cutty render talk.cutty --range 10-20 -o - --format y4m | mpv -')}`,
    )
    .action(async (file, options) => (await import('./render.ts')).renderFile(file, options));

  const batch = program
    .command('batch')
    .description('run a list of renders, or change it')
    .argument('[jobs]', "a text file; otherwise the editor's own list")
    .option('--list', 'show the jobs, and run none')
    .option('--add <job>', "add a job, written as 'SOURCE -o OUTPUT OPTIONS…'");
  for (const [action, help] of Object.entries({
    enable: 'switch this job on',
    disable: 'switch it off',
    remove: 'remove it',
    up: 'move it up',
    down: 'move it down',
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
    .option('--settle <seconds>', 'how long a file must stay as it is', '3')
    .option('--poll', 'look for changes, as a network file system needs')
    .addOption(farmOption('render on this farm'));
  withRenderOptions(watch)
    .addHelpText('after', examples('cutty watch inbox -o done --preset web-hd'))
    .action(async (folder, options) => (await import('./watch.ts')).watchFolder(folder, options));

  program
    .command('jobs')
    .description('list, watch, cancel or retry the renders that run by themselves')
    .addArgument(new Argument('[action]').choices(['cancel', 'retry', 'remove', 'priority']))
    .argument('[id]', 'of the job')
    .argument('[priority]', 'from 1 to 9')
    .option('--watch', 'follow them: on a terminal in the monitor, elsewhere as lines until all have ended')
    .option('--json', 'print JSON')
    .addOption(farmOption("this farm's jobs too").env('CUTTY_FARM'))
    .addOption(graphicsOption())
    .addOption(bandwidthOption())
    .addHelpText(
      'after',
      examples('cutty jobs --watch --farm redis://hub', 'cutty jobs retry 3fa2c1', 'cutty jobs priority 3fa2c1 9'),
    )
    .action(async (action, id, priority, options) => (await import('./jobs.ts')).jobs(action, id, priority, options));

  program
    .command('worker')
    .description('render for a farm')
    .addOption(farmOption('the farm to work for').env('CUTTY_FARM').makeOptionMandatory())
    .requiredOption('--root <folder>', 'read and write only under this; may be repeated', repeated)
    .option('--map <from=to>', "where the submitters' folder lies here; may be repeated", repeated)
    .option('--name <name>', 'for the monitor; otherwise the host and the process')
    .option('--patience <seconds>', 'how long a silent node keeps its segment', '20')
    .addHelpText('after', examples('cutty worker --farm redis://hub --root /mnt/video --map /home/me/video=/mnt/video'))
    .action(async (options) => (await import('./worker.ts')).worker(options));

  program
    .command('presets')
    .description("list the presets, or one's options with FFmpeg's help")
    .argument('[preset]', 'such as hevc.mp4')
    .argument('[word]', 'only options that mention this')
    .addHelpText('after', examples('cutty presets', 'cutty presets h264.mp4 keyframe'))
    .action(async (name, word) => (await import('./presets.ts')).presets(name, word));
}
