import { setUp } from './setup/steps.js';

await setUp('run');
// npm runs scripts in the package's folder; file names are meant from where the user stands.
process.chdir(process.env.INIT_CWD ?? '.');
await import('../bin/cutty.js');
