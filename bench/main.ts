import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { table } from '../src/cli/console.ts';
import { farmRow } from './farm.ts';
import { growthRow } from './growth.ts';
import { keysRow } from './keys.ts';
import { encodedLayersRow, layersRow } from './layers.ts';
import { linkRow } from './link.ts';
import { playbackRow } from './playback.ts';
import { previewRow } from './preview.ts';
import type { Bench, Row } from './row.ts';
import { soakRow } from './soak.ts';
import { Sources } from './sources.ts';
import { startRow } from './start.ts';
import { trimRow } from './trim.ts';

const ROWS: Readonly<Record<string, Row>> = {
  trim: trimRow,
  layers: layersRow,
  encoded: encodedLayersRow,
  playback: playbackRow,
  start: startRow,
  preview: previewRow,
  link: linkRow,
  keys: keysRow,
  farm: farmRow,
  growth: growthRow,
};
/** Only when it is named. */
const LONG_ROWS: Readonly<Record<string, Row>> = { soak: soakRow };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    footage: { type: 'string', multiple: true, default: [] },
    folder: { type: 'string', default: join(tmpdir(), 'cutty-bench') },
    runs: { type: 'string', default: '5' },
  },
});
const fromUser = (path: string): string => resolve(process.env.INIT_CWD ?? '.', path);
const folder = fromUser(values.folder);
for (const kind of ['CACHE', 'CONFIG', 'DATA', 'STATE'])
  process.env[`XDG_${kind}_HOME`] = join(folder, kind.toLowerCase());
// Node would parse them at every start, which measures the machine's set-up.
delete process.env.NODE_EXTRA_CA_CERTS;
const bench: Bench = { folder, sources: new Sources(folder, values.footage.map(fromUser)), runs: Number(values.runs) };

console.log(`${cpus().length} × ${cpus()[0]?.model}; medians of ${bench.runs} runs\n`);
for (const name of positionals.length > 0 ? positionals : Object.keys(ROWS)) {
  const row = ROWS[name] ?? LONG_ROWS[name];
  if (!row)
    throw new Error(`There is no row ${name}; choose from ${Object.keys({ ...ROWS, ...LONG_ROWS }).join(', ')}.`);
  console.log([name, ...table([['', 'cutty', 'peer', 'ratio', 'target'], ...(await row(bench))]), ''].join('\n'));
}
process.exit();
