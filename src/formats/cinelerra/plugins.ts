// Reads and writes a track's effects, which Cinelerra stores as rows of plugins.

import { clampToControl } from '../../editing/keyframes.ts';
import { findEffectDefinition } from '../../effects/catalogue.ts';
import { curveIn, newEffect, textIn, textProblem } from '../../effects/settings.ts';
import type { Keyframe } from '../../project/curves.ts';
import { valueAt } from '../../project/curves.ts';
import { NO_RESOLVED_MEDIA } from '../../project/defaults.ts';
import type { EffectDefinition } from '../../project/definitions.ts';
import type { FoundEffect } from '../../project/effects.ts';
import { originalOf, rowsOfEffects, SHARED_TRACK, sharedTrackOf } from '../../project/effects.ts';
import { sizeOf } from '../../project/timeline.ts';
import type { Effect, Format, MediaKind, Project, Track } from '../../project/types.ts';
import { lengthOf, overlapOf, ZERO } from '../../time/flicks.ts';
import type { Notes } from '../notes.ts';
import { keyframesOf } from './curves.ts';
import type { EffectMapping, TrackFormat, Values } from './effect-mapping.ts';
import { VIDEO_MAPPINGS } from './picture-effects.ts';
import { AUDIO_MAPPINGS } from './sound-effects.ts';
import { escapedText, printTag, Tag } from './tags.ts';
import { Units } from './units.ts';

const MAPPINGS = { video: VIDEO_MAPPINGS, audio: AUDIO_MAPPINGS };
const [GAP, OWN, SHARED_EFFECT, SHARES_TRACK] = [0, 1, 2, 3];
/** Attributes that describe an effect's window and do not affect its result. */
const INTERFACE = /^(W|H|WINDOW_\w+|PLOT|DRAW_\w+|DRAG\w*|INTERPOLATE)$/;
/** The name prefix of an effect that we lack. Its title and keyframes are kept as texts, for export. */
const KEPT_PREFIX = 'cinelerra-';

function trackFormatOf(track: Track, format: Format): TrackFormat {
  return { ...sizeOf(track, format), sampleRate: format.sampleRate };
}

/** Finds the mapping for a plugin by its title, or else by its settings' tag, since titles may be translated. */
function mappingOf(plugin: Tag, kind: MediaKind): EffectMapping | undefined {
  const title = plugin.word('TITLE')?.toLowerCase();
  const tag = plugin.all('KEYFRAME').flatMap(({ children }) => children)[0]?.name;
  return (
    MAPPINGS[kind].find((each) => each.title.toLowerCase() === title) ??
    MAPPINGS[kind].find((each) => each.tag === tag && title !== 'pianoesizer')
  );
}

function valuesIn(keyframe: Tag, mapping: EffectMapping, trackFormat: TrackFormat, notes: Notes): Values {
  const own = keyframe.child(mapping.tag);
  const values: Values = Object.assign(
    {},
    ...mapping.settings.map((setting) => setting.read(own, trackFormat, keyframe)),
  );
  for (const [name, value] of own.attributes) {
    const isHarmless =
      own.readAttributes.has(name) ||
      INTERFACE.test(name) ||
      mapping.ignores?.test(name) ||
      Number(value) === (mapping.neutral?.[name] ?? 0);
    if (!isHarmless) notes.add(`Of ${mapping.title}, these settings are left out`, name);
  }
  return values;
}

/**
 * Reads one plugin. Text parameters cannot have keyframes, so the effect is split wherever one changes. A title is
 * split at every keyframe.
 */
