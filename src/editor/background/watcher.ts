// Watches the media, the project's file, the settings and the user's keymap, and acts when they change.

import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { type FSWatcher, watch } from 'chokidar';
import { messageOf } from '../../base/errors.ts';
import { ensureUserFolder, userFolder, userPresetFolders } from '../../base/folders.ts';
import { fileOf } from '../../base/media-name.ts';
import { clamp } from '../../base/numbers.ts';
import { isSameValue } from '../../base/patch.ts';
import { joinWords } from '../../base/words.ts';
import { optionsFileOf } from '../../formats/media.ts';
import { isDialogue } from '../../formats/project-files.ts';
import { mediaPathsOf } from '../../formats/resolve-media.ts';
import { isFrameOf, isSequence } from '../../formats/sequence.ts';
import { loadDocument, stampOf } from '../../project/file.ts';
import { isOwnProject } from '../../project/stored.ts';
import type { ResolvedMedia } from '../../project/types.ts';
import { rebuildFromScript } from '../commands/files/dialogue.ts';
import { showDialog } from '../core/actions.ts';
import type { Editor } from '../core/editor.ts';
import { valuesOf } from '../dialogs/form.ts';
import { showForecast } from '../dialogs/render.ts';
import { presetChoices } from '../dialogs/render-fields.ts';
import { loadUserFiles, userKeysPath } from '../input/user-files.ts';
import { settingsPath } from '../persistence/settings-file.ts';
import { reloadMedia } from './reload.ts';

/** A file that is being written changes many times, so a change is handled only after a pause this long. */
const DEBOUNCE_MS = 300;
/** A recording never stops changing, so it is reloaded after this long even without a pause. */
const MAX_WAIT_MS = 4000;

/** The editor writes nested projects itself, and has then read them before the watcher reports them. */
async function isKnownAlready({ nested }: ResolvedMedia, path: string): Promise<boolean> {
  const loaded = nested.has(path) && isOwnProject(path) && (await loadDocument(path).catch(() => undefined));
  return loaded ? isSameValue(loaded.document.project, nested.get(path)) : false;
}

async function handleChangedFiles(editor: Editor, changed: readonly string[]): Promise<void> {
  const { file, stamp, project, resolvedMedia } = editor.state.document;
  if (changed.includes(userKeysPath()) || changed.includes(settingsPath())) {
    const errors = loadUserFiles(editor);
    if (errors.length > 0) editor.say(errors.join(' '), 'error');
    else if (changed.includes(userKeysPath())) editor.say('Your keys are reloaded.', 'success');
  }
  const media = mediaPathsOf(project, resolvedMedia).filter(
    (path) => changed.includes(fileOf(path)) || changed.includes(optionsFileOf(path)),
  );
  if (media.length > 0) {
    const known = await Promise.all(media.map((path) => isKnownAlready(resolvedMedia, path)));
    const news = media.filter((_, index) => !known[index]);
    const [present = [], gone = []] = [true, false].map((wanted) =>
      news.filter((path) => (existsSync(fileOf(path)) || isSequence(path)) === wanted).map((path) => basename(path)),
    );
    if (gone.length > 0)
      editor.say(`${joinWords(gone, 'and')} went offline; relink finds media that has moved.`, 'warning');
    else if (present.length > 0) editor.say(`Reloaded ${joinWords(present, 'and')}, which changed on disk.`);
    await reloadMedia(editor, media);
  }
  const { imported } = editor.state.document;
  if (imported !== undefined && file === undefined && changed.includes(imported) && isDialogue(imported))
    await rebuildFromScript(editor, imported);
  if (file !== undefined && changed.includes(file) && stampOf(file) !== stamp) {
    editor.say(`${basename(file)} was changed by something else. revert loads it; saving will ask first.`, 'warning');
  }
}

