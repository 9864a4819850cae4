// The command palette: a fuzzy search of the menus and commands, or of another list.
import type { Key } from '../../terminal/keys.ts';
import { COMMAND_GROUPS } from '../commands/table.ts';
import { showDialog } from '../core/actions.ts';
import type { Match, Palette } from '../core/dialog-state.ts';
import type { Editor } from '../core/editor.ts';
import { editField, textOf } from '../core/text-field.ts';
import { movedInList } from './list.ts';
import { MENUS, runEntry } from './menus.ts';

/** Scores higher for letters that are adjacent or start words. Undefined unless `text` has all the letters in order. */
export function fuzzyScore(query: string, text: string): number | undefined {
  const target = text.toLowerCase();
  // The best score with the last letter matched at each place.
  let scores = Array.from({ length: target.length + 1 }, (_, place): number => (place === 0 ? 0 : -Infinity));
  for (const letter of query.toLowerCase().replace(/\s+/g, '').split('')) {
    const before = scores;
    let best = -Infinity;
    scores = [-Infinity];
    for (let place = 0; place < target.length; place++) {
      const adjacent = before[place] ?? -Infinity;
      best = Math.max(best, adjacent);
      const startsWord = place === 0 || !/[a-z0-9]/.test(target.charAt(place - 1));
      scores.push(target[place] === letter ? Math.max(best, adjacent + 3) + (startsWord ? 3 : 0) : -Infinity);
    }
  }
  const score = Math.max(...scores);
  return score > -Infinity ? score - target.length / 100 : undefined;
}

function allEntries(): Match[] {
  const entries = MENUS.flatMap(({ name, groups }) =>
    groups.flat().map(([title, line]) => ({ title, about: name, line })),
  );
  const commands = COMMAND_GROUPS.flatMap(({ commands: group }) => group).map(({ name, help, parameters }) => ({
    title: name,
    about: help,
    line: Object.keys(parameters).length > 0 ? `${name} ` : name,
  }));
  return [
    ...entries,
    ...commands.filter(({ title }) => !entries.some((entry) => entry.title.toLowerCase().replace('…', '') === title)),
  ];
}

/** The entries that match by title, by command line or by the words of their help, best first. */
export function matchesFor({ field, list }: Palette): readonly Match[] {
  const entries = list?.entries ?? allEntries();
  const query = textOf(field).trim();
  if (query === '') return entries;
  const scoreOf = ({ title, about, line }: Match): number =>
    Math.max(
      fuzzyScore(query, title) ?? -Infinity,
      ((list ? undefined : fuzzyScore(query, line)) ?? -Infinity) - 1,
      about.toLowerCase().includes(query.toLowerCase()) ? 2 * query.length : -Infinity,
    );
  return entries
    .map((match) => ({ match, score: scoreOf(match) }))
    .filter(({ score }) => score > -Infinity)
    .sort((a, b) => b.score - a.score)
    .map(({ match }) => match);
}

export async function handlePaletteKey(editor: Editor, palette: Palette, key: Key): Promise<void> {
  const matches = matchesFor(palette);
  const match = matches[palette.chosen];
  if (key.plain === 'enter' && palette.back) return showDialog(editor, palette.back(match));
  if (key.plain === 'enter') return match && runEntry(editor, match.line);
  const chosen = movedInList(palette.chosen, matches.length, key);
  showDialog(
    editor,
    chosen === undefined ? { ...palette, field: editField(palette.field, key), chosen: 0 } : { ...palette, chosen },
  );
}
