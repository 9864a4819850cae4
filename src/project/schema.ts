// Reads the `.cutty` file, trusting nothing in it.

import * as z from 'zod';
import { UserError } from '../base/errors.ts';
import { parseJson } from '../base/json.ts';
import { flicks, MAX_TIME, type Range, ZERO } from '../time/flicks.ts';
import { valueOfRatio } from '../time/rate.ts';
import { clipControlNamed } from './clip-controls.ts';
import { controlsOf, curveProblem, MAX_MASK_POINTS, MAX_MASKS } from './controls.ts';
import { KEYFRAME_SHAPES } from './curves.ts';
import { MAX_OUTPUTS, NO_MEDIA } from './defaults.ts';
import { withClipFilesChanged, withFilesChanged } from './effects.ts';
import { hasTooManyEdits, limitOnEdits, MAX_CLIP_EFFECTS, MAX_PICTURE_SIDE, MAX_TRACKS } from './limits.ts';
import { isFolderPath } from './resource-folders.ts';
import { PROJECT_VERSION } from './stored.ts';
import { DIRECTIONS, kindOfTransition, TRANSITION_NAMES, TRANSITION_RANGES } from './transitions.ts';
import type { ClipSettings, TrackContent, TrackKind, Transition } from './types.ts';
import { COLOUR_MODELS, type Document, type Edit, FITS, type Media, SCALINGS, SCANS, type Track } from './types.ts';

const anyList = z.array(z.unknown());

/**
 * Like `z.array`, but stops at the first invalid item. Zod would report every one, which takes gigabytes for a list of
 * millions. `list` checks the length.
 */
function listOf<Item extends z.ZodType>(item: Item, list = anyList) {
  return list.transform((values, context) => {
    const items: z.output<Item>[] = [];
    for (const [index, value] of values.entries()) {
      const result = item.safeParse(value);
      if (!result.success) {
        const [{ message, path } = { message: 'is not valid', path: [] }] = result.error.issues;
        context.issues.push({ code: 'custom', message, input: value, path: [index, ...path] });
        return z.NEVER;
      }
      items.push(result.data);
    }
    return items;
  });
}

const time = z.int().min(0).max(MAX_TIME).transform(flicks);
const length = z.int().min(1).max(MAX_TIME).transform(flicks);
export const mediaTime = z.int().min(-MAX_TIME).max(MAX_TIME).transform(flicks);
const ratio = z.strictObject({ num: z.int32().min(1), den: z.int32().min(1) });
const ratioWithin = (lowest: number, highest: number) =>
  ratio.refine(
    (value) => valueOfRatio(value) >= lowest && valueOfRatio(value) <= highest,
    `must be from ${lowest} to ${highest}`,
  );
const side = z.int().min(1).max(MAX_PICTURE_SIDE);
const pixelAspect = ratioWithin(0.001, 1000);
const frameRate = ratioWithin(0.0001, 1000);
const sampleRate = z.int().min(100).max(12_000_000);
const channels = listOf(z.string(), anyList.min(1).max(64));

const scan = z.enum(SCANS);
const colour = z.strictObject({
  matrix: z.string(),
  range: z.enum(['limited', 'full']),
  primaries: z.string(),
  transfer: z.string(),
});
const within = ([lowest, highest]: readonly [number, number]) => {
  const error = `must be from ${lowest} to ${highest}`;
  return z.number(error).min(lowest, error).max(highest, error);
};
const streamBase = { index: z.int32().min(0), codec: z.string(), start: mediaTime, end: mediaTime };
const stream = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('video'),
    ...streamBase,
    width: side,
    height: side,
    pixelAspect,
    frameRate,
    scan,
    colour,
    still: z.boolean(),
    alpha: z.boolean(),
  }),
  z.strictObject({ kind: z.literal('audio'), ...streamBase, sampleRate, channels }),
]);

export const storedTransition = z.strictObject({
  name: z.enum(TRANSITION_NAMES),
  length,
  direction: z.enum(DIRECTIONS).exactOptional(),
  motion: z.enum(['in', 'out']).exactOptional(),
  bands: within(TRANSITION_RANGES.bands).int().exactOptional(),
  magnification: within(TRANSITION_RANGES.magnification).exactOptional(),
  feather: within(TRANSITION_RANGES.feather).exactOptional(),
  law: z.enum(['power', 'linear']).exactOptional(),
  shape: z.int().optional(),
});

