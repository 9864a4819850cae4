#!/usr/bin/env node
import { existsSync } from 'node:fs';

const program = new URL('../dist/main.js', import.meta.url);
// npm may have been told to run no install scripts.
if (!existsSync(program)) await (await import('../scripts/setup/steps.js')).setUp('run');
await import(program.href);
