// Finds the compiler and the libraries: in the prefix that CUTTY_FFMPEG names, and otherwise on the system.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readRecord } from './engine-record.js';
import { SetupError } from './shell.js';

/** @param {string} prefix */
function pkgConfigFolders(prefix) {
  const library = join(prefix, 'lib');
  const multiarch = existsSync(library) ? readdirSync(library).filter((name) => name.includes('-linux-')) : [];
  return ['lib', 'lib64', ...multiarch.map((name) => `lib/${name}`), 'share']
    .map((folder) => join(prefix, folder, 'pkgconfig'))
    .filter((folder) => existsSync(folder));
}

/** @param {string} prefix */
function hasFfmpeg(prefix) {
  return pkgConfigFolders(prefix).some((folder) => existsSync(join(folder, 'libavcodec.pc')));
}

/** Returns '' for the system's FFmpeg. The last build's prefix holds until CUTTY_FFMPEG is set again. */
export function ffmpegPrefix() {
  const named = process.env.CUTTY_FFMPEG;
  if (named === undefined) {
    const last = readRecord()?.prefix;
    return last && hasFfmpeg(last) ? last : '';
  }
  if (named === '') return '';
  // npm runs scripts in the package's folder, but the user means the folder that they stand in.
  const prefix = resolve(process.env.INIT_CWD ?? '.', named);
  if (hasFfmpeg(prefix)) return prefix;
  throw new SetupError(
    `CUTTY_FFMPEG names ${prefix}, which has no lib/pkgconfig/libavcodec.pc. Name the folder that holds FFmpeg's include and lib.`,
  );
}

/** The environment for the compiler and pkg-config. The prefix supplies them where the system has none.
 * @returns {NodeJS.ProcessEnv} */
export function buildEnvironment() {
  const prefix = ffmpegPrefix();
  if (!prefix) return process.env;
  const { PATH, PKG_CONFIG_PATH } = process.env;
  return {
    ...process.env,
    PATH: `${PATH}:${join(prefix, 'bin')}`,
    PKG_CONFIG_PATH: [...pkgConfigFolders(prefix), PKG_CONFIG_PATH ?? []].flat().join(':'),
  };
}

/** Splits at spaces, unless a backslash comes first. @param {string | undefined} text */
export function wordsOf(text) {
  return (text?.match(/(?:\\.|\S)+/g) ?? []).map((word) => word.replace(/\\(.)/g, '$1'));
}

/** The compiler's program, with any arguments that CXX gives it. */
export function compiler() {
  return wordsOf(process.env.CXX || 'g++');
}

/** Returns what a build tool prints, or undefined if it is missing or fails. @param {string[]} command */
export function outputOf([program = '', ...args]) {
  const { status, stdout } = spawnSync(program, args, { env: buildEnvironment(), encoding: 'utf8' });
  return status === 0 ? stdout.trim() : undefined;
}

/** @param {...string} args */
export function pkgConfig(...args) {
  return outputOf(['pkg-config', ...args]);
}

/** The folder of a library that pkg-config knows. @param {string} name */
export function libraryFolder(name) {
  return (pkgConfig('--variable=libdir', name) ?? '').replaceAll('\\ ', ' ');
}

/** The file by which a program finds a library at run time, such as libavcodec.so.59. @param {string} name */
export function runtimeFileOf(name) {
  const link = join(libraryFolder(name), `${name}.so`);
  return existsSync(link) ? realpathSync(link).replace(/(\.so\.\d+)[.\d]*$/, '$1') : undefined;
}
