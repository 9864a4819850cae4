import { messageOf } from '../base/errors.ts';
import { userPresetFolders } from '../base/folders.ts';
import { joinWords } from '../base/words.ts';
import { LocalEngine } from '../engine/local.ts';
import type { EngineInfo } from '../engine/types.ts';
import { describeOption, optionFlagName, optionGroupsOf } from '../render/presets/check.ts';
import { choosePreset, loadPreset, presetNames } from '../render/presets/presets.ts';
import { print, table } from './console.ts';

function describe(name: string, { encoders }: EngineInfo): string[] {
  try {
    const { video, audio, muxer, shape } = loadPreset(name);
    const codecs = [video, audio].flatMap((coding) => coding?.codec ?? []);
    const missing = codecs.filter((codec) => !encoders.includes(codec));
    const facts = [muxer, video?.format, shape?.size].filter(Boolean).join(', ');
    return [
      name,
      codecs.join(' + '),
      facts + (missing.length > 0 ? `; this FFmpeg lacks ${joinWords(missing, 'and')}` : ''),
    ];
  } catch (error) {
    return [name, '', messageOf(error)];
  }
}

export async function presets(name: string | undefined, word = ''): Promise<void> {
  const engine = new LocalEngine();
  if (name === undefined) {
    const inventory = await engine.run('inventory', null);
    return print(
      ...table(presetNames().map((each) => describe(each, inventory))),
      '',
      `Your own go in ${userPresetFolders().at(-1)}.`,
    );
  }
  const preset = choosePreset({ output: '', preset: name });
  const given = { video: preset.video?.options, audio: preset.audio?.options, format: preset.muxerOptions };
  for (const group of await optionGroupsOf(engine, preset)) {
    const lines = group.parameters.flatMap((parameter) => {
      const value = given[group.part]?.find((each) => each.name === parameter.name)?.value;
      const line = `  ${(optionFlagName(group, parameter.name) + (value === undefined ? '' : `=${value}`)).padEnd(24)} ${describeOption(parameter)}`;
      return line.toLowerCase().includes(word.toLowerCase()) ? [line] : [];
    });
    if (lines.length > 0) print(`${group.name} (${group.help || group.part})`, ...lines, '');
  }
}
