// For the scripts that test another build of the engine.
import { spawnSync } from 'node:child_process';
import { ROOT } from './setup/shell.js';

export const ENGINE_TESTS = [
  'test/engine',
  'test/effects',
  'test/cli/trim',
  'test/capture',
  'test/detect',
  'test/editing/multicam',
  'test/formats/discs',
  'test/editor/background',
  ...['sound', 'displays', 'stream'].map((name) => `test/editor/playback/${name}`),
];

/** Returns whether Node succeeded. @param {string[]} args @param {Record<string, string>} env */
export function runNode(args, env) {
  return (
    spawnSync(process.execPath, args, { cwd: ROOT, env: { ...process.env, ...env }, stdio: 'inherit' }).status === 0
  );
}
