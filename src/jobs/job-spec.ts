// A job's spec is all that the job needs, as JSON: a snapshot of the project, and what to render from it.

import { resolve } from 'node:path';
import { z } from 'zod';
import { messageOf, UsageError, UserError } from '../base/errors.ts';
import { checkEffects } from '../effects/settings.ts';
import type { Engine } from '../engine/types.ts';
import { mediaPath } from '../formats/media.ts';
import { resolveMedia } from '../formats/resolve-media.ts';
import { documentOf } from '../project/defaults.ts';
import { parseDocument } from '../project/schema.ts';
import { printDocument } from '../project/stored.ts';
import type { Project } from '../project/types.ts';
import { mapOptionFiles, optionFilesOf } from '../render/options/files.ts';
import type { CarriedOptions } from '../render/options/schema.ts';
import { CARRIED_OPTIONS } from '../render/options/schema.ts';
import type { RenderRequest } from '../render/render-request.ts';
import { flicks, MAX_TIME } from '../time/flicks.ts';
import { valueOfRatio } from '../time/rate.ts';
import { parsedJson } from './json.ts';

const SPEC_VERSION = 1;

const time = z.int().min(0).max(MAX_TIME).transform(flicks);
const range = { start: time, end: time };
const ratio = z.object({ num: z.int32().min(1), den: z.int32().min(1) });
const options = z.array(z.object({ name: z.string(), value: z.string() }));
const path = z
  .string()
  .startsWith('/')
  .refine((text) => !text.includes('\0'));
const coding = z.object({
  codec: z.string(),
  options,
  format: z.string().optional(),
  alphaFormat: z.string().optional(),
  quality: z.number().optional(),
  device: z.string().optional(),
  bitstreamFilter: z.string().optional(),
  streamId: z.int32().min(0).optional(),
  sampleRate: z.int().min(4000).max(768_000).optional(),
  channels: z.int().min(1).max(8).optional(),
});

/** The options that a request carries are stored as they are, and are checked by their own types. */
const carriedOptions = Object.fromEntries(
  CARRIED_OPTIONS.map(({ field, type }) => {
    const checked = z.unknown().transform((value, context) => {
      try {
        return type.read(value, 'it');
      } catch (error) {
        context.addIssue(messageOf(error).replace(/\.$/, ''));
        return z.NEVER;
      }
    });
    return [field, checked.optional()];
  }),
) as unknown as { [Field in keyof CarriedOptions]-?: z.ZodOptional<z.ZodType<CarriedOptions[Field]>> };

/** The compiler refuses a field of a request that jobs do not store. Exact cuts and rotation are only for trims. */
type StoredField = Exclude<keyof RenderRequest, 'project' | 'resolvedMedia' | 'exactCuts' | 'rotate'>;

const jobSpecSchema = z.object({
  version: z.literal(SPEC_VERSION),
  /** The text of a `.cutty` file, with paths relative to the root folder. */
  project: z.string(),
  nested: z.record(path, z.string()),
  request: z.object({
    ...carriedOptions,
    protectedFiles: z.array(path),
    range: z.object(range).refine(({ start, end }) => start < end),
    output: path,
    preset: z.object({
      name: z.string(),
      muxer: z.string(),
      muxerOptions: options,
      video: coding.optional(),
      audio: coding.optional(),
      shape: z
        .object({
          size: z.string().optional(),
          rate: ratio.refine((rate) => valueOfRatio(rate) <= 1000).optional(),
          aspect: ratio.optional(),
          isForDisc: z.boolean().optional(),
        })
        .optional(),
      twoPass: z.boolean().optional(),
    }),
    treatment: z.enum(['convert', 'alike', 'smart']),
    video: z.boolean(),
    audio: z.boolean(),
    metadata: z.boolean(),
    overwrite: z.boolean(),
  } satisfies Record<StoredField, z.ZodType>),
  /** For a farm: the parts that the job is divided into, and the files, fonts and effects that each node must have. */
  farm: z
    .object({
      parts: z.array(z.object({ kind: z.enum(['video', 'audio']), stream: z.int().min(0), ...range })),
      frameRate: ratio,
      sizes: z.record(path, z.number()),
      fonts: z.record(z.string(), z.string()),
      effects: z.array(z.string()),
    })
    .optional(),
});

export type JobSpec = z.output<typeof jobSpecSchema>;

/** Makes the spec for a render. The request's preset must have been checked already. */
export function jobSpecOf({ project, resolvedMedia, ...request }: RenderRequest, farm?: JobSpec['farm']): JobSpec {
  const print = (each: Project): string => printDocument(documentOf(each), '/');
  if (request.output === '-') throw new UsageError('A job cannot write to standard output; name a file.');
  return jobSpecSchema.parse({
    version: SPEC_VERSION,
    project: print(project),
    nested: Object.fromEntries([...resolvedMedia.nested].map(([path, each]) => [path, print(each)])),
    request: {
      ...mapOptionFiles(request, mediaPath),
      output: mediaPath(request.output),
      protectedFiles: request.protectedFiles.map((file) => resolve(file)),
    },
    farm,
  });
}

export function parseJobSpec(text: string): JobSpec {
  const json = parsedJson(text, z.looseObject({ version: z.int() }));
  if (json && json.version > SPEC_VERSION)
    throw new UserError(`The job is from a newer cutty (version ${json.version}); upgrade cutty.`);
  const { data, error } = jobSpecSchema.safeParse(json);
  if (data) return data;
  throw new UserError(
    `The job is damaged (${z.core.toDotPath(error.issues[0]?.path ?? []) || 'its top level'}: ${error.issues[0]?.message}).`,
  );
}

/**
 * Turns a spec back into a request. `locate` maps the spec's paths to this machine's, and `admit` may refuse a file
 * before it is opened.
 */
export async function requestOf(
  spec: JobSpec,
  engine: Engine,
  locate = (path: string): string => path,
  admit: (path: string) => unknown = () => {},
): Promise<RenderRequest> {
  const read = (text: string): Project => {
    const { project } = parseDocument(text, 'The job', (stored) => locate(resolve('/', stored)));
    checkEffects(project, 'The job');
    return project;
  };
  const project = read(spec.project);
  const nested = new Map(Object.entries(spec.nested).map(([path, text]) => [locate(path), read(text)]));
  const { output, protectedFiles } = spec.request;
  const resolvedMedia = await resolveMedia(project, undefined, engine, { nested, admit });
  const located = mapOptionFiles(spec.request, locate);
  for (const file of optionFilesOf(located)) admit(file);
  return {
    ...located,
    project,
    resolvedMedia,
    output: locate(output),
    protectedFiles: protectedFiles.map(locate),
  };
}
