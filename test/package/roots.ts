// Other Linux systems, each as a folder that a program is shut into. Entering one takes root.
import { execFile, execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, chownSync, cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { freshFolder, ROOT } from '../support/files.ts';

export const HOME = '/home/a user';
const USER_ID = 1234;

export const isRoot = process.getuid() === 0;
if (!isRoot) console.warn('Skipping the tests of the packages: entering another system takes root.');

/** For steps that take minutes: the test runner takes a worker that never yields for hung. */
export function runSlow([program, ...args], options = {}) {
  return promisify(execFile)(program, args, { maxBuffer: 1 << 28, ...options });
}

const ENTER = `root=$1 user=$2; shift 2
mount -t proc proc "$root/proc" && mount --rbind /dev "$root/dev" && exec chroot --userspec="$user" "$root" "$@"`;

/** Writes a package with little compression, which is much quicker, and returns its path. */
export async function makePackage(kind) {
  const folder = freshFolder();
  const env = { ...process.env, XZ_OPT: '-0 --threads=0', DPKG_DEB_COMPRESSOR_LEVEL: '0' };
  await runSlow([process.execPath, 'scripts/package.js', kind, '--to', folder], { cwd: ROOT, env });
  return join(folder, readdirSync(folder)[0]);
}

function systemIn(folder) {
  for (const name of ['proc', 'dev', 'tmp', HOME]) mkdirSync(join(folder, name), { recursive: true });
  chmodSync(join(folder, 'tmp'), 0o1777);
  chownSync(join(folder, HOME), USER_ID, USER_ID);
  const system = {
    folder,
    /** This machine's path to a file in the user's home. */
    home: (name) => join(folder, HOME, name),
    /** The command that runs another one in the system, in the user's home, with few variables. */
    command: (words, user = USER_ID) => [
      ...['unshare', '--mount', 'sh', '-c', ENTER, 'sh', folder, `${user}:${user}`],
      ...['env', '-i', `HOME=${HOME}`, 'PATH=/usr/sbin:/usr/bin:/bin', 'TERM=xterm-256color', 'COLORTERM=truecolor'],
      ...['sh', '-c', 'cd && exec "$@"', 'sh', ...words],
    ],
    run(words, user = USER_ID) {
      const [program, ...args] = system.command(words, user);
      const { status, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 1 << 28 });
      if (status !== 0) throw new Error(`${words.join(' ')} exited with ${status}: ${stdout}${stderr}`);
      return { out: stdout, err: stderr };
    },
    async install(...packages) {
      const apt = [
        'env',
        'DEBIAN_FRONTEND=noninteractive',
        'apt-get',
        '--yes',
        '-o',
        'Dpkg::Options::=--force-unsafe-io',
      ];
      await runSlow(system.command([...apt, 'update'], 0));
      await runSlow(system.command([...apt, '--no-install-recommends', 'install', ...packages], 0));
    },
  };
  return system;
}

/** A system with nothing but a statically linked busybox: no C library, no fonts, and no list of users. */
export function busyboxSystem() {
  const folder = freshFolder();
  cpSync('/bin/busybox', join(folder, 'bin/busybox'));
  execFileSync('chroot', [folder, '/bin/busybox', '--install', '-s', '/bin']);
  return systemIn(folder);
}

/** A minimal Debian. A copy of each release is kept in build/, since making one takes a minute. */
export async function debianSystem(release) {
  const original = join(ROOT, 'build/debian', release);
  if (!existsSync(original)) {
    rmSync(`${original}.part`, { recursive: true, force: true });
    mkdirSync(`${original}.part`, { recursive: true });
    await runSlow(['unshare', '--mount', 'debootstrap', '--variant=minbase', release, `${original}.part`]);
    renameSync(`${original}.part`, original);
  }
  const folder = freshFolder();
  await runSlow(['cp', '--archive', `${original}/.`, folder]);
  for (const name of ['/etc/hosts', '/etc/resolv.conf']) cpSync(name, join(folder, name), { dereference: true });
  return systemIn(folder);
}
