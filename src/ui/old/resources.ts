import { keyFor } from '../../editor/keymap.ts';
import type { Resource } from '../../editor/resources.ts';
import {
  chosenIndex,
  detailsOf,
  lengthText,
  projectOfResource,
  resourcesIn,
  summaryOf,
} from '../../editor/resources.ts';
import type { EditorState } from '../../editor/state.ts';
import { RESOURCE_TABS } from '../../editor/state.ts';
import { durationOf, hasClips } from '../../project/timeline.ts';
import type { Box } from '../../terminal/cells.ts';
import { inside } from './layout.ts';
import type { Pane, Showing } from './pane.ts';
import { panel, stillOf } from './pane.ts';
import type { Row, Span } from './rows.ts';
import { rowOf, windowAround, wrap } from './rows.ts';
import { FAINT, STRONG, THEME } from './theme.ts';

const THUMBNAIL_WIDTH = 8;
const TITLES = { media: 'Media', clips: 'Clips', labels: 'Labels' } as const;
const INVITATIONS = {
  media: ['load', 'adds footage'],
  clips: ['make-clip', 'keeps what is marked'],
  labels: ['label', 'sets one at the playhead'],
} as const;

function tabSpans({ tab, project }: EditorState): Span[] {
  return RESOURCE_TABS.map((each) => {
    const offset = each === tab ? STRONG : FAINT;
    const count = resourcesIn(project, each).length;
    return [` ${TITLES[each]}${count > 0 && each === tab ? ` ${count}` : ''} `, { ...offset, tag: `run:list ${each}` }];
  });
}

function itemRows(state: EditorState, item: Resource, index: number, width: number, indent: number): Row[] {
  const chosen = state.focus === 'resources' && index === chosenIndex(state);
  const fill = { tag: `resource:${index}`, ...(chosen && { ground: THEME.raised }) };
  const edge: Span = [(chosen ? '▌' : '').padEnd(1 + indent), { colour: THEME.accent }];
  const offline = state.shelf.offline.has(item.key);
  const name: Span = [
    item.name || '(no name)',
    {
      colour: offline
        ? THEME.error
        : !item.name
          ? THEME.faint
          : chosen || item.key === state.viewer?.key
            ? THEME.bright
            : THEME.text,
    },
  ];
  if ('label' in item)
    return [
      rowOf(width, [edge, ['▼ ', { colour: THEME.label }], name], [], fill),
      rowOf(width, [edge, [lengthText(state, item), FAINT]], [], fill),
    ];
  return [
    rowOf(width, [edge, name], [[`${lengthText(state, item)} `, FAINT]], fill),
    rowOf(width, [edge, [summaryOf(state, item), offline ? { colour: THEME.error } : FAINT]], [], fill),
  ];
}

function thumbnailOf({ project, shelf }: EditorState, item: Resource, area: Box): Showing[] {
  const shown = 'label' in item ? project : projectOfResource('media' in item ? item.media : item.excerpt);
  const time = 'label' in item ? item.label.time : undefined;
  return hasClips(shown, 'video') && (time ?? 0) < durationOf(shown)
    ? [stillOf(`thumbnail ${item.key}`, area, shown, shelf, time)]
    : [];
}

export function resourcesPane(
  state: EditorState,
  box: Box,
  withPictures: boolean,
): { pane: Pane; thumbnails: Showing[] } {
  const { x, y, width, height } = inside(box);
  const items = resourcesIn(state.project, state.tab);
  const chosen = items[chosenIndex(state)];
  const focused = state.focus === 'resources';
  const lines = focused && chosen ? detailsOf(state, chosen).flatMap((line) => wrap(line, width - 2)) : [];
  const details = lines
    .slice(0, Math.min(5, Math.max(0, height - 5)))
    .map((line) => rowOf(width, [[` ${line}`, FAINT]]));
  const listHeight = height - (details.length > 0 ? details.length + 1 : 0);
  const pitch = 3 * items.length - 1 <= listHeight ? 3 : 2;
  const room = Math.floor((listHeight + pitch - 2) / pitch);
  const first = windowAround(chosenIndex(state), items.length, room);
  const visible = items.slice(first, first + room);
  const pictured = withPictures && state.preferences.thumbnails === 'on';
  const rows = visible.flatMap((item, offset) => [
    ...(pitch > 2 && offset > 0 ? [rowOf(width)] : []),
    ...itemRows(state, item, first + offset, width, pictured ? THUMBNAIL_WIDTH + 1 : 0),
  ]);
  const [line, invitation] = INVITATIONS[state.tab];
  if (items.length === 0)
    rows.push(rowOf(width, [[` ${keyFor(state.keymap, line) ?? `:${line}`} ${invitation}`, FAINT]]));
  if (details.length > 0) {
    while (rows.length < height - details.length - 1) rows.push(rowOf(width));
    rows.push(rowOf(width, [], [], { text: '─', colour: THEME.border }), ...details);
  }
  return {
    pane: panel('resources', box, tabSpans(state), rows, { focused, note: first + room < items.length ? '↓' : '' }),
    thumbnails: (pictured ? visible : []).flatMap((item, offset) =>
      thumbnailOf(state, item, { x: x + 1, y: y + pitch * offset, width: THUMBNAIL_WIDTH, height: 2 }),
    ),
  };
}