const curvesIn = (keyTime: typeof time) =>
  z.record(
    z.string(),
    z.strictObject({
      value: z.number(),
      keys: listOf(
        z.strictObject({
          time: keyTime,
          value: z.number(),
          shape: z.enum(KEYFRAME_SHAPES),
          in: z.number().optional(),
          out: z.number().optional(),
        }),
      ),
    }),
  );
const curves = curvesIn(time);

const fileName = z.string().regex(/^[^\0]+$/, 'is not a file name');
const endsAfterStart = [({ start, end }: Range) => start < end, 'must end after it starts'] as const;

const effectIn = (effectTime: typeof time) =>
  z.strictObject({
    id: z.int().min(1),
    name: z.string().min(1),
    start: effectTime,
    end: effectTime,
    on: z.boolean(),
    curves: curvesIn(effectTime),
    texts: z.record(z.string(), z.string()),
    files: z.record(z.string(), fileName),
  });
const storedEffect = effectIn(time)
  .extend({ shared: z.literal(true).optional() })
  .refine(...endsAfterStart);

const textKeyframes = listOf(z.strictObject({ time: mediaTime, text: z.string() }), anyList.min(1)).transform((list) =>
  list.toSorted((a, b) => a.time - b.time),
);
const fade = z
  .strictObject({ start: mediaTime, end: mediaTime })
  .refine(...endsAfterStart)
  .optional();
/** A clip's times may be negative: in reverse, and in a title or a still that has been lengthened at its start. */
export const storedClipSettings = z.strictObject({
  curves: curvesIn(mediaTime),
  effects: listOf(
    effectIn(mediaTime)
      .extend({ textKeys: z.record(z.string(), textKeyframes).optional() })
      .refine(...endsAfterStart),
    anyList.max(MAX_CLIP_EFFECTS),
  ),
  fadeIn: fade,
  fadeOut: fade,
  reverse: z.literal(true).optional(),
  hold: mediaTime.optional(),
  changesPitch: z.literal(true).optional(),
});

