import { setUp } from './setup/steps.js';

const PURPOSES = /** @type {const} */ (['run', 'test', 'unit', 'lint', 'bench', 'kernel', 'roots', 'arm']);

await setUp(PURPOSES.find((purpose) => purpose === process.argv[2]) ?? 'run');
