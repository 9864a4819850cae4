// Installs the system packages that are missing, or says how to.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { NEEDS, usableOutputNeeds } from './needs.js';
import { IS_INSTALLED, isOnPath, run, SetupError, say } from './shell.js';
import { pkgConfig } from './toolchain.js';

/** @import { Need, Purpose } from './needs.js' */

const WITHOUT_ROOT = [
  'Without root, use the self-contained package, or take the compiler and the libraries from conda-forge:',
  '  micromamba create -p ~/ffmpeg -c conda-forge ffmpeg libhwy zlib ladspa gxx pkg-config',
  '  CUTTY_FFMPEG=~/ffmpeg npm start',
];
const INSTALLERS = /** @type {const} */ ([
  ['dnf', 'dnf install'],
  ['pacman', 'pacman -S'],
  ['apk', 'apk add'],
]);

/** @param {Need[]} needs @param {'apt' | 'dnf' | 'pacman' | 'apk'} manager */
function packagesFor(needs, manager) {
  return [...new Set(needs.map((need) => need[manager]))];
}

function isDebianFamily() {
  try {
    return isOnPath('apt-get') && /^ID(_LIKE)?=.*(debian|ubuntu)/m.test(readFileSync('/etc/os-release', 'utf8'));
  } catch {
    return false;
  }
}

/** @param {string} problem @param {string[]} commands */
function needsRoot(problem, commands) {
  return new SetupError(
    [`${problem} Run this as root and try again:`, ...commands.map((command) => `  ${command}`), ...WITHOUT_ROOT].join(
      '\n',
    ),
  );
}

/** @param {Need[]} missing */
function install(missing) {
  const packages = packagesFor(missing, 'apt');
  const aptLine = `apt-get install --no-install-recommends ${packages.join(' ')}`;
  const problem = 'Some system packages are missing.';
  if (!isDebianFamily()) {
    const lines = INSTALLERS.map(([manager, verb]) => `${verb} ${packagesFor(missing, manager).join(' ')}`);
    throw needsRoot(problem, [...lines, aptLine]);
  }
  const asRoot = process.getuid?.() === 0 ? [] : ['sudo'];
  // npm hides what an install script says, so there it could neither announce this nor ask for a password.
  if (IS_INSTALLED || (asRoot.length > 0 && !isOnPath('sudo'))) throw needsRoot(problem, [aptLine]);
  say(`installing system packages with ${[...asRoot, 'apt-get'].join(' ')}: ${packages.join(' ')}`);
  if (asRoot.length > 0 && spawnSync('sudo', ['true'], { stdio: 'inherit' }).status !== 0)
    throw needsRoot('sudo did not let you install them.', [aptLine]);
  const apt = [...asRoot, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-o', 'DPkg::Lock::Timeout=300'];
  try {
    run([...apt, 'update']);
  } catch {
    say('the package lists could not all be updated; trying with those at hand');
  }
  run([...apt, 'install', '--yes', '--no-install-recommends', ...packages]);
}

/** @param {Purpose} purpose */
export function ensureSystemPackages(purpose) {
  const missing = NEEDS[purpose].filter((need) => !need.present());
  // The outputs come along where something must be installed anyway, and are never the cause of it.
  if (missing.length > 0) install([...missing, ...usableOutputNeeds().filter((need) => !need.present())]);
  if (pkgConfig('--atleast-version=59.27', 'libavformat') === undefined) {
    const problem = 'The FFmpeg libraries here are older than 5.1. Debian 12 and Ubuntu 24.04 have new enough ones.';
    throw new SetupError([problem, ...WITHOUT_ROOT].join('\n'));
  }
}
