// Each test file gets a scratch folder, which also stands in for the user's own folders.

import { randomUUID } from 'node:crypto';
import { existsSync, mkdtempSync, realpathSync, renameSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, afterEach } from 'vitest';

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'cutty-test-')));
process.env.CUTTY_TEST_SCRATCH = scratch;
for (const kind of ['CACHE', 'CONFIG', 'DATA', 'STATE'])
  process.env[`XDG_${kind}_HOME`] = join(scratch, `.${kind.toLowerCase()}`);
process.env.LC_ALL = 'C.UTF-8';
for (const name of [
  'COLORFGBG',
  'NO_COLOR',
  'COLORTERM',
  'TMUX',
  'TMUX_PANE',
  'STY',
  'DISPLAY',
  'SSH_CONNECTION',
  'LC_TERMINAL',
])
  delete process.env[name];
// Every start of Node would parse them, and no test needs them.
delete process.env.NODE_EXTRA_CA_CERTS;
// No test is heard, unless it names a device of its own.
process.env.ALSA_CONFIG_PATH = join(scratch, 'alsa.conf');
writeFileSync(process.env.ALSA_CONFIG_PATH, 'pcm.default { type null }\n');
fc.configureGlobal({ seed: 20_240_229, numRuns: 200 });

// An engine that is still ending may write here, and only this form lists the folder anew at each try.
afterAll(() => rm(scratch, { recursive: true, force: true, maxRetries: 10 }));
// Unsaved work and settings would otherwise pass from one test to the next.
afterEach(() => {
  // Moved, since an editor that is still being killed may write in them.
  for (const folder of [process.env.XDG_CONFIG_HOME, process.env.XDG_STATE_HOME].filter((each) => existsSync(each)))
    renameSync(folder, `${folder}-${randomUUID()}`);
});
// Tests that only wait for programs never yield, and the runner would take their worker for hung.
afterEach(() => new Promise((resolve) => setImmediate(resolve)));
