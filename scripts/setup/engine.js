// Compiles and links the engine. Only the units whose sources, flags or libraries have changed are compiled again.
import { existsSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { join } from 'node:path';
import { compilerFlags, LINKED, LOADED_ON_DEMAND, languageFlags, linkerFlags } from './compiler-flags.js';
import { ENGINE_FOLDER, RECORD_FILE, readRecord } from './engine-record.js';
import { Progress, secondsSince } from './progress.js';
import { linkRuntime } from './runtime.js';
import { ROOT, runInBackground, SetupError, say } from './shell.js';
import { fingerprint, isStamped, unlessDone } from './stamps.js';
import { buildEnvironment, compiler, ffmpegPrefix, outputOf, pkgConfig, runtimeFileOf, wordsOf } from './toolchain.js';
import { withHeaders, writeUnits } from './units.js';

/** @typedef {{ object: string, args: string[], state: string, cost: number }} Compilation */

const COMPILER_MEMORY = 900 * 2 ** 20;

/** Runs the compiler. The output is renamed into place, since a running cutty may have the old one open.
 * @param {string[]} args @param {string} output */
async function compileTo(args, output) {
  const draft = `${output}.${process.pid}`;
  try {
    await runInBackground([...compiler(), ...args, '-o', draft], buildEnvironment());
    renameSync(draft, output);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** The time that a unit takes to compile, as a multiple of `timeCompiler`'s. @param {import('./units.js').Unit} unit */
function costOf({ sources, optimisation }) {
  const kilobytes = sources.reduce((sum, source) => sum + statSync(join(ROOT, source)).size, 0) / 1000;
  const perKilobyte = sources.length === 1 ? 0.2 : optimisation === '-O3' ? 0.075 : 0.06;
  return 1.5 + kilobytes * perKilobyte;
}

/** Measures this machine on one of the engine's headers, and so also checks the compiler before the long wait. */
async function timeCompiler() {
  const startedAt = performance.now();
  try {
    const header = join(ROOT, 'native/compose/plan.h');
    const args = [...languageFlags(), '-fsyntax-only', '-w', '-x', 'c++', header];
    await runInBackground([...compiler(), ...args], buildEnvironment());
  } catch {
    throw new SetupError(`${compiler()[0]} cannot compile the engine; see above. It needs GCC 12 or newer.`);
  }
  return secondsSince(startedAt);
}

/** @param {Compilation[]} compilations */
async function compileAll(compilations) {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const workers = Math.max(1, Math.min(availableParallelism(), Math.floor(memory / COMPILER_MEMORY)));
  // With the longest first, the workers end at about the same time.
  const queue = compilations.toSorted((one, other) => other.cost - one.cost);
  const progress = new Progress(queue, workers, await timeCompiler());
  const work = async () => {
    for (let next = queue.shift(); next; next = queue.shift()) {
      const { object, args, state } = next;
      await progress.track(next, () => unlessDone(`${object}.stamp`, state, () => compileTo(args, object)));
    }
  };
  // After a failure the other workers finish their units, so that no compiler is left running.
  const stopOthers = (/** @type {unknown} */ error) => {
    queue.length = 0;
    return error;
  };
  const errors = await Promise.all(Array.from({ length: workers }, () => work().catch(stopOthers)));
  const seconds = progress.end();
  if (errors.some(Boolean)) throw errors.find(Boolean);
  say(`compiled in ${Math.ceil(seconds)} seconds`);
}

/** @returns {Compilation[]} */
function listCompilations() {
  const flags = compilerFlags();
  const tools = [outputOf([...compiler(), '--version']), pkgConfig('--modversion', ...LINKED, ...LOADED_ON_DEMAND)];
  return writeUnits(join(ENGINE_FOLDER, 'units')).map((unit) => {
    const args = [...flags, unit.optimisation, ...wordsOf(process.env.CXXFLAGS), '-c', unit.file];
    // The folders are left out, so that moving the project or the build compiles nothing again.
    const state = [process.arch, ...tools, ...args, fingerprint(withHeaders(unit.sources))]
      .join()
      .replaceAll(ENGINE_FOLDER, '')
      .replaceAll(ROOT, '');
    return { object: join(ENGINE_FOLDER, 'units', `${unit.name}.o`), args, state, cost: costOf(unit) };
  });
}

export async function buildEngine() {
  mkdirSync(ENGINE_FOLDER, { recursive: true });
  const all = listCompilations();
  const outdated = all.filter(({ object, state }) => !isStamped(`${object}.stamp`, state) || !existsSync(object));
  for (const { object } of outdated) rmSync(`${object}.stamp`, { force: true });
  if (outdated.length > 0) await compileAll(outdated);

  const engine = join(ENGINE_FOLDER, 'cutty.node');
  const flags = linkerFlags();
  if (!existsSync(engine)) rmSync(`${engine}.stamp`, { force: true });
  await unlessDone(`${engine}.stamp`, [...all.map(({ state }) => state), ...flags].join(), () =>
    compileTo([...all.map(({ object }) => object), ...flags], engine),
  );

  const prefix = ffmpegPrefix();
  const needsRuntime = linkRuntime(prefix);
  const restarter = join(ENGINE_FOLDER, 'restart.node');
  const source = 'native/restart/restart.cpp';
  if (needsRuntime) {
    await unlessDone(`${restarter}.stamp`, process.arch + fingerprint([source]), () =>
      compileTo([...languageFlags(), '-shared', '-fPIC', '-static-libstdc++', join(ROOT, source)], restarter),
    );
  }
  const libraries = [...LINKED, ...LOADED_ON_DEMAND].flatMap((name) => runtimeFileOf(name) ?? []);
  const record = JSON.stringify({ prefix, libraries, needsRuntime });
  if (record !== JSON.stringify(readRecord())) writeFileSync(RECORD_FILE, record);
}
