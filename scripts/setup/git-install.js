// To prepare a global install from git, npm links its temporary clone where the package is to go. That throws away
// the dependencies unpacked so far, and the package would follow the link into a folder that is about to be deleted.
import { existsSync, mkdirSync, realpathSync, rmSync, unlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run } from './shell.js';

const MARK = '.dependencies-lost';

/** Runs in the clone. */
export function unlinkTemporaryClone() {
  const { _PACOTE_NO_PREPARE_: preparing, npm_config_global_prefix: prefix } = process.env;
  if (!preparing || !prefix) return;
  const place = join(prefix, 'lib/node_modules/cutty');
  if (!existsSync(place) || realpathSync(place) !== realpathSync(ROOT)) return;
  unlinkSync(place);
  mkdirSync(place);
  writeFileSync(join(place, MARK), '');
}

/** Runs in the package, once it is in its place. */
export function mendGlobalInstall() {
  if (!existsSync(join(ROOT, MARK))) return;
  rmSync(join(ROOT, 'node_modules'), { recursive: true, force: true });
  run(['npm', 'install', '--global=false', '--prefix', ROOT, '--omit=dev', '--no-save', '--ignore-scripts']);
  unlinkSync(join(ROOT, MARK));
}
