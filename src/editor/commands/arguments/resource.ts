import { resolve } from 'node:path';
import { isSameFile } from '../../../base/output-file.ts';
import type { Resource } from '../../core/resources.ts';
import { footageResources } from '../../core/resources.ts';
import type { ValueType } from './values.ts';
import { byNameOrNumber, text } from './values.ts';

/** Media or a clip, by name, path or number. */
export const resource: ValueType<Resource> = {
  ...text('NAME', ({ document: { project } }) => footageResources(project).map(({ name }) => name)),
  parse(word, { document: { project } }) {
    const all = footageResources(project);
    const byPath = word.includes('/') && all.find(({ key }) => key === resolve(word) || isSameFile(key, word));
    return byPath || byNameOrNumber(all, word, 'media or clip').item;
  },
};
