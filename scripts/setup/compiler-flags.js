import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { outputFlags } from './needs.js';
import { ROOT } from './shell.js';
import { ffmpegPrefix, libraryFolder, pkgConfig, wordsOf } from './toolchain.js';

/** The libraries that the engine is linked with, by their names in pkg-config. */
export const LINKED = ['libavformat', 'libavcodec', 'libavutil', 'libswscale', 'libswresample', 'libhwy', 'zlib'];
/** The engine is built with only their headers, since it loads them at their first use. */
export const LOADED_ON_DEMAND = ['libavfilter'];

/**
 * Highway compiles each kernel once for each instruction set. These would add to the build, but little to the speed:
 * one that only processors from before 2009 need, the variants of AVX-512, and ARM's scalable vectors.
 */
const UNUSED_VECTOR_TARGETS = ['HWY_SSSE3', '(HWY_AVX3-1)', 'HWY_SVE', 'HWY_SVE2', 'HWY_SVE_256', 'HWY_SVE2_128'];

/** The flags that decide what the code means. The linter takes them too. */
export function languageFlags() {
  const { resolve } = createRequire(import.meta.url);
  const napi = [
    dirname(resolve('node-addon-api/package.json')),
    join(dirname(resolve('node-api-headers/package.json')), 'include'),
  ];
  return [
    '-std=c++20',
    `-I${join(ROOT, 'native')}`,
    ...napi.flatMap((folder) => ['-isystem', folder]),
    // With this fixed version of Node-API, one build of the engine serves every Node from 20 on.
    '-DNAPI_VERSION=8',
    '-DNAPI_CPP_EXCEPTIONS',
    '-DNODE_ADDON_API_CPP_EXCEPTIONS_ALL',
    ...outputFlags(),
    ...wordsOf(pkgConfig('--cflags', ...LINKED, ...LOADED_ON_DEMAND)),
  ];
}

export function compilerFlags() {
  return [
    ...languageFlags(),
    '-fPIC',
    '-pipe',
    '-pthread',
    '-fvisibility=hidden',
    // Fused multiplies and adds would make pictures differ between processors.
    '-ffp-contract=off',
    '-fno-math-errno',
    '-fno-omit-frame-pointer',
    '-D_FILE_OFFSET_BITS=64',
    // The linter gives the warnings. Here they would only hide an error, and take time.
    '-w',
    '-fmax-errors=3',
    `-DHWY_DISABLED_TARGETS=(${UNUSED_VECTOR_TARGETS.join('|')})`,
  ];
}

export function linkerFlags() {
  const folders = ffmpegPrefix() ? [...new Set(LINKED.map(libraryFolder))].filter(isOutsideSystem) : [];
  return [
    '-shared',
    '-pthread',
    ...wordsOf(pkgConfig('--libs', ...LINKED)),
    '-ldl',
    // Unlike the newer RUNPATH, an RPATH also finds what those libraries need in turn.
    ...folders.flatMap((folder) => ['-Wl,--disable-new-dtags', '-Xlinker', `-rpath=${folder}`]),
    ...wordsOf(process.env.LDFLAGS),
  ];
}

/** @param {string} folder */
function isOutsideSystem(folder) {
  return !/^(\/usr)?\/lib(64)?(\/[\w-]+-linux-\w+)?$/.test(folder);
}