function readEffect(
  plugin: Tag,
  mapping: EffectMapping,
  kind: EffectDefinition,
  row: Effect,
  context: { format: TrackFormat; units: Units; notes: Notes },
): Effect[] {
  const { fallback, keyed } = keyframesOf(plugin.all('KEYFRAME'), context.units);
  const frames = (keyed.length > 0 ? keyed : [{ time: row.start, tag: fallback ?? new Tag('KEYFRAME') }]).map(
    ({ time, tag }) => ({ time, values: valuesIn(tag, mapping, context.format, context.notes) }),
  );
  const words = kind.parameters.filter((each) => each.type !== 'level');
  const wordsIn = (values: Values = {}): string => JSON.stringify(words.map(({ name }) => values[name]));
  const starts = frames.flatMap(({ values }, index) =>
    index === 0 || kind.name === 'title' || wordsIn(values) !== wordsIn(frames[index - 1]?.values) ? [index] : [],
  );
  return starts.flatMap((first, part) => {
    const own = frames.slice(first, starts[part + 1]);
    const range = overlapOf(row, {
      start: part === 0 ? row.start : (own[0]?.time ?? ZERO),
      end: frames[first + own.length]?.time ?? row.end,
    });
    if (range.end <= range.start) return [];
    const blank = newEffect(kind, row.id, range);
    const [curves, texts] = [{ ...blank.curves }, { ...blank.texts }];
    let { on } = row;
    for (const parameter of kind.parameters) {
      const given = own[0]?.values[parameter.name];
      if (parameter.type !== 'level') {
        if (given === 'off') on = false;
        else if (given !== undefined && !textProblem(parameter, String(given))) texts[parameter.name] = String(given);
        continue;
      }
      const { control, whole, name, use } = parameter;
      const keys = own.map(({ time, values }): Keyframe => {
        const level = Number(values[name] ?? control.neutral) || 0;
        const value = clampToControl(control, whole ? Math.round(level) : level);
        if (Math.abs(value - level) > 0.5)
          context.notes.add(`Of ${mapping.title}, these settings are limited to the range that cutty allows`, name);
        return { time, value, shape: control.choices ? 'step' : 'linear' };
      });
      const value = keys[0]?.value ?? control.neutral;
      // In effects that read other times, a keyframe starts a region, so it is kept even if it changes no value.
      const isKeyed =
        use === 'keyed' &&
        keyed.length > 0 &&
        ((kind.reach > 0 && kind.kind === 'video') || name === 'enabled' || keys.some((key) => key.value !== value));
      curves[name] = { value, keys: isKeyed ? keys : [] };
    }
    if (kind.analysis) context.notes.add('These effects must be analysed again', kind.name);
    return [{ ...blank, on, curves, texts }];
  });
}

/** Reads the effects of all tracks together, since they may refer to one another. `tags` are the tracks' tags. */
export function withPlugins(tracks: readonly Track[], tags: readonly Tag[], format: Format, notes: Notes): Track[] {
  let id = 0;
  const rows = tracks.map((track, index) =>
    (tags[index]?.all('PLUGINSET') ?? []).map((set) => {
      const units = new Units(track.kind, format);
      let reached = 0;
      return set.all('PLUGIN').flatMap((plugin): { row: Effect; sharing: Tag | undefined }[] => {
        const start = units.time(reached, plugin);
        reached += plugin.number('LENGTH', 0, 0);
        const title = plugin.word('TITLE') ?? 'unnamed';
        const row: Effect = {
          id: ++id,
          name: KEPT_PREFIX + title.toLowerCase().replace(/\P{L}+/gu, '-'),
          start,
          end: units.time(reached, plugin),
          on: plugin.has('ON'),
          curves: {},
          texts: {},
          files: {},
        };
        const type = plugin.number('TYPE', OWN);
        if (type === GAP || row.end <= start || track.kind === 'subtitle') return [];
        if (type !== OWN) return [{ row, sharing: plugin }];
        const mapping = mappingOf(plugin, track.kind);
        const kind = mapping && findEffectDefinition(NO_RESOLVED_MEDIA, track.kind, mapping.name);
        if (mapping && kind)
          return readEffect(plugin, mapping, kind, row, { format: trackFormatOf(track, format), units, notes }).map(
            (part) => ({
              row: part,
              sharing: undefined,
            }),
          );
        notes.add('cutty lacks these effects, so they are bypassed and kept for Cinelerra', title);
        const texts = {
          title,
          keyframes: plugin
            .all('KEYFRAME')
            .map((tag) => printTag('KEYFRAME', Object.fromEntries(tag.attributes), tag.inner))
            .join('\n'),
          on: String(row.on),
        };
        return [{ row: { ...row, on: false, texts }, sharing: undefined }];
      });
    }),
  );

  const resolved = (row: Effect, plugin: Tag, own: Track): Effect[] => {
    const place = plugin.child('SHARED_LOCATION');
    const module = place.number('SHARED_MODULE', -1);
    const other = tracks[module];
    const originals =
      rows[module]?.[place.number('SHARED_PLUGIN', -1)]?.filter(
        (each) => !each.sharing && lengthOf(overlapOf(each.row, row)) > 0,
      ) ?? [];
    const isTrack = plugin.number('TYPE', OWN) === SHARES_TRACK;
    if (other?.kind !== own.kind || (!isTrack && originals.length === 0))
      notes.add('Shared effects whose originals are gone are left out of', own.name);
    else if (isTrack) return [{ ...row, name: SHARED_TRACK, texts: { track: other.name } }];
    else
      return originals.map(({ row: original }) => ({
        ...row,
        ...overlapOf(original, row),
        id: original.id,
        name: original.name,
        on: row.on && original.on,
        shared: true,
      }));
    return [];
  };
  return tracks.map((track, index) => ({
    ...track,
    effects: (rows[index] ?? [])
      .flat()
      .flatMap(({ row, sharing }) => (sharing ? resolved(row, sharing, track) : [row])),
  }));
}

