// Finds the system's shared libraries, and the Debian packages that they come from.
import { realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { run, SetupError } from '../setup/shell.js';
import { pkgConfig, runtimeFileOf } from '../setup/toolchain.js';

/** The libraries that the engine loads at their first use, by the starts of their names. */
export function librariesOnDemand() {
  const formatVersion = Number.parseInt(pkgConfig('--modversion', 'libavformat') ?? '', 10);
  /** @type {(...names: string[]) => string[]} */
  const files = (...names) => names.map(findLibrary);
  return {
    essential: files(basename(runtimeFileOf('libavfilter') ?? ''), 'libass.so.9', 'libfontconfig.so.1'),
    optional: files(
      `libavdevice.so.${formatVersion}`,
      'libasound.so.2',
      'libxcb-shm.so.0',
      'libxcb-randr.so.0',
      'libdrm.so.2',
      'libheif.so.1',
      basename(runtimeFileOf('libraw_r') ?? ''),
    ),
  };
}

/** @param {string} name */
function findLibrary(name) {
  const file = run(['g++', `-print-file-name=${name}`]).trim();
  if (!name || file === name) throw new SetupError(`The library ${name} is not installed, and the packages need it.`);
  return file;
}

/** Every library that some programs or libraries need, directly or not. @param {string[]} files */
export function librariesNeededBy(files) {
  const listing = run(['ldd', ...files], { LD_LIBRARY_PATH: '', LC_ALL: 'C' });
  const missing = /(\S+) => not found/.exec(listing);
  if (missing) throw new SetupError(`The library ${missing[1]} is not installed, and the packages need it.`);
  return [...new Set([...listing.matchAll(/^\t(?:\S+ => )?(\/.+) \(0x/gm)].map(([, file = '']) => file))];
}

/** The Debian package of each file. @param {string[]} files @returns {string[]} */
export function packagesOf(files) {
  // dpkg may know a file in /usr/lib by its older name in /lib, so only the end of the path is asked for.
  const ends = files.map((file) => realpathSync(file).replace(/^\/usr/, ''));
  const lines = run(['dpkg-query', '--search', ...ends.map((end) => `*${end}`)]).split('\n');
  return ends.map((end) => {
    const line = lines.find((each) => each.endsWith(end) && !each.includes('diversion')) ?? '';
    return line.slice(0, line.indexOf(':'));
  });
}

/** The shared libraries of glibc itself. */
export function glibcFiles() {
  return run(['dpkg-query', '--listfiles', `libc6:${debianArchitecture()}`])
    .split('\n')
    .filter((file) => /-linux-\w+\/(ld-|lib)[^/]*\.so\.\d+$/.test(file));
}

export function debianArchitecture() {
  return run(['dpkg', '--print-architecture']).trim();
}
