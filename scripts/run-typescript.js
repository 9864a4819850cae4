// Node 20 cannot run TypeScript, so a script is bundled first. Usage: run-typescript.js SCRIPT [ARGUMENT…]
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { ROOT } from './setup/shell.js';

const [script = ''] = process.argv.splice(2, 1);
const outfile = join(ROOT, 'build/scripts', script.replace(/\.ts$/, '.js'));
await build({
  absWorkingDir: ROOT,
  entryPoints: [script],
  outfile,
  bundle: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
});
await import(pathToFileURL(outfile).href);
