// Writes the self-contained tarball and the .deb into packages/. Usage: package.js [tarball] [deb] [--to FOLDER]
import { mkdirSync, rmSync, statSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { writeDeb } from './package/deb.js';
import { writeTarball } from './package/tarball.js';
import { readRecord } from './setup/engine-record.js';
import { isOnPath, ROOT, SetupError, say } from './setup/shell.js';
import { setUp } from './setup/steps.js';

const WRITERS = { tarball: writeTarball, deb: writeDeb };

/** Only Debian's database tells the licence of each library, and only a whole Node can be carried. */
function checkMachine() {
  if (!isOnPath('dpkg-query')) throw new SetupError('The packages can be made only on Debian or Ubuntu.');
  if (readRecord()?.prefix)
    throw new SetupError('The packages take the system\'s FFmpeg. Run "CUTTY_FFMPEG= npm run package".');
  if (Object.entries(process.config.variables).some(([name, value]) => name === 'node_shared' && value))
    throw new SetupError("This Node is split over several packages. Use a build from Node's own makers.");
}

const { values, positionals } = parseArgs({ options: { to: { type: 'string' } }, allowPositionals: true });
const folder = resolve(ROOT, values.to ?? 'packages');
try {
  const unknown = positionals.find((name) => !Object.hasOwn(WRITERS, name));
  if (unknown) throw new SetupError(`"${unknown}" is no kind of package; name tarball, deb or neither.`);
  checkMachine();
  await setUp('package');
  mkdirSync(folder, { recursive: true });
  // The packages are for every user of a machine.
  process.umask(0o022);
  for (const [name, write] of Object.entries(WRITERS)) {
    if (positionals.length > 0 && !positionals.includes(name)) continue;
    const stage = join(ROOT, 'build/package', name);
    rmSync(stage, { recursive: true, force: true });
    say(`writing the ${name}`);
    const file = write(stage, folder);
    rmSync(stage, { recursive: true });
    console.log(`${values.to ? file : relative(ROOT, file)} (${Math.ceil(statSync(file).size / 1e6)} MB)`);
  }
} catch (error) {
  if (!(error instanceof SetupError)) throw error;
  say(error.message);
  process.exitCode = 1;
}
