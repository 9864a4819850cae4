// Makes a request from its declared shape, with every optional field, and notes which fields are read from it.
import { join } from 'node:path';
import { POINT_PARTS } from '../../src/project/controls.ts';
import { kindsOf } from './declared-shapes.ts';

/** Some strings are taken for paths, so this one leads into the scratch folder. */
const TEXT = join(process.env.CUTTY_TEST_SCRATCH, 'sample');

export class SampleRequest {
  /** Every field and every item in the request: `holder[key]` is its value. */
  places = [];
  /** The paths of the fields that have been read, whether the request has them or not. */
  read = new Set();
  variantCount = 1;

  /** Where a value has several variants, `variant` chooses one. */
  constructor(shape, name, variant = 0) {
    this.variant = variant;
    this.value = this.make(shape, name, []);
  }

  make(shape, path, outer) {
    switch (shape.kind) {
      case 'nothing':
        return null;
      case 'choice':
        return shape.values[0];
      case 'variants':
        this.variantCount = Math.max(this.variantCount, shape.variants.length);
        return this.makeObject(shape.variants[this.variant % shape.variants.length], path, outer, shape.variants);
      case 'object':
        return this.makeObject(shape, path, outer);
      case 'record': {
        // Curves are read by name, and both tracks and clips have one with this name.
        const key = 'mode';
        return this.fill({}, key, `${path}.${key}`, { shape: shape.item }, outer);
      }
      case 'list': {
        const items = [];
        const length = path.endsWith('.points[0]') ? POINT_PARTS.length : 1;
        for (let index = 0; index < length; index++)
          this.fill(items, index, `${path}[${index}]`, { shape: shape.item }, outer);
        return items;
      }
      default:
        return { string: TEXT, number: 0, boolean: true }[shape.kind];
    }
  }

  makeObject(shape, path, outer, variants) {
    const object = {};
    for (const field of shape.fields) {
      // A plan is nested only once.
      const isTooDeep = [...outer, shape].filter((each) => each === field.shape).length > 1;
      const choices = variants && field.name === 'kind' ? variants.flatMap(kindsOf) : field.shape.values;
      if (!isTooDeep)
        this.fill(object, field.name, `${path}.${field.name}`, { ...field, field, choices }, [...outer, shape]);
    }
    return new Proxy(object, {
      get: (target, key) => {
        if (key in target || !shape.fields.some(({ name }) => name === key)) this.read.add(`${path}.${key}`);
        return target[key];
      },
    });
  }

  fill(holder, key, path, facts, outer) {
    holder[key] = this.make(facts.shape, path, outer);
    this.places.push({ ...facts, holder, key, path });
    return holder;
  }
}

/** One sample for each variant of the request. */
export function samplesOf(shape, name) {
  const { variantCount } = new SampleRequest(shape, name);
  return Array.from({ length: variantCount }, (_, variant) => new SampleRequest(shape, name, variant));
}
