// The self-contained package. docs/internals/packaging.md explains its layout.
import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { ROOT, run } from '../setup/shell.js';
import { glibcFiles, librariesNeededBy, librariesOnDemand, packagesOf } from './libraries.js';
import { copy, copyProgram, ENGINE_FILE, MANIFEST, writeFile } from './program.js';

const TEMPLATES = join(ROOT, 'scripts/package/files');
const FONT_FOLDER = '/usr/share/fonts/truetype/dejavu';
const FONTS = ['Sans', 'Serif', 'SansMono'].flatMap((family) => [`DejaVu${family}.ttf`, `DejaVu${family}-Bold.ttf`]);

/** Node needs these as well, so they must come from the same place as glibc. */
const RUNTIME = /^lib(stdc\+\+|gcc_s|atomic)\.so/;
/** These talk to the host's drivers, sound servers and screens, so the host's own copies are better. */
const HOST_FIRST =
  /^lib(asound|pulse(-simple)?|jack|va(-drm|-x11)?|vdpau|vulkan|OpenCL|drm|gbm|udev|GL\w*|X\w+(-xcb)?|xcb[\w-]*|wayland[\w-]*)\.so/;
const MACHINE = run(['uname', '-m']).trim();
const HOST_FOLDERS = [`/usr/lib/${MACHINE}-linux-gnu`, '/usr/lib64', '/usr/lib'];

/** Makes a program or a library look in the package first, without a variable that other programs would inherit.
 * @param {string} file @param {string} root */
function setSearchPath(file, root) {
  const inPackage = (/** @type {string} */ folder) => `$ORIGIN/${relative(dirname(file), join(root, folder)) || '.'}`;
  run(['patchelf', '--set-rpath', [inPackage('lib'), ...HOST_FOLDERS, inPackage('lib/fallback')].join(':'), file]);
}

/** Returns the files that were copied. @param {string} root */
function copyLibraries(root) {
  const { essential, optional } = librariesOnDemand();
  const onDemand = [...essential, ...optional];
  const glibc = glibcFiles();
  const needed = librariesNeededBy([process.execPath, join(root, ENGINE_FILE), ...onDemand]);
  const byName = new Map([...needed, ...onDemand, ...glibc].map((file) => [basename(file), file]));
  for (const [name, file] of byName) {
    const isRuntime = glibc.includes(file) || RUNTIME.test(name);
    const target = join(root, isRuntime ? 'lib/runtime' : HOST_FIRST.test(name) ? 'lib/fallback' : 'lib', name);
    copy(file, target);
    if (!isRuntime) setSearchPath(target, root);
  }
  setSearchPath(join(root, ENGINE_FILE), root);
  return [...byName.values()];
}

/** Returns the files that were copied. @param {string} root */
function copyFonts(root) {
  const fonts = FONTS.map((name) => join(FONT_FOLDER, name));
  for (const font of fonts) copy(font, join(root, 'fonts', basename(font)));
  // These rules say which family stands in for which. The host's may be too new for the packaged fontconfig.
  const ruleFolder = '/usr/share/fontconfig/conf.avail';
  const rules = readdirSync(ruleFolder)
    .filter((name) => /^(30-metric-aliases|4[059]-.*|60-.*|65-nonlatin|90-synthetic)\.conf$/.test(name))
    .map((name) => join(ruleFolder, name));
  // Fontconfig cannot include a file by a path from its own, so the rules go into the one file.
  const texts = rules.map((rule) => /<fontconfig>(.*)<\/fontconfig>/s.exec(readFileSync(rule, 'utf8'))?.[1] ?? '');
  const template = readFileSync(join(TEMPLATES, 'fonts.conf'), 'utf8');
  writeFile(
    join(root, 'fonts/fonts.conf'),
    template.replace('<!-- @RULES@ -->', () => texts.join('')),
  );
  return [...fonts, ...rules];
}

/** @param {string} root */
function writeLaunchers(root) {
  const runtime = readdirSync(join(root, 'lib/runtime'));
  const loader = runtime.find((name) => name.startsWith('ld-')) ?? '';
  const nodeScript = readFileSync(join(TEMPLATES, 'node.sh'), 'utf8').replace('@LOADER@', loader);
  writeFile(join(root, 'libexec/node'), nodeScript, 0o755);
  writeFile(join(root, 'bin/cutty'), readFileSync(join(TEMPLATES, 'cutty.sh')), 0o755);
  const check = join(root, 'libexec/host-is-new-enough');
  const versions = run(['readelf', '--version-info', join(root, 'lib/runtime/libstdc++.so.6')]);
  const newest = Math.max(...[...versions.matchAll(/GLIBCXX_3\.4\.(\d+)/g)].map(([, last]) => Number(last)));
  const flags = ['-Os', '-s', '-Wl,--no-as-needed', `-DCPP_RUNTIME_VERSION="GLIBCXX_3.4.${newest}"`];
  const libraries = runtime.filter((name) => RUNTIME.test(name)).map((name) => `-l:${name}`);
  run(['g++', ...flags, join(TEMPLATES, 'host-is-new-enough.cpp'), ...libraries, '-o', check]);
}

/** @param {string} folder @param {string[]} files Those that came from Debian's packages. */
function writeLicences(folder, files) {
  const packages = [...new Set(packagesOf(files))].sort();
  for (const name of packages) copy(`/usr/share/doc/${name}/copyright`, join(folder, 'system', `${name}.txt`));
  copy('/usr/share/common-licenses', join(folder, 'common-licenses'));
  const format = ['Package', 'source:Package', 'source:Version'].map((field) => `$\{${field}}`).join('\t');
  const rows = new Set(run(['dpkg-query', '--show', `--showformat=${format}\n`, ...packages]).split('\n'));
  const system = /^PRETTY_NAME="(.*)"/m.exec(readFileSync('/etc/os-release', 'utf8'))?.[1] ?? 'Debian';
  const introduction = readFileSync(join(TEMPLATES, 'licences.txt'), 'utf8').replace('@SYSTEM@', system);
  writeFile(join(folder, 'README.txt'), `${introduction}\n${[...rows].join('\n')}`);
}

/** Returns the tarball's path. @param {string} stage An empty folder to work in. @param {string} folder */
export function writeTarball(stage, folder) {
  const root = join(stage, 'cutty');
  copyProgram(root, join(root, 'licences'), join(root, 'libexec/node-binary'));
  writeLicences(join(root, 'licences'), [...copyLibraries(root), ...copyFonts(root)]);
  writeLaunchers(root);
  const file = join(folder, `cutty-${MANIFEST.version}-linux-${process.arch}.tar.xz`);
  const owner = ['--owner=0', '--group=0', '--numeric-owner'];
  run(['tar', '--create', '--xz', '--sort=name', ...owner, '--file', `${file}.part`, '--directory', stage, 'cutty'], {
    XZ_OPT: process.env.XZ_OPT ?? '--threads=0',
  });
  renameSync(`${file}.part`, file);
  return file;
}
