// Commands that export to other programs' formats and load labels from them.
import { UserError } from '../../../base/errors.ts';
import { shortPath } from '../../../base/folders.ts';
import { readText } from '../../../base/input-file.ts';
import { pluralise } from '../../../base/words.ts';
import { withLabels } from '../../../editing/labels.ts';
import { LIST_LIMITS } from '../../../formats/text-limits.ts';
import { durationOf, timeScaleOf } from '../../../project/timeline.ts';
import { printClock } from '../../../time/print.ts';
import { showDialog, warn } from '../../core/actions.ts';
import { askToOverwrite } from '../../dialogs/question.ts';
import { path } from '../arguments/values.ts';
import { command, flag, required } from '../command.ts';

export const EXCHANGE_COMMANDS = [
  command({
    name: 'export',
    help: 'Writes the project as .xml (Cinelerra), .otio or .edl; its subtitles as .srt, .vtt or .ass; or its labels as .txt, .csv, .chapters or .ffmeta.',
    parameters: { file: required(path), overwrite: flag, dropFrame: flag },
    async run(editor, { file, overwrite, dropFrame }) {
      const { exportDocument } = await import('../../../formats/export.ts');
      await askToOverwrite(editor, overwrite, (replace) => {
        const { state } = editor;
        const notes = exportDocument(state.document, state.document.resolvedMedia, file, {
          overwrite: replace,
          dropFrame,
          protectedFiles: [state.document.file ?? [], state.document.imported ?? []].flat(),
        });
        editor.dispatch({ kind: 'export', project: state.document.project });
        editor.say(`Exported ${shortPath(file)}`, 'success');
        if (notes.length > 0) warn(editor, editor.session ? [`Exported ${shortPath(file)}.`, ...notes] : notes);
      });
    },
  }),
  command({
    name: 'load-labels',
    help: "Adds labels from a list of times and names, a CSV file, a cue sheet, or chapters in Matroska's simple format or FFmpeg's.",
    parameters: { file: required(path) },
    async run(editor, { file }) {
      const { parseChapters } = await import('../../../formats/chapters.ts');
      const { project } = editor.state.document;
      const warnings: string[] = [];
      const listed = parseChapters(readText(file, LIST_LIMITS), shortPath(file), timeScaleOf(project), warnings);
      const within = listed.filter(({ time }) => time <= durationOf(project));
      if (within.length === 0)
        throw new UserError(
          `Every chapter of ${shortPath(file)} is past the end; the timeline is ${printClock(durationOf(project))} long.`,
        );
      editor.edit(`Loaded ${pluralise(within.length, 'label')}`, withLabels(project, [...project.labels, ...within]));
      if (within.length < listed.length)
        warnings.push(
          `Loaded ${pluralise(within.length, 'label')}; ${listed.length - within.length} lay past the end.`,
        );
      warn(editor, warnings);
    },
  }),
  command({
    name: 'notes',
    help: 'Shows again the warnings about the last file that was opened, loaded or exported.',
    parameters: {},
    needsScreen: true,
    run: (editor) =>
      editor.state.view.notes.length > 0
        ? showDialog(editor, { kind: 'help', page: 'notes', scroll: 0 })
        : editor.say('There are no notes.'),
  }),
];
