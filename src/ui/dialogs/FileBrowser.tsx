import { join } from 'node:path';
import { Box } from 'ink';
import type { ReactElement } from 'react';
import { pluralise, printable, printBytes } from '../../base/words.ts';
import { isStill } from '../../editing/insert-media.ts';
import { describeFormat } from '../../editor/commands/arguments/format-values.ts';
import type { Browser } from '../../editor/core/dialog-state.ts';
import { lineOf } from '../../editor/core/text-field.ts';
import { chosenFile, visibleEntries } from '../../editor/dialogs/browser.ts';
import { describeMedia } from '../../formats/describe.ts';
import type { OpenedProject } from '../../formats/open.ts';
import { durationOf, hasClips } from '../../project/timeline.ts';
import { truncate } from '../../terminal/cell-text.ts';
import { printClock } from '../../time/print.ts';
import { Area } from '../components/common/Area.tsx';
import { Faint, Label, Strong } from '../components/common/Label.tsx';
import { Line } from '../components/common/Line.tsx';
import { Paragraph } from '../components/common/Paragraph.tsx';
import { TextInput } from '../components/common/TextInput.tsx';
import { stillOf } from '../overlay/picture-slot.ts';
import { visibleItems } from '../scrolling.ts';
import { THEME } from '../theme.ts';
import { Choice } from './Choice.tsx';
import { DialogBox, useDialogRoom } from './DialogBox.tsx';

const TITLES: Readonly<Record<Browser['strategy'], string>> = {
  open: 'Open',
  append: 'Load at the end',
  paste: 'Load at the playhead',
  tracks: 'Load on new tracks',
  resources: 'Load as resources',
  replace: 'Replace the timeline, each file on its own tracks',
  'replace-concatenate': 'Replace the timeline, one file after another',
  nested: 'Nest a project at the playhead',
};

function factsOf({ document: { project }, file, imported }: OpenedProject): string[] {
  const media = (file ?? imported) === undefined ? project.media[0] : undefined;
  const facts = media
    ? describeMedia(media).split(' · ')
    : [describeFormat(project.format), pluralise(project.tracks.length, 'track')];
  return media && isStill(media) ? facts : [printClock(durationOf(project)), ...facts];
}

interface FilePreviewProps {
  readonly path: string;
  /** The file as it was read, or why it could not be. */
  readonly found: OpenedProject | string;
  readonly pictureHeight: number;
}

function FilePreview({ path, found, pictureHeight }: FilePreviewProps): ReactElement {
  if (typeof found === 'string') return <Paragraph color={THEME.faint}>{found}</Paragraph>;
  const { project } = found.document;
  return (
    <>
      {hasClips(project, 'video') && (
        <Area
          height={pictureHeight}
          marginBottom={1}
          picture={{ id: `file ${path}`, sourceIn: () => stillOf(project, found.resolvedMedia) }}
        />
      )}
      {factsOf(found).map((fact) => (
        <Paragraph key={fact} color={THEME.faint}>
          {fact}
        </Paragraph>
      ))}
    </>
  );
}

/** The files of a folder, with a picture and the facts of the chosen one. */
export function FileBrowser({ dialog }: { readonly dialog: Browser }): ReactElement {
  const { width, height } = useDialogRoom(116);
  const { folder, marked, chosen, preview } = dialog;
  const previewWidth = width >= 70 ? Math.floor(width * 0.4) : 0;
  const room = Math.min(22, height - 2);
  const entries = visibleEntries(dialog);
  const notes = [
    marked.length > 0 && `${marked.length} marked`,
    entries.length > room && `${chosen + 1} of ${entries.length}`,
  ];
  return (
    <DialogBox title={TITLES[dialog.strategy]} note={notes.filter(Boolean).join(', ')} innerWidth={width}>
      <Line marginBottom={1}>
        <Faint>{` ${truncate(printable(folder.replace(/\/?$/, '/')), width - 24, 'end')}`}</Faint>
        <TextInput field={lineOf(dialog.filter)} room={22} />
      </Line>
      <Box height={room} flexShrink={0}>
        <Box width={width - previewWidth} flexDirection="column" flexShrink={0}>
          {entries.length === 0 && <Faint>{'   Nothing here has that in its name.'}</Faint>}
          {visibleItems(entries, chosen, room).items.map(({ item: { name, isFolder, bytes, frames }, index }) => {
            const place = marked.indexOf(join(folder, name)) + 1;
            const size = !isFolder && <Faint>{`${frames ? pluralise(frames, 'frame') : printBytes(bytes)} `}</Faint>;
            return (
              <Choice key={name} index={index} chosen={chosen} right={size}>
                {place > 0 && <Strong color={THEME.marked}>{`${place} `}</Strong>}
                {isFolder ? <Label color={THEME.accent}>{`${name}/`}</Label> : name}
              </Choice>
            );
          })}
        </Box>
        {previewWidth > 0 && preview?.found && preview.path === chosenFile(dialog) && (
          <Box width={previewWidth} paddingX={2} flexDirection="column" overflowY="hidden">
            <FilePreview
              path={preview.path}
              found={preview.found}
              pictureHeight={Math.min(room - 4, Math.ceil(previewWidth * 0.28))}
            />
          </Box>
        )}
      </Box>
    </DialogBox>
  );
}