const kept = z.record(z.string(), z.string()).optional();
const timecode = z.strictObject({ time: mediaTime, dropFrame: z.boolean() }).optional();
const mark = z.literal(true).optional();
const phrase = z.strictObject({
  text: z.string(),
  bold: mark,
  italic: mark,
  underline: mark,
  colour: z
    .string()
    .regex(/^#[0-9a-f]{6}$/)
    .optional(),
});

const storedEdit = z.strictObject({
  gap: length.optional(),
  media: z.int().optional(),
  stream: z.int().optional(),
  sourceStart: mediaTime.optional(),
  length: length.optional(),
  group: z.int().min(1).optional(),
  unlinked: z.literal(true).optional(),
  channel: z.int().min(0).max(63).optional(),
  transition: storedTransition.optional(),
  settings: storedClipSettings.optional(),
  name: z.string().optional(),
  caption: z.strictObject({ phrases: listOf(phrase), place: z.int().min(1).max(9).optional() }).optional(),
  kept,
});

const storedTrackContent = z.strictObject({
  kind: z.enum(['video', 'audio', 'subtitle']),
  output: z.int().min(1).max(MAX_OUTPUTS),
  edits: listOf(storedEdit),
  effects: listOf(storedEffect),
  curves,
});
const storedTrack = storedTrackContent.extend({
  name: z.string(),
  play: z.boolean(),
  arm: z.boolean(),
  gang: z.boolean(),
  draw: z.boolean(),
  mute: z.boolean(),
  solo: z.boolean(),
  expand: z.boolean(),
  nudge: mediaTime,
  size: z
    .strictObject({ width: within([1, MAX_PICTURE_SIDE]).int(), height: within([1, MAX_PICTURE_SIDE]).int() })
    .optional(),
  language: z
    .string()
    .regex(/^[\w-]{1,35}$/)
    .optional(),
  kept,
  angle: z.int().min(0).max(99).optional(),
  fit: z.enum(FITS),
  masks: listOf(
    z.strictObject({
      number: within([1, MAX_MASKS]).int(),
      subtracts: z.boolean(),
      points: listOf(z.int().min(1), anyList.max(MAX_MASK_POINTS)),
    }),
    anyList.max(MAX_MASKS),
  ),
  route: listOf(listOf(within([-16, 16]), anyList.max(64)), anyList.max(64)).optional(),
});
const labels = listOf(z.strictObject({ time, name: z.string() })).transform((list) =>
  list.toSorted((a, b) => a.time - b.time),
);

export const storedFormat = z.strictObject({
  width: side,
  height: side,
  pixelAspect,
  frameRate,
  scan,
  colour,
  model: z.enum(COLOUR_MODELS),
  scaling: z.enum(SCALINGS),
  sampleRate,
  channels,
});

export const storedCursor = z.strictObject({
  playhead: time,
  picked: listOf(z.strictObject({ track: z.int().min(0), start: time })).optional(),
  selection: z
    .strictObject({ start: time, end: time })
    .refine(...endsAfterStart)
    .optional(),
});

const folder = z.string().refine(isFolderPath, 'is not the path of a folder');

const storedDocument = z.strictObject({
  // Version 2 only adds fields, so a project of version 1 needs no change.
  cutty: z.literal([1, PROJECT_VERSION]),
  format: storedFormat,
  settings: z.strictObject({
    align: z.enum(['frames', 'samples']),
    labelsFollow: z.boolean(),
    keysFollow: z.boolean(),
    effectsFollow: z.boolean(),
    formatChosen: z.boolean(),
  }),
  media: listOf(
    z.strictObject({
      id: z.int(),
      kind: z.enum(['file', 'sequence', 'project']),
      path: fileName,
      duration: time,
      streams: listOf(stream),
      timecode,
      reel: z.string().optional(),
      folder: folder.optional(),
      assumed: z.enum(['from-start', 'by-timecode']).optional(),
    }),
  ),
  excerpts: listOf(
    z.strictObject({
      name: z.string(),
      note: z.string(),
      folder: folder.optional(),
      length,
      tracks: listOf(storedTrackContent),
      labels,
    }),
  ),
  folders: listOf(folder).optional(),
  tracks: listOf(storedTrack, anyList.max(MAX_TRACKS, `must be at most ${MAX_TRACKS}`)),
  labels,
  inPoint: time.optional(),
  outPoint: time.optional(),
  timecode,
  cursor: storedCursor,
});

export class DamagedData extends Error {}

function linkTransition(
  { shape: id, ...transition }: z.output<typeof storedTransition>,
  kind: TrackKind,
  place: string,
  mediaById: ReadonlyMap<number, Media>,
): Transition {
  if (kindOfTransition(transition.name) !== kind)
    throw new DamagedData(`${place} has a ${transition.name}, which is not for ${kind}`);
  if (transition.name !== 'shape-wipe') return transition;
  const shape = mediaById.get(id ?? Number.NaN);
  if (!shape?.streams.some((each) => each.kind === 'video'))
    throw new DamagedData(`${place} needs a picture among the media as its shape`);
  return { ...transition, shape };
}

/** Checks settings against the controls of their kind of clip, and resolves their files. */
export function linkSettings(settings: ClipSettings, kind: TrackKind, place: string, locate: Locate): ClipSettings {
  if (kind === 'subtitle') throw new DamagedData(`${place} is a subtitle, which has no settings`);
  for (const [name, curve] of Object.entries(settings.curves)) {
    const control = clipControlNamed(kind, name);
    const problem = control ? curveProblem(curve, control) : 'is not a setting of this clip';
    if (problem) throw new DamagedData(`${place}.settings.curves.${name} ${problem}`);
  }
  return withClipFilesChanged(settings, locate);
}

function linkEdits(
  track: z.output<typeof storedTrackContent>,
  place: string,
  mediaById: ReadonlyMap<number, Media>,
  locate: Locate,
): Edit[] {
  const edits = track.edits.map(
    ({ gap, media: id, stream, sourceStart, length, transition, settings, ...others }, index): Edit => {
      const here = `${place}.edits[${index}]`;
      if (gap !== undefined && id === undefined) return { length: gap };
      const attributes = {
        ...others,
        ...(transition && { transition: linkTransition(transition, track.kind, here, mediaById) }),
        ...(settings && { settings: linkSettings(settings, track.kind, here, locate) }),
      };
      if (id === undefined && length !== undefined && settings)
        return { media: NO_MEDIA, stream: 0, sourceStart: sourceStart ?? ZERO, length, ...attributes };
      if (
        id === undefined &&
        length !== undefined &&
        (attributes.caption ?? attributes.name) !== undefined &&
        !transition
      )
        return { media: NO_MEDIA, stream: 0, sourceStart: sourceStart ?? ZERO, length, ...attributes };
      if (id === undefined || stream === undefined || sourceStart === undefined || length === undefined) {
        throw new DamagedData(`${here} needs either gap, or media, stream, sourceStart and length`);
      }
      const media = mediaById.get(id);
      if (!media) throw new DamagedData(`${here} uses media ${id}, which is not listed`);
      if (!media.streams.some((each) => each.index === stream && each.kind === track.kind)) {
        throw new DamagedData(`${here} uses stream ${stream}, which is not ${track.kind} of media ${id}`);
      }
      return { media, stream, sourceStart, length, ...attributes };
    },
  );
  if (edits.reduce((total, edit) => total + edit.length, 0) > MAX_TIME)
    throw new DamagedData(`${place} is longer than 100 days`);
  return edits;
}

/** Checks a track's curves. An excerpt may carry mask curves without their masks, so its unknown curves are allowed. */
function checkCurves(
  { kind, curves, masks }: Pick<Track, 'kind' | 'curves'> & Partial<Pick<Track, 'masks'>>,
  place: string,
): void {
  const controls = controlsOf({ kind, masks: masks ?? [] });
  for (const [name, curve] of Object.entries(curves)) {
    const control = controls.get(name);
    const problem = control ? curveProblem(curve, control) : masks && 'is not a control of this track';
    if (problem) throw new DamagedData(`${place}.curves.${name} ${problem}`);
  }
}

function linkTrack<T extends z.output<typeof storedTrackContent>>(
  track: T,
  place: string,
  mediaById: ReadonlyMap<number, Media>,
  locate: Locate,
): Omit<T, keyof TrackContent> & TrackContent {
  checkCurves(track, place);
  return {
    ...track,
    edits: linkEdits(track, place, mediaById, locate),
    effects: track.effects.map((effect) => withFilesChanged(effect, locate)),
  };
}

/** Resolves a path as it is stored to an absolute path. */
type Locate = (stored: string) => string;

function link({ cutty: _, cursor, ...stored }: z.output<typeof storedDocument>, locate: Locate): Document {
  const mediaById = new Map(stored.media.map(({ id, ...media }) => [id, { ...media, path: locate(media.path) }]));
  if (mediaById.size < stored.media.length) throw new DamagedData('two media have the same id');
  if ((stored.inPoint ?? -1) >= (stored.outPoint ?? Infinity))
    throw new DamagedData('outPoint must come after inPoint');
  const project = {
    ...stored,
    media: [...mediaById.values()],
    tracks: stored.tracks.map((track, index) => linkTrack(track, `tracks[${index}]`, mediaById, locate)),
    excerpts: stored.excerpts.map((excerpt, number) => ({
      ...excerpt,
      tracks: excerpt.tracks.map((track, index) =>
        linkTrack(track, `excerpts[${number}].tracks[${index}]`, mediaById, locate),
      ),
    })),
  };
  return { project, cursor };
}

const trackOutlines = z.object({ tracks: listOf(z.object({ edits: z.custom<unknown[]>(Array.isArray) })) });
/** Just enough of the schema to count the edits, before the slow validation of each one. */
const storedOutline = trackOutlines.extend({ excerpts: listOf(trackOutlines) });

/** Validates `json` against `schema`. Throws `DamagedData`, which names the first field that is wrong. */
export function validate<Schema extends z.ZodType>(schema: Schema, json: unknown): z.output<Schema> {
  const result = schema.safeParse(json);
  if (result.success) return result.data;
  const issue = result.error.issues[0];
  throw new DamagedData(`${z.core.toDotPath(issue?.path ?? []) || 'its top level'}: ${issue?.message}`);
}

/** Checks a project's JSON and links its clips to their media. Throws `DamagedData`. */
export function documentFrom(json: unknown, locate: Locate): Document {
  return link(validate(storedDocument, json), locate);
}

/** Parses and validates the text of a `.cutty` file. `name` is for messages. */
export function parseDocument(text: string, name: string, locate: Locate): Document {
  try {
    const json = parseJson(text, (cause) => new DamagedData(cause));
    const version = z.object({ cutty: z.int() }).safeParse(json).data?.cutty;
    if (version === undefined) throw new UserError(`${name} is not a cutty project: it has no "cutty" version number.`);
    if (version > PROJECT_VERSION) {
      throw new UserError(`${name} was saved by a newer cutty (format ${version}); upgrade cutty to open it.`);
    }
    const { data: outline } = storedOutline.safeParse(json);
    if (outline && hasTooManyEdits(outline)) throw new UserError(`${name} is too large: ${limitOnEdits()}.`);
    return documentFrom(json, locate);
  } catch (error) {
    if (!(error instanceof DamagedData)) throw error;
    throw new UserError(
      `${name} is a damaged project (${error.message}); repair it in a text editor or restore a copy.`,
    );
  }
}
