// Checks a preset's options before any work starts, and assigns each to the encoder or muxer that knows it.
import { UsageError, UserError } from '../../base/errors.ts';
import { nearestWord } from '../../base/words.ts';
import type { ForeignEffect } from '../../effects/foreign.ts';
import type { Engine } from '../../engine/types.ts';
import type { MediaKind } from '../../project/types.ts';
import type { PresetOption } from './file.ts';
import type { PresetPart } from './folders.ts';
import type { Preset, PresetEncoding } from './settings.ts';
import { withOption } from './settings.ts';

export interface OptionGroup extends ForeignEffect {
  readonly part: PresetPart;
}

/** The options that FFmpeg lists for a preset's encoders and muxer. */
export async function optionGroupsOf(engine: Engine, preset: Preset): Promise<OptionGroup[]> {
  const groups: OptionGroup[] = [];
  for (const part of ['video', 'audio', 'format'] as const) {
    const name = part === 'format' ? preset.muxer : preset[part]?.codec;
    if (name === undefined) continue;
    const kind = part === 'format' ? 'muxer' : 'encoder';
    const found = await engine.run('codecOptions', { kind, name });
    if (found.length === 0)
      throw new UserError(
        `The preset ${preset.name} needs the ${kind} ${name}, which this FFmpeg lacks; cutty presets shows which work here.`,
      );
    groups.push(...found.map((group) => ({ ...group, part })));
  }
  return groups;
}

/** Throws for an unknown option, unless the option is lenient: then it is left out with a warning. */
export async function checkPreset(engine: Engine, preset: Preset): Promise<{ preset: Preset; warnings: string[] }> {
  const given = { video: preset.video?.options ?? [], audio: preset.audio?.options ?? [], format: preset.muxerOptions };
  if (
    Object.values(given)
      .flat()
      .every(({ origin }) => origin === undefined)
  )
    return { preset, warnings: [] };
  const groups = await optionGroupsOf(engine, preset);
  const namesIn = (part: PresetPart): string[] =>
    groups.filter((group) => group.part === part).flatMap(({ parameters }) => parameters.map(({ name }) => name));
  const kept: Record<PresetPart, PresetOption[]> = { video: [], audio: [], format: [] };
  const warnings: string[] = [];
  for (const part of ['format', 'audio', 'video'] as const) {
    for (const { name, value, origin, lenient } of given[part]) {
      const candidates =
        origin === '--option' && part === 'video' ? ([part, 'audio', 'format'] as const) : ([part, 'format'] as const);
      const owner = origin === undefined ? part : candidates.find((each) => namesIn(each).includes(name));
      if (owner) {
        kept[owner] = withOption(kept[owner], lenient ? { name, value, origin, lenient } : { name, value });
        continue;
      }
      const problem = `${origin}: ${part === 'format' ? preset.muxer : preset[part]?.codec} has no option ${name}`;
      const near = nearestWord(name, candidates.flatMap(namesIn));
      if (!lenient)
        throw new (origin === '--option' ? UsageError : UserError)(
          `${problem}; ${near ? `did you mean ${near}?` : `cutty presets ${preset.name} lists those it has.`}`,
        );
      warnings.push(`${problem}, so it is left out.`);
    }
  }
  const coding = (kind: MediaKind): PresetEncoding | undefined =>
    preset[kind] && { ...preset[kind], options: kept[kind] };
  return { preset: { ...preset, muxerOptions: kept.format, video: coding('video'), audio: coding('audio') }, warnings };
}

export function hasLenientOptions({ video, audio, muxerOptions }: Preset): boolean {
  return [...(video?.options ?? []), ...(audio?.options ?? []), ...muxerOptions].some(({ lenient }) => lenient);
}

/** If `rejected` is a lenient option, or an entry in one such as `x264-params`, returns the preset without it. */
export function withoutRejectedOption(
  preset: Preset,
  rejected: string,
): { preset: Preset; warning: string } | undefined {
  let warning: string | undefined;
  const pruned = (options: readonly PresetOption[]): PresetOption[] =>
    options.flatMap((each) => {
      const inner = each.name.endsWith('-params')
        ? each.value.split(':').filter((part) => part.split('=')[0] !== rejected)
        : [each.value];
      const value = each.name === rejected ? '' : inner.join(':');
      if (!each.lenient || value === each.value) return [each];
      warning = `${each.origin}: this FFmpeg does not take that ${rejected}, so it is left out.`;
      return value === '' ? [] : [{ ...each, value }];
    });
  const coding = (kind: MediaKind): PresetEncoding | undefined =>
    preset[kind] && { ...preset[kind], options: pruned(preset[kind].options) };
  const fixed = {
    ...preset,
    muxerOptions: pruned(preset.muxerOptions),
    video: coding('video'),
    audio: coding('audio'),
  };
  return warning === undefined ? undefined : { preset: fixed, warning };
}

/** The option's name as `--option` takes it, with its stream specifier. */
export function optionFlagName({ part }: OptionGroup, name: string): string {
  return name + { video: '', audio: ':a', format: ':f' }[part];
}

export function describeOption({ help, choices }: OptionGroup['parameters'][number]): string {
  return [help, choices.length > 0 && `(${choices.join(', ')})`].filter(Boolean).join(' ');
}
