// Builds the engine on each of conda-forge's versions of FFmpeg, and runs the tests that depend on FFmpeg.
// Usage: test-ffmpeg.js [VERSION | newest]… [--quick] [vitest's arguments]. With no version, it takes them all.
// The system's ffmpeg still makes the tests' inputs and reads their outputs, so every version has the same judge.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ENGINE_TESTS, runNode } from './engine-tests.js';
import { isOnPath, ROOT, run, SetupError, say } from './setup/shell.js';

const VERSIONS = ['5.1', '6.1', '7.1', '8', '9'];
const TESTS = [
  ...ENGINE_TESTS,
  'test/render',
  'test/cli/damage',
  'test/farm/farm',
  'test/farm/guards',
  'test/formats/sources',
  'test/formats/subtitles',
];
/** `--quick` leaves these out. They are slow, and test mostly cutty's own arithmetic, clocks and queues. */
const LEAST_AFFECTED = [
  'test/{capture,detect,editing,editor}/**',
  'test/cli/trim/{command,named-pipes,transparency,variable-rate}.*',
  'test/effects/{commands,sound,time}.*',
  'test/engine/{compositing,layers,mixing,processors}.*',
  'test/farm/farm.*',
  'test/render/{options,plugin-crash,cinelerra-presets,loudness,segments,size-estimate}.*',
];

/** Returns whether that version is in the prefix. @param {string} version @param {string} prefix */
function install(version, prefix) {
  if (existsSync(join(prefix, 'lib/pkgconfig/libavcodec.pc'))) return true;
  say(`installing conda-forge's FFmpeg ${version}`);
  rmSync(prefix, { recursive: true, force: true });
  try {
    // Only the GPL builds have x264 and x265.
    run(['micromamba', 'create', '--yes', '--prefix', prefix, '--channel', 'conda-forge', `ffmpeg=${version}.*=gpl*`]);
    return true;
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    say(error.message);
    rmSync(prefix, { recursive: true, force: true });
    return false;
  }
}

/** @param {string} version @param {string[]} args @returns {{ passed: boolean, summary: string }} */
function testOn(version, args) {
  const folder = join(ROOT, `build/ffmpeg-${version}`);
  const variables = { CUTTY_FFMPEG: join(folder, 'prefix'), CUTTY_BUILD: join(folder, 'engine') };
  if (!install(version, variables.CUTTY_FFMPEG)) return { passed: false, summary: 'it could not be installed' };
  if (!runNode(['scripts/setup.js', 'test'], variables)) return { passed: false, summary: 'the engine did not build' };

  const report = join(folder, 'report.json');
  rmSync(report, { force: true });
  const reporters = ['--reporter=default', '--reporter=json', `--outputFile.json=${report}`];
  const passed = runNode(['node_modules/vitest/vitest.mjs', 'run', ...reporters, ...args], variables);
  if (!existsSync(report)) return { passed: false, summary: 'the tests did not finish' };
  /** @type {{ numPassedTests: number, numFailedTests: number, numPendingTests: number }} */
  const counts = JSON.parse(readFileSync(report, 'utf8'));
  const summary = `${counts.numPassedTests} passed, ${counts.numFailedTests} failed, ${counts.numPendingTests} skipped`;
  return { passed, summary: passed || counts.numFailedTests > 0 ? summary : `${summary}, but the run failed` };
}

const args = process.argv.slice(2).flatMap((arg) => (arg === 'newest' ? VERSIONS.slice(-1) : arg));
const firstOther = args.findIndex((arg) => !/^\d+(\.\d+)*$/.test(arg));
const versions = args.splice(0, firstOther < 0 ? args.length : firstOther);
const vitestArgs = args.flatMap((arg) => (arg === '--quick' ? LEAST_AFFECTED.map((glob) => `--exclude=${glob}`) : arg));
if (!args.some((arg) => arg.startsWith('test/'))) vitestArgs.unshift(...TESTS);
if (!isOnPath('micromamba')) {
  say("these tests get conda-forge's builds of FFmpeg with micromamba, which is not on the path.");
  process.exit(1);
}
const results = (versions.length > 0 ? versions : VERSIONS).map((version) => ({
  version,
  ...testOn(version, vitestArgs),
}));
for (const { version, summary } of results) console.log(`FFmpeg ${version}: ${summary}`);
if (results.some(({ passed }) => !passed)) process.exitCode = 1;
