import { dirname, join } from 'node:path';
import { quote, splitWords } from '../../../base/command-line.ts';
import { UsageError, UserError } from '../../../base/errors.ts';
import { shortPath } from '../../../base/folders.ts';
import { unusedName } from '../../../base/output-file.ts';
import { checkRecording, type Recording } from '../../../capture/recording.ts';
import { detachRecording, startOfRecording } from '../../../capture/schedule.ts';
import { Channels, printSourceOptions, SOURCE_FORMS } from '../../../capture/sources.ts';
import { CAPTURE_ACTIONS } from '../../../engine/types.ts';
import { printClock } from '../../../time/print.ts';
import { closeSource, openLive, startRecording } from '../../background/capture.ts';
import { openDialog } from '../../core/actions.ts';
import type { Field, Form } from '../../core/dialog-state.ts';
import type { EditorState } from '../../core/state.ts';
import { lineOf } from '../../core/text-field.ts';
import { choice } from '../../core/value-types.ts';
import { path, text } from '../arguments/values.ts';
import { command, flag, freeText, many, option, optional, repeated, required } from '../command.ts';

const sourceName = text('SOURCE', () => [
  ...new Channels().all().map(({ name }) => name),
  'v4l2',
  'alsa',
  'pulse',
  'x11',
  'dv',
  'dvb',
  'lavfi',
]);
const SOURCE = { input: repeated(text('NAME=VALUE')), program: option(text('NUMBER')) };

function recordingOf({ tasks: { capture } }: EditorState): Recording {
  if (!capture?.recording) throw new UserError('Nothing is being recorded.');
  return capture.recording;
}

function recordForm(state: EditorState): Form {
  const field = (name: string, label: string, value: string, about: string, more: Partial<Field> = {}): Field => ({
    name,
    label,
    value: lineOf(value),
    describe: () => about,
    ...more,
  });
  return {
    kind: 'form',
    title: 'Record',
    chosen: 0,
    fields: [
      field(
        'source',
        'Source',
        new Channels().all()[0]?.name ?? 'v4l2 alsa',
        'v4l2, alsa, pulse, x11, dv, dvb, lavfi, a URL or a channel; or two of them.',
      ),
      field(
        'output',
        'File',
        shortPath(unusedName(join(state.document.file ? dirname(state.document.file) : '.', 'take'), 'mkv')),
        'It stays playable if the recording breaks off.',
      ),
      field('duration', 'Length', '', 'Such as 30 or 1:30:00.', { blank: 'until stopped' }),
      field('start', 'Start', 'paused', 'While it is paused, you see and hear the source.', {
        choices: ['paused', 'at once'],
      }),
      field('insert', 'Afterwards', 'append', 'How it is loaded into the project.', {
        choices: ['append', 'paste', 'tracks', 'resources', 'nothing'],
      }),
    ],
    linesFor: ({ source = '', output = '', duration = '', start, insert }) => [
      `record ${source} --output ${quote(output)} --insert ${insert}${duration && ` --duration ${quote(duration)}`}${start === 'paused' ? ' --paused' : ''}`,
    ],
  };
}

export const RECORD_COMMANDS = [
  command({
    name: 'record',
    help: "Records a source, or a picture and a sound source together, and then loads the file. With --at, the recording runs in the background at that time. With no SOURCE, opens the recording's pane or the form.",
    parameters: {
      from: many(sourceName),
      output: option(path),
      duration: option(text('TIME')),
      at: option(text('CLOCK')),
      preset: option(text('NAME')),
      paused: flag,
      insert: option(choice('append', 'paste', 'tracks', 'resources', 'nothing')),
      ...SOURCE,
    },
    async run(editor, { output, insert, at, ...rest }) {
      const { state, session } = editor;
      if (rest.from.length === 0 && session)
        return openDialog(editor, state.tasks.capture?.recording ? { kind: 'record' } : recordForm(state));
      if (rest.from.length === 0 || output === undefined)
        throw new UsageError('record needs a source and --output FILE.');
      if ((at !== undefined || !session) && (rest.duration === undefined || rest.paused))
        throw new UsageError('When timed or run from a script, a recording needs --duration, and cannot be --paused.');
      const settings = { ...rest, output };
      if (at !== undefined) {
        if (insert !== undefined && insert !== 'nothing')
          throw new UsageError('A timed recording runs by itself, so it takes no --insert.');
        checkRecording(settings);
        startOfRecording({ ...settings, at }, new Date());
        const options = Object.entries({ output, at, duration: settings.duration, preset: settings.preset }).flatMap(
          ([name, value]) => (value ? [`--${name}=${value}`] : []),
        );
        return editor.say(
          detachRecording(['record', ...options, ...splitWords(printSourceOptions(settings)).map((word) => word.text)]),
        );
      }
      await closeSource(editor);
      let failure: string | undefined;
      const onEnd = ([first]: readonly string[], hasFailed: boolean): void => {
        failure = hasFailed ? first?.replace(/^cutty: /, '') : undefined;
      };
      const ended = startRecording(editor, settings, {
        insert: insert === 'nothing' ? undefined : (insert ?? 'append'),
        onEnd,
      });
      if (!session) await ended;
      if (failure) throw new UserError(failure);
    },
  }),
  command({
    name: 'recording',
    help: 'Controls the recording. toggle pauses or resumes, frame adds one frame and pauses, and label adds a label with an optional name.',
    parameters: { action: required(choice(...CAPTURE_ACTIONS, 'toggle', 'label')), name: freeText('NAME') },
    needsScreen: true,
    async run(editor, { action, name }) {
      const recording = recordingOf(editor.state);
      if (action === 'label') editor.say(`Label at ${printClock(await recording.label(name))}`);
      else if (action === 'stop') await editor.state.tasks.capture?.stop();
      else
        await recording.control(
          action !== 'toggle' ? action : (await recording.control('watch')).isPaused ? 'resume' : 'pause',
        );
    },
  }),
  command({
    name: 'live',
    help: 'Opens a source for the effects named live, which show and play it on the timeline. With no SOURCE, closes it.',
    parameters: { from: many(sourceName), ...SOURCE },
    needsScreen: true,
    async run(editor, settings) {
      if (settings.from.length === 0 && !editor.state.tasks.capture)
        throw new UsageError(`No source is open; name ${SOURCE_FORMS}.`);
      await closeSource(editor);
      if (settings.from.length === 0) return;
      openLive(editor, settings);
      editor.say('The source is open; attach live puts it on a track.');
    },
  }),
  command({
    name: 'channel',
    help: 'Keeps sources and their options under a name, or with --remove forgets it. With no NAME, lists them.',
    parameters: { name: optional(text('NAME')), from: many(sourceName), ...SOURCE, remove: flag },
    run(editor, { name, remove, ...settings }) {
      const channels = new Channels();
      if (name !== undefined && remove === settings.from.length > 0)
        throw new UsageError('Give the channel a source, or use --remove to delete the channel.');
      if (name !== undefined) channels.put(name, remove ? undefined : settings);
      editor.say(
        `Channels: ${
          channels
            .all()
            .map((each) => each.name)
            .join(', ') || 'none'
        }.`,
      );
    },
  }),
];