/** Presets are read at each use, so only an open render dialog has to be refreshed when they change. */
function watchPresets(editor: Editor): void {
  let watcher: FSWatcher | undefined;
  const refresh = (): void => {
    const { dialog } = editor.state.view;
    if (dialog?.kind !== 'render') return;
    const fields = dialog.fields.map((field) =>
      field.name === 'preset' ? { ...field, choices: presetChoices(valuesOf(dialog).output ?? '') } : field,
    );
    showDialog(editor, { ...dialog, fields });
    void showForecast(editor, dialog);
  };
  const startOnce = (): void => {
    if (editor.state.view.dialog?.kind !== 'render' || watcher) return;
    const ignored = (path: string): boolean =>
      path !== userFolder('config') && !userPresetFolders().some((folder) => path.startsWith(folder));
    watcher = watch(userFolder('config'), { ignoreInitial: true, ignored })
      .on('all', refresh)
      .on('ready', refresh)
      .on('error', () => {});
  };
  editor.subscribe(startOnce);
  startOnce();
}

export function watchFiles(editor: Editor): void {
  let watched = new Set<string>();
  let folders = new Set<string>();
  // The watcher starts by reporting every file as new; only a change since the editor read it counts.
  const readAt = new Map<string, number>();
  const changed = new Set<string>();
  let timer: NodeJS.Timeout | undefined;
  let [maxWaitMs, dueAt] = [MAX_WAIT_MS, Infinity];
  const queueChange = (path: string): void => {
    changed.add(path);
    clearTimeout(timer);
    dueAt = Math.min(dueAt, performance.now() + maxWaitMs);
    timer = setTimeout(
      async () => {
        const [paths, startedAt] = [[...changed], performance.now()];
        changed.clear();
        [maxWaitMs, dueAt] = [Infinity, Infinity];
        await handleChangedFiles(editor, paths).catch((error: unknown) => editor.say(messageOf(error), 'error'));
        // Each reload reads a growing file through, so wait longer for a long file, or the engine would do nothing
        // else.
        maxWaitMs = Math.max(MAX_WAIT_MS, 10 * (performance.now() - startedAt));
      },
      clamp(dueAt - performance.now(), 0, DEBOUNCE_MS),
    );
  };
  // Folders are watched, so that files which are replaced, or not there yet, are seen too.
  const watcher = watch([], {
    depth: 0,
    alwaysStat: true,
    ignored: (path) => !watched.has(path) && !folders.has(path),
  })
    .on('all', (event, path, status) => {
      const isAlreadyRead = event === 'add' && (status?.ctimeMs ?? 0) < (readAt.get(path) ?? 0);
      readAt.delete(path);
      if (watched.has(path) && !isAlreadyRead) queueChange(path);
    })
    .on('raw', (_, name) => {
      for (const { kind, path } of editor.state.document.project.media)
        if (kind === 'sequence' && isFrameOf(path, basename(name))) queueChange(path);
    })
    .on('error', () => {});
  const updateWatchedPaths = (time: number): void => {
    const { project, resolvedMedia, file, imported } = editor.state.document;
    const paths = [
      ...mediaPathsOf(project, resolvedMedia).flatMap((path) => [fileOf(path), optionsFileOf(path)]),
      userKeysPath(),
      settingsPath(),
      ...[file ?? [], imported ?? []].flat(),
    ];
    const added = paths.filter((path) => !watched.has(path));
    for (const path of added) if (existsSync(path)) readAt.set(path, time);
    watched = new Set(paths);
    folders = new Set(paths.map((path) => dirname(path)));
    watcher.add(added.flatMap((path) => [dirname(path), path]).filter((path) => existsSync(path)));
  };
  try {
    ensureUserFolder('config');
  } catch {
    // Without the folder, there are no settings files to watch.
  }
  editor.subscribe((previous) => {
    const { resolvedMedia, file } = editor.state.document;
    if (resolvedMedia !== previous.document.resolvedMedia || file !== previous.document.file)
      updateWatchedPaths(Date.now() + 1);
  });
  updateWatchedPaths(performance.timeOrigin);
  watchPresets(editor);
}
