import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const PROGRAM = join(ROOT, 'bin/cutty.js');
export const SHARED = join(ROOT, '../shared/samples');
export const SAMPLES = join(SHARED, 'media');

let count = 0;

export function scratch(...parts) {
  return join(process.env.CUTTY_TEST_SCRATCH, ...parts);
}

/** A path that no other test uses. */
export function fresh(name) {
  return scratch(`${count++}-${name}`);
}

export function freshFolder() {
  const folder = fresh('folder');
  mkdirSync(folder);
  return folder;
}

/** Other programs' files are kept outside the repository. */
export function sampleFiles(kind = 'media') {
  if (existsSync(join(SHARED, kind))) return readdirSync(join(SHARED, kind)).filter((name) => !name.endsWith('.md'));
  console.warn(`Skipping the tests on real files: ${join(SHARED, kind)} is absent.`);
  return [];
}

/** Every nth of a long list of like cases, so that CI stays quick. `npm run test:all` takes them all. */
export function someOf(cases, nth) {
  return cases.filter((_, index) => process.env.CUTTY_TEST_ALL || index % nth === 0);
}

export function cutty(args, options = {}) {
  const result = spawnSync(process.execPath, [PROGRAM, ...args], {
    cwd: scratch(),
    maxBuffer: 1 << 30,
    timeout: Math.max(110_000, Number(process.env.CUTTY_TEST_PATIENCE_MS ?? 0)),
    killSignal: 'SIGKILL',
    ...options,
  });
  return { status: result.status, bytes: result.stdout, out: String(result.stdout), err: String(result.stderr) };
}

/** Runs the program, which must succeed. */
export function succeed(args, options = {}) {
  const result = cutty(args, options);
  if (result.status !== 0) throw new Error(`cutty ${args.join(' ')} exited with ${result.status}: ${result.err}`);
  return result;
}

export function infoOf(file) {
  return JSON.parse(succeed(['info', file, '--json']).out);
}

export function range(start, end) {
  return Array.from({ length: end - start }, (_, index) => start + index);
}

/** Numbers from 0 up to 1 that are the same on every run. */
export function seeded(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  };
}

/** Writes files by their paths from `folder`. */
export function withFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function configure(files) {
  return withFiles(join(process.env.XDG_CONFIG_HOME, 'cutty'), files);
}
