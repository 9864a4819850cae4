// Reads the first version of the journal, which held the editor's values under the names that they had in memory.
// The names below are that version's, and must not follow later renames.
import { relative } from 'node:path';
import { memoized } from '../../base/memo.ts';
import { projectPatch } from '../patch.ts';
import type { StoredProject } from '../stored.ts';
import type { Cursor } from '../types.ts';
import type { StoredSession, StoredStep } from './records.ts';

/** Objects and arrays were numbered as they were completed, so that later lines could refer to them. */
type Coded =
  | string
  | number
  | boolean
  | null
  | [id: number]
  | { readonly o: Readonly<Record<string, Coded>> }
  /** An array: `a` between the first `head` and the last `tail` items of the array numbered `like`. */
  | { readonly a: readonly Coded[]; readonly like?: number; readonly head?: number; readonly tail?: number };

interface Media {
  readonly kind: string;
  readonly path: string;
}

interface Edit {
  readonly length: number;
  readonly media?: Media;
  readonly transition?: { readonly shape?: Media };
  readonly stream?: number;
  readonly sourceStart?: number;
  readonly name?: string;
  readonly caption?: unknown;
}

interface Lanes {
  readonly tracks: readonly {
    readonly edits: readonly Edit[];
    readonly effects: readonly { readonly files: Readonly<Record<string, string>> }[];
  }[];
}

interface Project extends Lanes {
  readonly media: readonly Media[];
  readonly excerpts: readonly Lanes[];
}

interface Document {
  readonly project: Project;
  readonly cursor: Cursor;
}

interface Work extends Document {
  readonly saved: Project;
  readonly past: readonly Step[];
  readonly future: readonly Step[];
  readonly clipboard?: Lanes;
  readonly file?: string;
  readonly stamp?: string;
  readonly viewer?: Document & { readonly key: string; readonly name: string };
}

interface Step {
  readonly name: string;
  readonly before: Document;
  readonly after: Document;
}

function decoded(coded: Coded, known: object[]): unknown {
  if (typeof coded !== 'object' || coded === null) return coded;
  if (Array.isArray(coded)) return known[coded[0]];
  let value: object;
  if ('o' in coded) {
    value = Object.fromEntries(Object.entries(coded.o).map(([key, member]) => [key, decoded(member, known)]));
  } else {
    const like = (coded.like === undefined ? [] : known[coded.like]) as readonly unknown[];
    const middle = coded.a.map((item) => decoded(item, known));
    value = like.slice(0, coded.head).concat(middle, like.slice(like.length - (coded.tail ?? 0)));
  }
  known.push(value);
  return value;
}

/** Gives version 1 of the project file, with paths from the root. */
const storerFor = memoized((listed: readonly Media[]) => {
  const idOf = (media: Media | undefined): number | undefined =>
    media && listed.findIndex(({ path }) => path === media.path) + 1;
  const storeEdit = memoized(({ media, transition, stream, sourceStart, ...rest }: Edit): object => {
    if (!media) return { gap: rest.length };
    if (media.kind === 'none') return { ...rest, name: rest.name ?? (rest.caption ? undefined : '') };
    return {
      ...rest,
      media: idOf(media),
      stream,
      sourceStart,
      transition: transition && { ...transition, shape: idOf(transition.shape) },
    };
  });
  const storeLanes = (lanes: Lanes): object => ({
    ...lanes,
    tracks: lanes.tracks.map((track) => ({
      ...track,
      edits: track.edits.map(storeEdit),
      effects: track.effects.map((effect) => ({
        ...effect,
        files: Object.fromEntries(Object.entries(effect.files).map(([name, path]) => [name, relative('/', path)])),
      })),
    })),
  });
  return (project: Project): StoredProject => ({
    ...storeLanes(project),
    cutty: 1,
    media: listed.map((media, index) => ({ id: index + 1, ...media, path: relative('/', media.path) })),
    excerpts: project.excerpts.map(storeLanes),
  });
});

function stored(project: Project): StoredProject {
  return storerFor(project.media)(project);
}

function storedSteps(steps: readonly Step[], present: Project, farSide: 'before' | 'after'): StoredStep[] {
  let near = stored(present);
  const nearestFirst = steps.toReversed().map((step) => {
    const far = stored(step[farSide].project);
    const patch = projectPatch(near, far);
    near = far;
    return { name: step.name, before: step.before.cursor, after: step.after.cursor, patch };
  });
  return nearestFirst.reverse();
}

function storedClipboard(clipboard: Lanes, project: Project): StoredProject {
  const used = clipboard.tracks
    .flatMap(({ edits }) => edits)
    .flatMap(({ media, transition }) => [media, transition?.shape]);
  const byPath = new Map(used.flatMap((media) => (media && media.kind !== 'none' ? [[media.path, media]] : [])));
  const excerpt = { ...clipboard, name: 'Clipboard', note: '' };
  return stored({ ...project, media: [...byPath.values()], tracks: [], excerpts: [excerpt] });
}

/** `lines` is the JSON of each line. The result has yet to be checked against the schema. */
export function sessionOfVersion1(lines: readonly unknown[]): StoredSession {
  const known: object[] = [];
  const work = lines.map((line) => decoded(line as Coded, known)).at(-1) as Work;
  const { project, cursor, saved, clipboard, file, stamp, viewer } = work;
  return {
    work: {
      file,
      stamp,
      project: stored(project),
      cursor,
      saved: stored(saved),
      unsaved: project !== saved,
      clipboard: clipboard && storedClipboard(clipboard, project),
      viewer: viewer && { key: viewer.key, name: viewer.name, project: stored(viewer.project), cursor: viewer.cursor },
    },
    past: storedSteps(work.past, project, 'before'),
    future: storedSteps(work.future, project, 'after'),
  };
}
