import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism, totalmem } from 'node:os';
import { dirname, join } from 'node:path';
import { bundle } from './bundle.js';
import { IS_INSTALLED, isOnPath, ROOT, run, SetupError, say, succeeds } from './shell.js';
import { filesUnder, fingerprint, isStamped, unlessDone } from './stamps.js';
import { ensureSystemPackages, interfaceFlag, outputFlags } from './system.js';

export const NODE_PREFIX = dirname(dirname(process.execPath));
/** Node's own headers save node-gyp a download. */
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

async function buildEngine() {
  const gyp = [process.execPath, createRequire(import.meta.url).resolve('node-gyp/bin/node-gyp.js')];
  const outputs = [...outputFlags(), interfaceFlag()].join(' ');
  const layout = [ROOT, process.version, outputs, fingerprint(['binding.gyp']), ...filesUnder(['native'])].join();
  await unlessDone('build/Release/.cutty-stamp', layout + fingerprint(['native']), async () => {
    ensureSystemPackages('run');
    say('compiling the engine; the first time this takes a minute or so');
    await unlessDone('build/.cutty-stamp', layout, () =>
      run([...gyp, 'configure'], { ...WITH_HEADERS, CUTTY_OUTPUT_FLAGS: outputs }),
    );
    const jobs = Math.max(1, Math.min(availableParallelism(), Math.floor(totalmem() / 2 ** 29)));
    run([...gyp, 'build', '--jobs', String(jobs)], { ...WITH_HEADERS, CUTTY_OUTPUT_FLAGS: outputs });
  });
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
 * @param {import('./system.js').Purpose | 'unit'} purpose */
export async function setUp(purpose) {
  try {
    if (Number.parseInt(process.versions.node, 10) < 20)
      throw new SetupError(`cutty needs Node 20.20 or newer, not ${process.version}.`);
    // The unit tests need neither the engine nor the bundle.
    if (purpose === 'unit') return await installNpmPackages(true);
    if (purpose !== 'run' || !existsSync(join(ROOT, 'build/Release/cutty.node'))) ensureSystemPackages(purpose);
    if (!IS_INSTALLED) await installNpmPackages(purpose !== 'run');
    await buildEngine();
    if (purpose === 'test') installNewestTmux();
    await unlessDone('dist/.cutty-stamp', fingerprint(['src', 'package-lock.json', 'scripts/setup/bundle.js']), bundle);
  } catch (error) {
    const isBarred = error instanceof Error && 'code' in error && ['EACCES', 'EROFS'].includes(String(error.code));
    if (!(error instanceof SetupError) && !isBarred) throw error;
    say(isBarred ? `cannot build in ${ROOT}; have its owner run "npm run build" there.` : error.message);
    process.exit(1);
  }
}
