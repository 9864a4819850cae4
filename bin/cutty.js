#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { missingEnvironment, missingLibrary, readRecord } from '../scripts/setup/engine-record.js';

const program = new URL('../dist/main.js', import.meta.url);
let record = readRecord();
// npm may have been told to run no install scripts, or an upgrade of the system may have removed a library.
if (!record || missingLibrary(record) || !existsSync(program)) {
  await (await import('../scripts/setup/steps.js')).setUp('run');
  record = readRecord();
}
const variables = missingEnvironment(record);
if (variables) (await import('../scripts/setup/runtime.js')).restartWith(variables);
await import(program.href);
