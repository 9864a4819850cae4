import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './shell.js';

/** These npm packages find files of their own at run time. */
export const NOT_BUNDLED = ['bullmq', 'ioredis'];

/** Ink imports its developer tools only when asked to, but a bundler must resolve them.
 * @type {import('esbuild').Plugin} */
const withoutDevtools = {
  name: 'without-devtools',
  setup(build) {
    build.onResolve({ filter: /^\.\/devtools\.js$/ }, () => ({ path: 'devtools', namespace: 'empty' }));
    build.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
  },
};

/** Bundled, the editor starts in half the time; split, a subcommand loads only its own code. */
export async function bundle() {
  const { build } = await import('esbuild');
  rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
  await build({
    absWorkingDir: ROOT,
    entryPoints: {
      index: 'src/api/index.ts',
      main: 'src/cli/main.ts',
      host: 'src/engine/host.ts',
      runner: 'src/jobs/runner.ts',
    },
    external: NOT_BUNDLED,
    outdir: 'dist',
    bundle: true,
    splitting: true,
    minifySyntax: true,
    minifyWhitespace: true,
    // Stated here, since tsconfig.json is not read in an installed package.
    jsx: 'automatic',
    format: 'esm',
    platform: 'node',
    target: 'node20',
    // Given fetch, Ink's layout engine would load Node's whole HTTP client to read its own inlined code.
    define: { 'process.env.NODE_ENV': '"production"', 'process.env.DEV': '"false"', fetch: 'undefined' },
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    plugins: [withoutDevtools],
    logLevel: 'error',
  });
}
