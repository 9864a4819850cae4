import type { Document, Project, ResolvedMedia } from '../../project/types.ts';
import type { History } from './history.ts';
import type { Viewport } from './viewport.ts';

/** A project as it was left, to open one that is nested in it. */
export interface OuterDocument {
  readonly document: DocumentState;
  /** The file by which it refers to the nested project. */
  readonly path: string;
  readonly viewport: Viewport;
  readonly track: number;
}

/** The open project with its cursor, its undo history and its file. Only a transaction changes this part of the state. */
export interface DocumentState extends Document {
  readonly history: History;
  /** What was found outside the project: nested projects, media that is offline, and other programs' effects. */
  readonly resolvedMedia: ResolvedMedia;
  readonly file?: string | undefined;
  /** Identifies the file's contents as they were opened or last saved, so that a change by another program is noticed. */
  readonly stamp?: string | undefined;
  /** The project as it was opened or last saved. */
  readonly saved: Project;
  /** The project has been saved since it was opened. */
  readonly wasSaved?: boolean;
  /** The file in another editor's format that the project was read from. */
  readonly imported?: string | undefined;
  /** The project as it was last exported. */
  readonly exported?: Project | undefined;
  /** Set while the open project is one that is nested in another. */
  readonly outer?: OuterDocument | undefined;
  /** Goes up by one whenever another document is opened. */
  readonly generation: number;
}

/** A moment of the document that a drag or a trim can go back to. */
export type Checkpoint = Pick<DocumentState, 'project' | 'cursor' | 'history'>;
