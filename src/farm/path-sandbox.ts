// Confines a worker to its root folders. These checks give clear messages. Where the kernel has Landlock, it also
// confines the engine, so that a link which is changed after its check cannot lead outside.

import { existsSync, lstatSync, readFileSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { UsageError, UserError, withSystemErrors } from '../base/errors.ts';
import { packagePath } from '../base/folders.ts';
import { fileOf } from '../base/media-name.ts';
import { isPipe } from '../base/output-file.ts';
import { loadedLibraries } from '../engine/libraries.ts';
import { type EngineSettings, loadAddon } from '../engine/local.ts';
import { discFilesBeside } from '../formats/disc.ts';
import { optionsFileOf } from '../formats/media.ts';
import { framesOfSequence, isSequence } from '../formats/sequence.ts';
import { effectFilesIn, filesOf } from '../plan/plan.ts';
import { optionFilesOf } from '../render/options/files.ts';
import type { Preset } from '../render/presets/settings.ts';
import type { RenderRun } from '../render/render-run.ts';

/** The system paths from which the engine reads libraries, plugins and fonts. */
const SYSTEM_PATHS = [
  '/usr',
  '/lib',
  '/lib64',
  '/etc/fonts',
  '/etc/ld.so.cache',
  '/var/cache/fontconfig',
  '/sys',
  '/proc/self',
  '/proc/cpuinfo',
  '/dev/urandom',
];
const HOME_PATHS = ['.fonts', '.local/share/fonts', '.cache/fontconfig', '.config/fontconfig', '.ladspa'];
/** Where a fontconfig that is installed beside FFmpeg keeps its settings, fonts and cache. */
const PREFIX_PATHS = ['etc/fonts', 'share/fontconfig', 'share/fonts', 'fonts', 'var/cache/fontconfig'];
/** Options of x264, x265 and the like that read or write a file. */
const NAMES_A_FILE =
  /(^|:)\s*(stats|csv|recon|dump[-_]yuv|opencl\w*|scaling[-_]list|analysis[-_](save|load)|dhdr10[-_]info|dolby[-_]vision[-_]rpu|strftime|[\w-]*(file|table|path)[\w-]*)\s*=/i;
const PLAYLIST = /ffconcat|#EXTM3U|<MPD|VobSub index/;

function isUnder(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith('/') ? folder : `${folder}/`);
}

/** Resolves every link, as far as the path exists. A dangling link resolves to where it points. */
function realPathOf(path: string, hops = 0): string {
  if (existsSync(path)) return realpathSync.native(path);
  const folder = realPathOf(dirname(path), hops);
  const own = join(folder, basename(path));
  const isLink =
    existsSync(folder) && statSync(folder).isDirectory() && lstatSync(own, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink && hops < 40 ? realPathOf(resolve(folder, readlinkSync(own)), hops + 1) : own;
}

/**
 * What the engine reads of its own installation. The libraries that it loads later lie beside those that it has loaded.
 * A folder that holds the user's whole home is left out.
 */
function installedPaths(): string[] {
  loadAddon();
  const libraries = loadedLibraries();
  const prefixes = libraries.flatMap(
    (path) => /^(.*)\/lib(64)?\/([^/]+\/)?libavcodec\.so[.\d]*$/.exec(path)?.[1] ?? [],
  );
  const paths = [
    packagePath(),
    ...libraries.map((path) => dirname(path)),
    ...prefixes.flatMap((prefix) => PREFIX_PATHS.map((name) => `${prefix}/${name}`)),
  ];
  const home = realPathOf(resolve(homedir()));
  return [...new Set(paths)].filter((path) => existsSync(path) && !isUnder(home, realPathOf(path)));
}

export class PathSandbox {
  readonly roots: readonly string[];
  private readonly mappings: readonly (readonly [from: string, to: string])[];

  /** Each mapping is written `FROM=TO`. */
  constructor(roots: readonly string[], mappings: readonly string[]) {
    this.roots = roots.map((root) =>
      withSystemErrors(`Cannot use ${root} as a root`, () => realpathSync.native(`${root}/.`)),
    );
    this.mappings = mappings
      .map((text) => {
        const [, from, to] = /^(\/[^=]*)=(.+)$/s.exec(text) ?? [];
        if (!from || !to) throw new UsageError(`--map takes FROM=TO, as in /home/me/video=/mnt/video, not "${text}".`);
        return [resolve(from), resolve(to)] as const;
      })
      .sort(([a], [b]) => b.length - a.length);
  }

  get confinement(): NonNullable<EngineSettings['confinement']> {
    const named = [process.env.LADSPA_PATH, process.env.LD_LIBRARY_PATH, process.env.FONTCONFIG_FILE].flatMap(
      (list) => list?.split(':') ?? [],
    );
    return {
      writable: this.roots,
      readable: [...SYSTEM_PATHS, ...HOME_PATHS.map((name) => join(homedir(), name)), ...installedPaths(), ...named],
    };
  }

  /** Maps a path on the submitter's machine to this one. */
  toLocalPath(path: string): string {
    const [from, to] = this.mappings.find(([each]) => isUnder(resolve(path), each)) ?? [];
    return from && to ? join(to, relative(from, path)) : resolve(path);
  }

  contains(path: string): boolean {
    const real = withSystemErrors(`Cannot look for ${path}`, () => realPathOf(path));
    return this.roots.some((root) => isUnder(real, root));
  }

  check(path: string): string {
    if (this.contains(path)) return path;
    throw new UserError(`${path} is outside this worker's --root.`);
  }

  /** Throws unless every file that the render would open lies under the roots. */
  checkRender(run: RenderRun): void {
    const { job } = run.prepared;
    const { output, preset } = run.request;
    if (isPipe(this.check(output))) throw new UserError(`${output} is a pipe or a device.`);
    for (const { plan } of [...job.video, ...job.audio]) {
      for (const path of filesOf(plan)) {
        const frames = isSequence(this.check(fileOf(path)))
          ? framesOfSequence(path).map((name) => join(dirname(path), name))
          : [];
        for (const each of [optionsFileOf(path), ...frames, ...discFilesBeside(path)]) this.check(each);
      }
      for (const path of effectFilesIn(plan)) {
        if (PLAYLIST.test(readFileSync(this.check(path), 'latin1')))
          throw new UserError(`${path} names other files, which may not be opened here.`);
      }
    }
    for (const path of optionFilesOf(run.request)) this.check(path);
    checkFarmOptions(preset);
  }
}

/** Whether an option may name a file. The "file" in "profile" does not count. */
function namesAFile(options: string): boolean {
  return NAMES_A_FILE.test(options.replace(/profile/gi, 'level'));
}

/**
 * Refuses options that may name a file. A value without a slash could name only a file in the engine's own empty
 * folder.
 */
export function checkFarmOptions({ video, audio, muxerOptions }: Preset): void {
  for (const { name, value } of [...(video?.options ?? []), ...(audio?.options ?? []), ...muxerOptions]) {
    if (namesAFile(`${name}=`) || namesAFile(value) || /(^|\D)\/|\/(\D|$)/.test(value)) {
      throw new UserError(`The option ${name}=${value} may name a file, which a farm does not allow.`);
    }
  }
}
