import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { referencePages } from '../../scripts/reference.ts';
import { ROOT } from '../support/files.ts';

test.each(Object.entries(referencePages()))('docs/%s is up to date; npm run docs writes it', (name, text) => {
  expect(readFileSync(join(ROOT, 'docs', name), 'utf8')).toBe(text);
});
