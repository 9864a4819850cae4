// Where a render's bytes go: one file, a pipe, or a numbered image for each frame.

import { existsSync, mkdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { basename, dirname, join, parse } from 'node:path';
import { atExit, cancelAtExit } from '../../base/at-exit.ts';
import { draftPathFor } from '../../base/draft-names.ts';
import { UserError, withSystemErrors } from '../../base/errors.ts';
import { shortPath } from '../../base/folders.ts';
import type { OutputRules } from '../../base/output-file.ts';
import { Draft, isPipe, isSameFile, syncFolder, writeThroughDraft } from '../../base/output-file.ts';
import type { Destination } from '../../engine/types.ts';
import { mediaPathsOf } from '../../formats/resolve-media.ts';
import { isFrameOf, isSequence } from '../../formats/sequence.ts';
import type { Rate } from '../../time/rate.ts';
import { unitsBefore } from '../../time/rate.ts';
import { optionFilesOf } from '../options/files.ts';
import { forPipe } from '../options/overrides.ts';
import { optionsOf } from '../presets/ffmpeg-options.ts';
import type { Preset } from '../presets/settings.ts';
import type { RenderRequest } from '../render-request.ts';
import { checkDvd, isDvdOutput } from './disc.ts';
export function destinationFor(file: { path: string; name: string }, preset: Preset): Destination {
  return { path: file.path, name: file.name, muxer: preset.muxer, options: preset.muxerOptions };
}

export function outputRulesFor(request: RenderRequest): OutputRules {
  const { project, resolvedMedia, protectedFiles, overwrite } = request;
  return { overwrite, inputs: [...mediaPathsOf(project, resolvedMedia), ...protectedFiles, ...optionFilesOf(request)] };
}

/** The frames that a request makes, by their numbers on the timeline. */
export function frameSpanOf({ project, preset, range }: RenderRequest): { first: number; count: number; rate: Rate } {
  const rate = preset.shape?.rate ?? project.format.frameRate;
  const first = unitsBefore(range.start, rate);
  return { first, count: unitsBefore(range.end, rate) - first, rate };
}

/**
 * The file names of an image sequence; undefined for any other output. A name without `%d` gets its numbers before the
 * extension.
 */
function imageNames(request: RenderRequest): string[] | undefined {
  const { output, preset } = request;
  const { first, count } = frameSpanOf(request);
  const [, before, width = '', after] = /^(.*)%(\d{0,2})d([^%]*)$/s.exec(basename(output)) ?? [];
  if (preset.muxer !== 'image2' || isPipe(output) || (before === undefined && count === 1)) return undefined;
  const { name, ext } = parse(output);
  const digits = before === undefined ? Math.max(4, String(first + count - 1).length) : Number(width);
  return Array.from({ length: count }, (_, index) =>
    join(dirname(output), (before ?? `${name}-`) + String(first + index).padStart(digits, '0') + (after ?? ext)),
  );
}

/** Throws the error that writing the output would meet, without writing it. */
export function checkOutput(request: RenderRequest): void {
  const rules = outputRulesFor(request);
  if (isDvdOutput(request.output)) {
    checkDvd(request, rules);
    return;
  }
  const names = imageNames(request) ?? [request.output];
  const overwritten = rules.inputs.find(
    (input) =>
      isSequence(input) &&
      isSameFile(dirname(input), dirname(request.output)) &&
      names.some((name) => isFrameOf(input, basename(name))),
  );
  if (overwritten)
    throw new UserError(
      `${shortPath(overwritten)} is also an input, and inputs are never replaced; choose another name.`,
    );
  for (const [index, name] of names.entries())
    if (index === 0 || existsSync(name)) new Draft(name, { ...rules, isFolderSwept: index > 0 }).discard();
}

export interface WrittenOutput {
  /** The name to show in messages. */
  readonly name: string;
  readonly bytes: number;
}

function imageDestination(path: string, name: string, preset: Preset, options: Record<string, number>): Destination {
  return { path, name, muxer: preset.muxer, options: [...preset.muxerOptions, ...optionsOf(options)] };
}

async function writeImageSequence<T>(
  request: RenderRequest,
  names: readonly string[],
  write: (destination: Destination) => Promise<T>,
): Promise<T & WrittenOutput> {
  checkOutput(request);
  const [first = '', last = first] = [names[0], names.at(-1)];
  const name = `${shortPath(first)} to ${basename(last)}`;
  const folder = draftPathFor(request.output);
  const discard = (): void => rmSync(folder, { recursive: true, force: true });
  withSystemErrors(`Cannot write ${name}`, () => mkdirSync(folder));
  atExit(discard);
  try {
    const result = await write(
      imageDestination(join(folder.replaceAll('%', '%%'), '%d'), name, request.preset, { start_number: 0 }),
    );
    let bytes = 0;
    for (const index of names.keys()) {
      const file = await open(join(folder, String(index)));
      bytes += (await file.stat()).size;
      await file.sync().finally(() => file.close());
    }
    checkOutput(request);
    for (const [index, each] of names.entries())
      withSystemErrors(`Cannot write ${shortPath(each)}`, () => renameSync(join(folder, String(index)), each));
    syncFolder(dirname(first));
    return { ...result, name, bytes };
  } finally {
    cancelAtExit(discard);
    discard();
  }
}

/** Calls `write` with a draft of the output, whether a file, a pipe or a sequence, and then moves it into place. */
export function writeOutput<T>(
  request: RenderRequest,
  write: (destination: Destination) => Promise<T>,
): Promise<T & WrittenOutput> {
  const { output, preset } = request;
  const names = imageNames(request);
  if (names) return writeImageSequence(request, names, write);
  return writeThroughDraft(output, outputRulesFor(request), async (draft) => {
    if (isPipe(output)) return { ...(await write(destinationFor(draft, forPipe(preset)))), name: draft.name, bytes: 0 };
    const isImage = preset.muxer === 'image2';
    const result = await write(
      isImage ? imageDestination(draft.path, draft.name, preset, { update: 1 }) : destinationFor(draft, preset),
    );
    return { ...result, name: draft.name, bytes: statSync(draft.path).size };
  });
}
