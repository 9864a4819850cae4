// Reads journals and undo files of every version, trusting nothing in them.
import * as z from 'zod';
import { messageOf, UserError } from '../../base/errors.ts';
import type { Patch } from '../../base/patch.ts';
import { DamagedData, documentFrom, storedCursor, validate } from '../schema.ts';
import type { StoredProject } from '../stored.ts';
import type { Project } from '../types.ts';
import { readJournalLines } from './file.ts';
import type { StoredHistory, StoredSession } from './records.ts';
import { applyEntry, emptySession, JOURNAL_VERSION, wholeEntryOf } from './records.ts';
import { sessionOfVersion1 } from './version-1.ts';

const patch: z.ZodType<Patch> = z.lazy(() =>
  z.union([
    z.strictObject({ fields: z.record(z.string(), patch) }),
    z.strictObject({ at: z.int().min(0), remove: z.int().min(0), insert: z.array(z.unknown()) }),
    z.strictObject({ value: z.unknown().optional() }),
  ]),
);
const steps = z.array(
  z.strictObject({ name: z.string(), before: storedCursor, after: storedCursor, patch: patch.optional() }),
);
const stackChange = z.strictObject({ keep: z.int().min(0), add: steps }).optional();
const entry = z.strictObject({ work: patch.optional(), past: stackChange, future: stackChange });

/** A stored project. The project's own schema checks its fields later, when the project is needed. */
const project = z.record(z.string(), z.unknown());
const work = z.strictObject({
  file: z.string().optional(),
  stamp: z.string().optional(),
  project,
  cursor: storedCursor,
  saved: project,
  unsaved: z.boolean(),
  clipboard: project.optional(),
  viewer: z.strictObject({ key: z.string(), name: z.string(), project, cursor: storedCursor }).optional(),
});

const undoFile = z.strictObject({ version: z.literal(JOURNAL_VERSION), stamp: z.string(), past: steps, future: steps });

/** Runs `read`, and turns any sign of damaged data into a message that names the file at `path`. */
export function readingStored<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof UserError) throw error;
    const isDamage = [DamagedData, RangeError, TypeError, SyntaxError].some((kind) => error instanceof kind);
    if (!isDamage) throw error;
    throw new UserError(`${path} is damaged (${messageOf(error)}), so the work in it cannot be recovered.`);
  }
}

/** Returns nothing where not even one line of the journal is whole. */
export function readJournal(path: string): StoredSession | undefined {
  const { version, lines = [] } = readJournalLines(path) ?? {};
  if (lines.length === 0) return undefined;
  return readingStored(path, () => {
    const values = lines.map((line): unknown => JSON.parse(line));
    const session = emptySession();
    for (const value of version === 1 ? [wholeEntryOf(sessionOfVersion1(values))] : values)
      applyEntry(session, validate(entry, value));
    return { ...session, work: validate(work, session.work) };
  });
}

/** Returns nothing where the text is damaged, or belongs to another content of the project's file. */
export function parseUndoFile(text: string, stamp: string): StoredHistory | undefined {
  try {
    const history = validate(undoFile, JSON.parse(text));
    return history.stamp === stamp ? history : undefined;
  } catch {
    return undefined;
  }
}

/** Validates a stored project and links it to its media. Throws `DamagedData`. */
export function projectFromStored(stored: StoredProject): Project {
  return documentFrom({ ...stored, cursor: { playhead: 0 } }, (path) => `/${path}`).project;
}
