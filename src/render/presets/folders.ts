// The folders that hold presets. They are read again at each use, so edits take effect at once.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { packagePath, userPresetFolders } from '../../base/folders.ts';
import type { MediaKind } from '../../project/types.ts';
import type { PresetFile, PresetOption } from './file.ts';
import { readPresetFile } from './file.ts';

export type PresetPart = MediaKind | 'format';

export function extensionOf(name: string): string {
  return extname(name).slice(1).toLowerCase();
}

export class PresetFolders {
  /** A later root overrides an earlier one. */
  constructor(readonly roots: readonly string[]) {}

  static shipped(): PresetFolders {
    return new PresetFolders([packagePath('presets')]);
  }

  static all(...more: string[]): PresetFolders {
    return new PresetFolders([packagePath('presets'), ...userPresetFolders(), ...more]);
  }

  /** The sorted preset names, leaving out defaults, general option files and text editors' backups. */
  names(part: PresetPart): string[] {
    const names = this.roots.flatMap((root) => (existsSync(join(root, part)) ? readdirSync(join(root, part)) : []));
    return [...new Set(names)]
      .filter((name) => /^[^.#].*\.\w+$/.test(name) && !/\.(dfl|opts|bak|swp)$/.test(name))
      .sort();
  }

  pathOf(part: PresetPart, name: string): string | undefined {
    const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
    return this.roots.map((root) => join(root, part, basename(name))).findLast(isFile);
  }

  read(part: PresetPart, name: string): PresetFile | undefined {
    const path = this.pathOf(part, name);
    return path === undefined ? undefined : readPresetFile(path);
  }

  /** The default preset of a file type; undefined if there is none or it names a missing preset. */
  defaultOf(part: MediaKind, type: string): string | undefined {
    const name = this.read(part, `${type}.dfl`)?.heading;
    return name !== undefined && this.pathOf(part, name) ? name : undefined;
  }

  /** The general options that apply before those of any preset of this part and file type. */
  baseOptions(part: MediaKind, type: string): PresetOption[] {
    const general = ['ffmpeg.opts', 'encode.opts', `${part}/${part}.opts`]
      .flatMap((name) => this.roots.map((root) => join(root, name)))
      .filter((path) => existsSync(path));
    return [
      ...general.flatMap((path) => readPresetFile(path).settings),
      ...(this.read(part, `${type}.dfl`)?.settings ?? []),
    ];
  }
}
