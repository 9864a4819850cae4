// A virtual machine with Debian's kernel and a graphics card, which runs this machine's own files, read-only.
import { execFileSync, spawn } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createConnection } from 'node:net';
import { basename, join } from 'node:path';
import { vi } from 'vitest';
import { fresh, freshFolder, ROOT } from '../support/files.ts';

const KERNEL = join(ROOT, 'build/kernel');
const MODULES = ['virtio_pci', '9pnet_virtio', '9p', 'bochs'];

function unpackKernel() {
  if (existsSync(join(KERNEL, 'boot'))) return;
  mkdirSync(KERNEL, { recursive: true });
  const [name] = /linux-image-\d\S+/.exec(String(execFileSync('apt-cache', ['depends', 'linux-image-amd64'])));
  execFileSync('apt-get', ['download', name], { cwd: KERNEL, stdio: 'pipe' });
  execFileSync('dpkg-deb', ['-x', readdirSync(KERNEL).find((file) => file.endsWith('.deb')), '.'], { cwd: KERNEL });
}

/** Each after those that it needs. */
function moduleFiles() {
  const all = readdirSync(KERNEL, { recursive: true }).filter((path) => /\.ko(\.xz)?$/.test(path));
  const ordered = new Map();
  const add = (name) => {
    const path = all.find((each) => basename(each).split('.')[0].replaceAll('-', '_') === name.replaceAll('-', '_'));
    if (!path || ordered.has(name)) return;
    const bytes = path.endsWith('.xz')
      ? execFileSync('busybox', ['xzcat', join(KERNEL, path)], { maxBuffer: 1 << 28 })
      : readFileSync(join(KERNEL, path));
    for (const needed of /depends=([^\0]*)/.exec(bytes.toString('latin1'))[1].split(',')) add(needed);
    ordered.set(name, bytes);
  };
  MODULES.forEach(add);
  return ordered;
}

function makeInitrd() {
  const folder = freshFolder();
  const modules = moduleFiles();
  for (const [name, bytes] of modules) writeFileSync(join(folder, `${name}.ko`), bytes);
  copyFileSync('/bin/busybox', join(folder, 'busybox'));
  const steps = [
    ...[...modules.keys()].map((name) => `insmod /${name}.ko`),
    'mkdir /host',
    'mount -t 9p -o trans=virtio,ro,cache=loose,msize=512000 host /host',
    ...['devtmpfs /host/dev', 'proc /host/proc', 'sysfs /host/sys', 'tmpfs /host/run'].map(
      (what) => `mount -t ${what.replace(' ', ' none ')}`,
    ),
    'stty -echo',
    'echo booted',
    'chroot /host /usr/bin/env -i HOME=/run PS1= LANG=C.UTF-8 PATH=/usr/bin /bin/sh',
  ];
  writeFileSync(join(folder, 'init'), `#!/busybox sh\n${steps.map((step) => `/busybox ${step}\n`).join('')}`, {
    mode: 0o755,
  });
  const archive = fresh('initrd');
  const input = readdirSync(folder).join('\n');
  writeFileSync(
    archive,
    execFileSync('busybox', ['cpio', '-o', '-H', 'newc'], { cwd: folder, input, maxBuffer: 1 << 28 }),
  );
  return archive;
}

export async function bootGuest() {
  unpackKernel();
  const kernel = readdirSync(join(KERNEL, 'boot')).find((name) => name.startsWith('vmlinuz'));
  const monitorPath = fresh('monitor');
  const machine = spawn(
    'qemu-system-x86_64',
    [
      ...'-accel tcg -cpu max -m 2048 -smp 2 -nic none -display none -vga std -serial stdio -no-reboot'.split(' '),
      ...['-kernel', join(KERNEL, 'boot', kernel), '-initrd', makeInitrd(), '-append', 'console=ttyS0 quiet panic=-1'],
      ...['-virtfs', 'local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap'],
      ...['-monitor', `unix:${monitorPath},server,nowait`],
    ],
    { stdio: ['pipe', 'pipe', 'inherit'] },
  );
  let output = '';
  machine.stdout.on('data', (bytes) => {
    output += bytes;
  });
  const until = (read, what) =>
    vi.waitUntil(read, { timeout: 90_000, interval: 250 }).catch(() => {
      throw new Error(`Gave up waiting for ${what}:\n${output}`);
    });
  await until(() => output.includes('booted'), 'the boot');
  const monitor = createConnection(monitorPath)
    .resume()
    .on('error', () => {});
  return {
    until,
    close: () => void machine.kill('SIGKILL'),
    /** Gives what the line printed, and then its exit code. */
    async run(line) {
      output = '';
      machine.stdin.write(`${line}; echo "exit $?."\n`);
      await until(() => /exit \d+\./.test(output), line);
      return output;
    },
    /** What the monitor shows, by its green. */
    async screen() {
      const file = fresh('screen.ppm');
      monitor.write(`screendump ${file}\n`);
      const read = () => {
        const bytes = existsSync(file) ? readFileSync(file) : Buffer.alloc(0);
        const [head = '', width, height] = /^P6\s(\d+) (\d+)\s255\s/.exec(bytes.toString('latin1', 0, 30)) ?? [];
        const green = bytes.subarray(head.length).filter((_, index) => index % 3 === 1);
        return green.length === width * height && { width: Number(width), height: Number(height), green };
      };
      return until(read, 'the screen').finally(() => rmSync(file));
    },
  };
}
