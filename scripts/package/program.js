// The part that both packages share: cutty's own files, Node, and the npm packages that are not bundled.
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { NOT_BUNDLED } from '../setup/bundle.js';
import { ENGINE_FOLDER } from '../setup/engine-record.js';
import { ROOT, run, SetupError } from '../setup/shell.js';

/** @typedef {{ version: string, license?: string, dev?: boolean, dependencies?: Record<string, string> }} LockedPackage */

/** @type {{ version: string, description: string }} */
export const MANIFEST = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
/** By their folders. @type {Record<string, LockedPackage>} */
const LOCKED = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8')).packages;

export const ENGINE_FILE = 'build/engine/cutty.node';

/** @param {string} file @param {string | Buffer} content @param {number} [mode] */
export function writeFile(file, content, mode = 0o644) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content, { mode });
}

/** Copies a file, or a folder's files, following links and making them readable by everyone.
 * @param {string} from @param {string} to @param {(path: string) => boolean} [isWanted] */
export function copy(from, to, isWanted = () => true) {
  if (!isWanted(from)) return;
  const status = statSync(from);
  if (status.isDirectory()) {
    for (const name of readdirSync(from)) copy(join(from, name), join(to, name), isWanted);
    return;
  }
  cpSync(from, to, { dereference: true });
  chmodSync(to, status.mode & 0o100 ? 0o755 : 0o644);
}

/** The folder in which Node would find a package that another one imports.
 * @param {string} name @param {string} importer @returns {string} */
function folderOf(name, importer) {
  const folder = join(importer, 'node_modules', name);
  if (LOCKED[folder]) return folder;
  if (importer === '.') throw new SetupError(`package-lock.json lacks ${name}.`);
  return folderOf(name, dirname(importer));
}

/** The folders of some npm packages, and of all that they need. @param {readonly string[]} names */
function withDependencies(names) {
  const folders = new Set(names.map((name) => folderOf(name, '.')));
  for (const folder of folders)
    for (const name of Object.keys(LOCKED[folder]?.dependencies ?? {})) folders.add(folderOf(name, folder));
  return [...folders];
}

/** The licences of the npm packages that are in the bundle, beside it, or compiled into the engine. */
function npmLicences() {
  const names = Object.keys(LOCKED['']?.dependencies ?? {}).filter((name) => name !== 'esbuild');
  return withDependencies(names)
    .sort()
    .map((folder) => {
      const { version, license = 'see below' } = LOCKED[folder] ?? {};
      const texts = readdirSync(join(ROOT, folder), { withFileTypes: true })
        .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
        .map((entry) => readFileSync(join(ROOT, folder, entry.name), 'utf8').trim());
      return [`==== ${folder.split('node_modules/').at(-1)} ${version} (${license})`, ...texts].join('\n\n');
    })
    .join('\n\n');
}

function nodeLicenceFile() {
  const prefix = dirname(dirname(process.execPath));
  const file = ['LICENSE', 'share/doc/nodejs/LICENSE', 'share/doc/node/LICENSE']
    .map((name) => join(prefix, name))
    .find((each) => existsSync(each));
  if (!file) throw new SetupError(`Node's LICENSE file is not in ${prefix}, and the packages must carry it.`);
  return file;
}

/** @param {string} root The folder that will be cutty's own. @param {string} licences @param {string} nodeFile */
export function copyProgram(root, licences, nodeFile) {
  for (const name of ['dist', 'keymaps', 'presets', 'docs', 'README.md'])
    copy(join(ROOT, name), join(root, name), (path) => !path.endsWith('.cutty-stamp'));
  const { version, description } = MANIFEST;
  writeFile(join(root, 'package.json'), `${JSON.stringify({ name: 'cutty', version, description, type: 'module' })}\n`);
  for (const folder of withDependencies(NOT_BUNDLED))
    copy(join(ROOT, folder), join(root, folder), (path) => !/\.(map|d\.[cm]?ts|md|tsbuildinfo)$/.test(path));
  copy(join(ENGINE_FOLDER, 'cutty.node'), join(root, ENGINE_FILE));
  copy(process.execPath, nodeFile);
  run(['strip', '--strip-unneeded', join(root, ENGINE_FILE)]);
  copy(nodeLicenceFile(), join(licences, 'node.txt'));
  writeFile(join(licences, 'npm-packages.txt'), `${npmLicences()}\n`);
}
