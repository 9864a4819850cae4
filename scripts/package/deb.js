// The Debian package. It takes FFmpeg from the system, but carries Node, since Debian 12's is too old.
import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { ROOT, run } from '../setup/shell.js';
import { debianArchitecture, librariesOnDemand, packagesOf } from './libraries.js';
import { copyProgram, ENGINE_FILE, MANIFEST, writeFile } from './program.js';

const HOME = '/usr/lib/cutty';
const COMPLETIONS = {
  bash: 'bash-completion/completions/cutty',
  fish: 'fish/vendor_completions.d/cutty.fish',
};

/** The packages that some binaries are linked with, each with the oldest version that will do.
 * @param {string} stage @param {string[]} binaries */
function linkedPackages(stage, binaries) {
  // dpkg-shlibdeps works only in a source package's folder.
  writeFile(join(stage, 'debian/control'), 'Source: cutty\n');
  const output = run(['env', '--chdir', stage, 'dpkg-shlibdeps', '-O', '--warnings=0', ...binaries]);
  return output.trim().replace('shlibs:Depends=', '');
}

/** Returns the package's path. @param {string} stage An empty folder to work in. @param {string} folder */
export function writeDeb(stage, folder) {
  const tree = join(stage, 'tree');
  const [root, share] = [join(tree, HOME), join(tree, 'usr/share')];
  const node = join(root, 'libexec/node');
  copyProgram(root, join(share, 'doc/cutty/licences'), node);
  renameSync(join(root, 'docs'), join(share, 'doc/cutty/docs'));
  renameSync(join(root, 'README.md'), join(share, 'doc/cutty/README.md'));
  writeFile(join(tree, 'usr/bin/cutty'), `#!/bin/sh\nexec ${HOME}/libexec/node ${HOME}/dist/main.js "$@"\n`, 0o755);
  writeFile(join(share, 'man/man1/cutty.1.gz'), gzipSync(readFileSync(join(ROOT, 'docs/cutty.1'))));
  for (const [shell, file] of Object.entries(COMPLETIONS))
    writeFile(join(share, file), run([node, join(root, 'dist/main.js'), 'completion', shell]));

  const { essential, optional } = librariesOnDemand();
  const architecture = debianArchitecture();
  const { DEBFULLNAME: name = 'The cutty project', DEBEMAIL: email } = process.env;
  const fields = {
    Package: 'cutty',
    Version: MANIFEST.version,
    Architecture: architecture,
    Maintainer: email ? `${name} <${email}>` : name,
    'Installed-Size': Number.parseInt(run(['du', '--summarize', '--apparent-size', '-k', tree]), 10),
    Depends: [linkedPackages(stage, [node, join(root, ENGINE_FILE)]), ...packagesOf(essential)].join(', '),
    Recommends: ['fonts-dejavu-core', ...packagesOf(optional)].join(', '),
    Suggests: 'dvdauthor, genisoimage, espeak-ng',
    Section: 'video',
    Priority: 'optional',
    Description: `${MANIFEST.description}\n cutty cuts, composites and renders video on machines with no desktop.`,
  };
  const control = Object.entries(fields).map(([field, value]) => `${field}: ${value}\n`);
  writeFile(join(tree, 'DEBIAN/control'), control.join(''));
  const file = join(folder, `cutty_${MANIFEST.version}_${architecture}.deb`);
  run(['dpkg-deb', '--root-owner-group', '-Zxz', '--build', tree, `${file}.part`]);
  renameSync(`${file}.part`, file);
  return file;
}
