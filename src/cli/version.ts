import { readFileSync } from 'node:fs';
import { packagePath } from '../base/folders.ts';
import { LocalEngine } from '../engine/local.ts';
import { print } from './console.ts';

export async function version(): Promise<void> {
  const own = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string };
  print(`cutty ${own.version}`);
  print(`FFmpeg ${(await new LocalEngine().run('inventory', null)).ffmpeg}, Node ${process.versions.node}`);
}
