import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './files.ts';

/** The manual's pages, as paths from the project's root. */
export function manualPages() {
  const docs = readdirSync(join(ROOT, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
  return ['README.md', 'CONTRIBUTING.md', ...docs.map((name) => join('docs', name))];
}
