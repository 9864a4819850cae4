// The package's public exports. docs/guides/library.md describes them.
export { type ErrorCode, UserError as CuttyError } from '../base/errors.ts';
export type { Time, TimeRange } from '../base/option-types.ts';
export type { Detection } from '../detect/options.ts';
export type { WrittenStream } from '../render/output-facts.ts';
export { type DetectOptions, detect } from './detect.ts';
export type { AudioStream, MediaDescription, OtherStream, VideoStream } from './media-description.ts';
export { openProject } from './open-project.ts';
export { type ProbeOptions, probe } from './probe.ts';
export type { ClipDescription, ProjectDescription, TrackDescription } from './project-description.ts';
export { type RenderOptions, render } from './render.ts';
export { type TrimOptions, trim } from './trim.ts';
export type {
  CallOptions,
  Progress,
  Project,
  ProjectOptions,
  ReadingOptions,
  RenderedFile,
  RenderResult,
  SecondsRange,
  TrimFailure,
  TrimmedFile,
  TrimResult,
} from './types.ts';
