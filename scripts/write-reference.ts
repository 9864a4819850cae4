import { writeFileSync } from 'node:fs';
import { packagePath } from '../src/base/folders.ts';
import { referencePages } from './reference.ts';

for (const [name, text] of Object.entries(referencePages())) writeFileSync(packagePath('docs', name), text);
