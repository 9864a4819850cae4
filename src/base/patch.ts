// The difference between two immutable JSON-like values, small enough to keep one for every undo step.

export type Patch =
  /** Replaces the value. Without `value`, the field is removed. */
  | { readonly value?: unknown }
  /** Changes some fields of an object, or some items of an array by their index. */
  | { readonly fields: Readonly<Record<string, Patch>> }
  /** Replaces a run of an array's items. */
  | { readonly at: number; readonly remove: number; readonly insert: readonly unknown[] };

type Fields = Readonly<Record<string, unknown>>;

function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null;
}

function fieldOf(value: Fields, name: string): unknown {
  return Object.hasOwn(value, name) ? value[name] : undefined;
}

function namesIn(a: Fields, b: Fields): string[] {
  return [...new Set([...Object.keys(a), ...Object.keys(b)])];
}

/** Deep equality, in which a field that is undefined counts as absent. */
export function isSameValue(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a) || Array.isArray(b))
    return (
      Array.isArray(a) &&
      Array.isArray(b) &&
      a.length === b.length &&
      a.every((item, index) => isSameValue(item, b[index]))
    );
  return isObject(a) && isObject(b) && namesIn(a, b).every((name) => isSameValue(fieldOf(a, name), fieldOf(b, name)));
}

function arrayPatch(from: readonly unknown[], to: readonly unknown[]): Patch | undefined {
  const most = Math.min(from.length, to.length);
  let [head, tail] = [0, 0];
  // Nearly all items are shared, and this loop passes them much faster than the general ones.
  while (head < most && from[head] === to[head]) head++;
  while (head + tail < most && from[from.length - 1 - tail] === to[to.length - 1 - tail]) tail++;
  while (head + tail < most && isSameValue(from[head], to[head])) head++;
  while (head + tail < most && isSameValue(from[from.length - 1 - tail], to[to.length - 1 - tail])) tail++;
  const [remove, insert] = [from.length - head - tail, to.slice(head, to.length - tail)];
  return remove + insert.length === 0 ? undefined : { at: head, remove, insert };
}

/**
 * The patch that turns `from` into `to`, or nothing where they are the same. An array's items are replaced whole, and
 * so keep their identity, unless the array's field is among `listsOfLargeItems`.
 */
export function patchBetween(
  from: unknown,
  to: unknown,
  listsOfLargeItems: ReadonlySet<string>,
  field = '',
): Patch | undefined {
  if (from === to) return undefined;
  if (!isObject(from) || !isObject(to) || Array.isArray(from) !== Array.isArray(to)) return { value: to };
  if (Array.isArray(from) && Array.isArray(to) && (from.length !== to.length || !listsOfLargeItems.has(field)))
    return arrayPatch(from, to);
  const changed = namesIn(from, to).flatMap((name) => {
    const patch = patchBetween(fieldOf(from, name), fieldOf(to, name), listsOfLargeItems, name);
    return patch ? [[name, patch] as const] : [];
  });
  return changed.length === 0 ? undefined : { fields: Object.fromEntries(changed) };
}

/** Whatever the patch does not touch is shared with `value`. Throws where the patch does not fit the value. */
export function applyPatch(value: unknown, patch: Patch | undefined): unknown {
  if (!patch) return value;
  if ('insert' in patch) {
    if (!Array.isArray(value) || patch.at + patch.remove > value.length)
      throw new RangeError('a change lies outside its list');
    return value.slice(0, patch.at).concat(patch.insert, value.slice(patch.at + patch.remove));
  }
  if (!('fields' in patch)) return patch.value;
  const { fields } = patch;
  const changed = (name: string, old: unknown): unknown =>
    Object.hasOwn(fields, name) ? applyPatch(old, fields[name]) : old;
  if (Array.isArray(value)) return value.map((item, index) => changed(String(index), item));
  if (!isObject(value)) throw new RangeError('a change has nothing to apply to');
  const entries = namesIn(value, fields).map((name) => [name, changed(name, fieldOf(value, name))]);
  return Object.fromEntries(entries.filter(([, member]) => member !== undefined));
}
