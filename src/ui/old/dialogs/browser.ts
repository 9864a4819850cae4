import { join } from 'node:path';
import { counted, printable, printBytes } from '../../../base/words.ts';
import { isStill } from '../../../editing/insert-media.ts';
import { chosenFile, visibleEntries } from '../../../editor/dialogs/browser.ts';
import { lineOf } from '../../../editor/dialogs/text-field.ts';
import type { Browser } from '../../../editor/dialogs/types.ts';
import type { FolderEntry } from '../../../editor/folder-listing.ts';
import { describeFormat } from '../../../editor/format-values.ts';
import { describeMedia } from '../../../formats/describe.ts';
import type { Opened } from '../../../formats/open.ts';
import { durationOf, hasClips } from '../../../project/timeline.ts';
import type { Size } from '../../../project/types.ts';
import { shortened } from '../../../terminal/cells.ts';
import { printClock } from '../../../time/print.ts';
import { FOOTER_ROWS } from '../layout.ts';
import { stillOf } from '../pane.ts';
import type { Row, Span } from '../rows.ts';
import { rowOf, windowAround, wrap } from '../rows.ts';
import { FAINT, THEME } from '../theme.ts';
import { fieldSpans } from '../widgets.ts';
import type { DialogContent } from './content.ts';
import { choiceRow, framed, innerWidth } from './content.ts';

const STRATEGY_TITLES: Readonly<Record<Browser['strategy'], string>> = {
  open: 'Open',
  append: 'Load at the end',
  paste: 'Load at the playhead',
  tracks: 'Load on new tracks',
  resources: 'Load as resources',
  replace: 'Replace the timeline, each file on its own tracks',
  'replace-concatenate': 'Replace the timeline, one file after another',
  nested: 'Nest a project at the playhead',
};

function entryRow(browser: Browser, { name, isFolder, bytes, frames }: FolderEntry, index: number, width: number): Row {
  const order = browser.marked.indexOf(join(browser.folder, name)) + 1;
  const size = isFolder ? '' : frames ? counted(frames, 'frame') : printBytes(bytes);
  const label: Span = isFolder ? [`${name}/`, { colour: THEME.accent }] : [name];
  return choiceRow(
    width,
    index,
    browser.chosen,
    [[order > 0 ? `${order} ` : '', { colour: THEME.marked, bold: true }], label],
    [[`${size} `, FAINT]],
  );
}

function factsOf({ document: { project }, file: own, imported }: Opened): string[] {
  const file = own ?? imported;
  const [media] = project.media;
  const what =
    file === undefined && media
      ? describeMedia(media).split(' · ')
      : [describeFormat(project.format), counted(project.tracks.length, 'track')];
  return [...(media && file === undefined && isStill(media) ? [] : [printClock(durationOf(project))]), ...what];
}

export function browserContent(browser: Browser, screen: Size): DialogContent {
  const width = innerWidth(screen, 116);
  const side = width >= 70 ? Math.floor(width * 0.4) : 0;
  const listWidth = width - side;
  const room = Math.min(22, screen.height - FOOTER_ROWS - 5);
  const entries = visibleEntries(browser);
  const first = windowAround(browser.chosen, entries.length, room);
  const folder = shortened(printable(browser.folder.replace(/\/?$/, '/')), width - 24, 'end');
  const list = entries
    .slice(first, first + room)
    .map((entry, offset) => entryRow(browser, entry, first + offset, listWidth));
  if (entries.length === 0) list.push(rowOf(listWidth, [['   Nothing here has that in its name.', FAINT]]));
  const found = browser.glimpse?.path === chosenFile(browser) && side > 0 ? browser.glimpse?.found : undefined;
  const opened = typeof found === 'string' ? undefined : found;
  const pictureRows =
    opened && hasClips(opened.document.project, 'video') ? Math.min(room - 4, Math.ceil(side * 0.28)) : 0;
  const facts = (opened ? factsOf(opened) : typeof found === 'string' ? [found] : []).flatMap((line) =>
    wrap(line, side - 4),
  );
  const rows = Array.from({ length: room }, (_, y) => [
    ...(list[y] ?? rowOf(listWidth)),
    ...rowOf(side, [[`  ${facts[y - pictureRows - Math.sign(pictureRows)] ?? ''}`, FAINT]]),
  ]);
  const note = [
    browser.marked.length > 0 && `${browser.marked.length} marked`,
    entries.length > room && `${browser.chosen + 1} of ${entries.length}`,
  ]
    .filter(Boolean)
    .join(', ');
  const place = rowOf(width, [[` ${folder}`, FAINT], ...fieldSpans(lineOf(browser.filter), 22)]);
  const content = framed(screen, STRATEGY_TITLES[browser.strategy], [place, rowOf(width), ...rows], note);
  const area = { x: content.box.x + listWidth + 3, y: content.box.y + 3, width: side - 4, height: pictureRows };
  return {
    ...content,
    glimpses:
      opened && pictureRows > 0
        ? [stillOf(`glimpse ${browser.glimpse?.path}`, area, opened.document.project, opened.shelf)]
        : [],
  };
}