function printKeyframes(
  effect: Effect,
  mapping: EffectMapping,
  kind: EffectDefinition,
  track: Track,
  format: Format,
  notes: Notes,
): string[] {
  const units = new Units(track.kind, format);
  const times = [...new Set(Object.values(effect.curves).flatMap(({ keys }) => keys.map(({ time }) => time)))].sort(
    (a, b) => a - b,
  );
  return [effect.start, ...(times.length > 1000 ? [] : times)].map((time, index) => {
    const values = Object.fromEntries(
      kind.parameters.map((each) => [
        each.name,
        each.type === 'level' ? valueAt(curveIn(effect, each), time) : textIn(effect, each),
      ]),
    );
    const asked = new Set<string | symbol>();
    const watched = new Proxy(values, { get: (target, name) => asked.add(name) && target[String(name)] });
    const parts = mapping.settings.map((setting) => setting.write(watched, trackFormatOf(track, format)));
    for (const each of kind.parameters)
      if (!asked.has(each.name) && values[each.name] !== (each.type === 'level' ? each.control.neutral : each.initial))
        notes.add(`Of ${kind.name}, these settings are left out`, each.name);
    for (const name of parts.flatMap(({ lost = [] }) => lost))
      notes.add(`Of ${kind.name}, these settings are left out`, name);
    const own = printTag(
      mapping.tag,
      Object.assign({ ...mapping.neutral }, ...parts.map(({ attributes }) => attributes)),
      escapedText(parts.map(({ text }) => text ?? '').join('')),
    );
    return printTag(
      'KEYFRAME',
      { POSITION: units.count(time), DEFAULT: index === 0 },
      own + parts.flatMap(({ tags }) => tags ?? []).join(''),
    );
  });
}

function printPlugin(project: Project, found: FoundEffect, LENGTH: number, notes: Notes): string | undefined {
  const { effect } = found;
  const track = project.tracks[found.track] as Track;
  const { title: keptTitle, keyframes, on } = effect.texts;
  const switches = effect.on || on === 'true' ? [printTag('ON')] : [];
  const original = originalOf(project, found);
  const target = effect.name === SHARED_TRACK ? sharedTrackOf(project, found) : undefined;
  if (target)
    return printTag('PLUGIN', { LENGTH, TYPE: SHARES_TRACK, TITLE: '' }, [
      printTag('SHARED_LOCATION', { SHARED_MODULE: project.tracks.indexOf(target), SHARED_PLUGIN: -1 }),
      ...switches,
    ]);
  if (effect.shared && original) {
    const location = {
      SHARED_MODULE: original.track,
      SHARED_PLUGIN: rowsOfEffects(project.tracks[original.track]?.effects ?? [])[original.index],
    };
    return printTag('PLUGIN', { LENGTH, TYPE: SHARED_EFFECT, TITLE: '' }, [
      printTag('SHARED_LOCATION', location),
      ...(original.effect.texts.on === 'true' ? [printTag('ON')] : switches),
    ]);
  }
  if (effect.name.startsWith(KEPT_PREFIX) && keyframes !== undefined)
    return printTag('PLUGIN', { LENGTH, TYPE: OWN, TITLE: keptTitle }, [...switches, keyframes]);
  const mapping = track.kind === 'subtitle' ? undefined : MAPPINGS[track.kind].find(({ name }) => name === effect.name);
  const kind = findEffectDefinition(NO_RESOLVED_MEDIA, track.kind, effect.name);
  if (!mapping || !kind) return void notes.add('Cinelerra lacks these effects, so they are left out', effect.name);
  return printTag('PLUGIN', { LENGTH, TYPE: OWN, TITLE: mapping.title }, [
    ...switches,
    ...printKeyframes(effect, mapping, kind, track, project.format, notes),
  ]);
}

export function printPlugins(project: Project, track: number, notes: Notes): string[] {
  const { effects, kind } = project.tracks[track] as Track;
  const units = new Units(kind, project.format);
  const rows = rowsOfEffects(effects);
  return [...new Set(rows)]
    .sort((a, b) => a - b)
    .map((row) => {
      const own = effects
        .map((effect, index) => ({ track, index, effect }))
        .filter(({ index }) => rows[index] === row)
        .sort((a, b) => a.effect.start - b.effect.start);
      let reached = 0;
      const spans = own.flatMap((found) => {
        const [start, end] = [units.count(found.effect.start), units.count(found.effect.end)];
        const plugin = printPlugin(project, found, end - start, notes);
        if (plugin === undefined) return [];
        const gap = start > reached ? [printTag('PLUGIN', { LENGTH: start - reached, TYPE: GAP, TITLE: '' })] : [];
        reached = end;
        return [...gap, plugin];
      });
      return printTag('PLUGINSET', {}, spans);
    });
}
