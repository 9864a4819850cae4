import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { bundle } from './bundle.js';
import { buildEngine } from './engine.js';
import { missingLibrary, readRecord } from './engine-record.js';
import { IS_INSTALLED, isOnPath, ROOT, run, SetupError, say, succeeds } from './shell.js';
import { fingerprint, isStamped, unlessDone } from './stamps.js';
import { ensureSystemPackages } from './system.js';

const NODE_PREFIX = dirname(dirname(process.execPath));
/** The tests' node-pty is compiled as it is installed, and Node's own headers save it a download. */
const WITH_HEADERS = existsSync(join(NODE_PREFIX, 'include/node/node_api.h'))
  ? { npm_config_nodedir: NODE_PREFIX }
  : {};

/** @param {boolean} forDevelopment */
async function installNpmPackages(forDevelopment) {
  const lock = fingerprint(['package-lock.json']);
  const stamp = 'node_modules/.cutty-stamp';
  if (isStamped(stamp, `${lock} all`)) return;
  await unlessDone(stamp, `${lock} ${forDevelopment ? 'all' : 'run'}`, () => {
    say('installing npm packages');
    // Packages that are there already stay, whoever installed them.
    const present = existsSync(join(ROOT, 'node_modules/vitest'));
    const verb = existsSync(join(ROOT, 'node_modules')) ? ['install', '--no-save'] : ['ci'];
    run(['npm', ...verb, forDevelopment || present ? '--include=dev' : '--omit=dev'], WITH_HEADERS);
  });
}

/** Says why a cutty that worked before has to be built again. */
function explainRebuild() {
  const record = readRecord();
  const library = record && missingLibrary(record);
  if (library) say(`${basename(library)} has gone, as after an upgrade of FFmpeg, so the engine must be built again`);
}

/** Newer versions of tmux draw sixel themselves, so the tests try one too where conda-forge's can be had. */
function installNewestTmux() {
  if (!isOnPath('micromamba') || existsSync(join(ROOT, 'build/tmux/bin/tmux'))) return;
  say("installing conda-forge's tmux for the tests");
  const prefix = join(ROOT, 'build/tmux');
  if (!succeeds('micromamba', ['create', '--yes', '--prefix', prefix, '--channel', 'conda-forge', 'tmux']))
    say('that tmux could not be installed, so the tests that need it will be skipped');
}

/** Installs and builds whatever is missing or out of date, and ends the process if it cannot.
 * @param {import('./needs.js').Purpose | 'unit'} purpose */
export async function setUp(purpose) {
  try {
    if (Number.parseInt(process.versions.node, 10) < 20)
      throw new SetupError(`cutty needs Node 20.19 or newer, not ${process.version}.`);
    // The unit tests need neither the engine nor the bundle.
    if (purpose === 'unit') return await installNpmPackages(true);
    explainRebuild();
    ensureSystemPackages(purpose);
    if (!IS_INSTALLED) await installNpmPackages(purpose !== 'run' && purpose !== 'package');
    if (purpose !== 'lint') await buildEngine();
    if (purpose === 'test') installNewestTmux();
    await unlessDone('dist/.cutty-stamp', fingerprint(['src', 'package-lock.json', 'scripts/setup/bundle.js']), bundle);
  } catch (error) {
    const isBarred = error instanceof Error && 'code' in error && ['EACCES', 'EROFS'].includes(String(error.code));
    if (!(error instanceof SetupError) && !isBarred) throw error;
    say(isBarred ? `cannot build in ${ROOT}; have its owner run "npm run build" there.` : error.message);
    process.exit(1);
  }
}
