// Installs the system packages that are missing, or says how to.
import { readFileSync } from 'node:fs';
import { NEEDS, WHOLE_BUILD } from './needs.js';
import { IS_INSTALLED, isOnPath, run, SetupError, say } from './shell.js';
import { pkgConfig } from './toolchain.js';

/** @import { Need, Purpose } from './needs.js' */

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

/** @param {Need[]} missing */
function install(missing) {
  const packages = packagesFor(missing, 'apt');
  if (!isDebianFamily()) {
    const lines = INSTALLERS.map(([manager, verb]) => `  ${verb} ${packagesFor(missing, manager).join(' ')}`);
    throw new SetupError(
      `Some system packages are missing. Install them as root and try again:\n${lines.join('\n')}\n  apt-get install ${packages.join(' ')}`,
    );
  }
  const asRoot = process.getuid?.() === 0 ? [] : ['sudo'];
  // npm hides what an install script says, so there it could neither announce this nor ask for a password.
  if (IS_INSTALLED || (asRoot.length > 0 && !isOnPath('sudo'))) {
    throw new SetupError(
      `Some system packages are missing. Run this as root and try again:\n  apt-get install ${packages.join(' ')}`,
    );
  }
  say(`installing system packages with ${[...asRoot, 'apt-get'].join(' ')}: ${packages.join(' ')}`);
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
  if (missing.length > 0) install([...missing, ...WHOLE_BUILD.filter((need) => !need.present())]);
  if (pkgConfig('--atleast-version=59.27', 'libavformat') === undefined) {
    throw new SetupError(
      'The FFmpeg libraries here are older than 5.1. Debian 12 and Ubuntu 24.04 have new enough ones.',
    );
  }
}
