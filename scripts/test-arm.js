// Cross-compiles the engine for arm64, and runs the tests of its vector kernels and of trimming under qemu-user.
// Usage: test-arm.js [vitest's arguments]. The judge of the results, ffmpeg, stays this machine's own.
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runNode } from './engine-tests.js';
import { ROOT, run, say } from './setup/shell.js';

const TESTS = [
  'test/engine/compositing',
  'test/engine/mixing',
  'test/engine/processors',
  'test/effects/picture',
  ...['codecs', 'sound'].map((name) => `test/cli/trim/${name}`),
];
/** Debian 13 is the first release whose own Node is new enough. */
const RELEASE = 'trixie';
const PACKAGES = ['nodejs', 'libavfilter-dev', 'libhwy-dev', 'zlib1g-dev', 'ladspa-sdk'];

const FOLDER = join(ROOT, 'build/arm64');
const SYSTEM = join(FOLDER, 'system');
const LIBRARIES = join(SYSTEM, 'usr/lib/aarch64-linux-gnu');

/** The packages are only unpacked, so none of their programs has to run. */
function unpackSystem() {
  say(`fetching Debian ${RELEASE}'s packages for arm64`);
  const draft = `${SYSTEM}.part`;
  rmSync(draft, { recursive: true, force: true });
  mkdirSync(draft, { recursive: true });
  const options = ['--download-only', '--arch=arm64', '--variant=minbase', `--include=${PACKAGES.join()}`];
  run(['/usr/sbin/debootstrap', ...options, RELEASE, draft]);
  const archives = join(draft, 'var/cache/apt/archives');
  // The cross-compiler has headers of its own for the C library.
  for (const name of readdirSync(archives).filter((each) => /^(?!libc6-dev|linux-libc-dev).*\.deb$/.test(each)))
    run(['dpkg-deb', '--extract', join(archives, name), draft]);
  rmSync(archives, { recursive: true });
  if (!existsSync(join(draft, 'lib'))) symlinkSync('usr/lib', join(draft, 'lib'));
  renameSync(draft, SYSTEM);
}

/** Returns Node's options that make every Node which it starts an emulated one. */
function writeEmulatedNode() {
  const [script, preload] = [join(FOLDER, 'node'), join(FOLDER, 'use-emulated-node.cjs')];
  // Debian's installer would have linked these two libraries into the usual folder.
  const path = ['blas', 'lapack'].map((name) => `/usr/lib/aarch64-linux-gnu/${name}`).join(':');
  const lines = [
    '#!/bin/sh',
    'here=$(dirname "$0")',
    `exec qemu-aarch64 -cpu neoverse-n1 -L "$here/system" -E LD_LIBRARY_PATH=${path} \\`,
    '  "$here/system/usr/bin/node" --require "$here/use-emulated-node.cjs" "$@"',
  ];
  writeFileSync(script, `${lines.join('\n')}\n`, { mode: 0o755 });
  writeFileSync(preload, "process.execPath = require('node:path').join(__dirname, 'node');\n");
  return ['--require', preload];
}

if (!existsSync(SYSTEM)) unpackSystem();
const build = { CUTTY_BUILD: join(FOLDER, 'engine') };
const isBuilt = runNode(['scripts/setup.js', 'run'], {
  ...build,
  CXX: 'aarch64-linux-gnu-g++',
  CXXFLAGS: `-idirafter ${join(SYSTEM, 'usr/include').replaceAll(' ', '\\ ')}`,
  PKG_CONFIG_LIBDIR: join(LIBRARIES, 'pkgconfig'),
  PKG_CONFIG_SYSROOT_DIR: SYSTEM,
  PKG_CONFIG_ALLOW_SYSTEM_LIBS: '1',
});
const tests = process.argv.length > 2 ? process.argv.slice(2) : TESTS;
const patience = ['--testTimeout=900000', '--hookTimeout=900000'];
const passed =
  isBuilt &&
  runNode([...writeEmulatedNode(), 'node_modules/vitest/vitest.mjs', 'run', ...patience, ...tests], {
    ...build,
    CUTTY_TEST_NATIVE_NODE: process.execPath,
    CUTTY_TEST_PATIENCE_MS: '800000',
  });
if (!passed) process.exitCode = 1;
