// Writes immutable values so that what they share with earlier ones is not written again.
// Objects and arrays are numbered as they are completed, alike by writer and reader.

type Coded =
  | string
  | number
  | boolean
  | null
  /** One written before. */
  | [id: number]
  | { readonly o: Readonly<Record<string, Coded>> }
  /** An array: `a` between the first `head` and the last `tail` items of the array numbered `like`. */
  | { readonly a: readonly Coded[]; readonly like?: number; readonly head?: number; readonly tail?: number };

function isObject(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null;
}

export class HeapWriter {
  private readonly ids = new WeakMap<object, number>();
  private count = 0;

  /** Goes on from where a reader stopped. */
  constructor(known: readonly object[] = []) {
    for (const value of known) this.ids.set(value, this.count++);
  }

  /** `before` is what stood in its place last time. */
  code(value: unknown, before: unknown): Coded {
    if (!isObject(value)) return (value ?? null) as Coded;
    const id = this.ids.get(value);
    if (id !== undefined) return [id];
    const coded = Array.isArray(value)
      ? this.codeArray(value, Array.isArray(before) ? before : [])
      : this.codeObject(value, before);
    this.ids.set(value, this.count++);
    return coded;
  }

  private codeObject(value: object, before: unknown): Coded {
    const members = Object.entries(value).filter(([, member]) => member !== undefined);
    return {
      o: Object.fromEntries(
        members.map(([key, member]) => [key, this.code(member, isObject(before) ? before[key] : undefined)]),
      ),
    };
  }

  private codeArray(items: readonly unknown[], before: readonly unknown[]): Coded {
    const like = this.ids.get(before);
    const most = like === undefined ? 0 : Math.min(items.length, before.length);
    let [head, tail] = [0, 0];
    while (head < most && items[head] === before[head]) head++;
    while (head + tail < most && items[items.length - 1 - tail] === before[before.length - 1 - tail]) tail++;
    const a = items.slice(head, items.length - tail).map((item, index) => this.code(item, before[head + index]));
    return like === undefined || head + tail === 0 ? { a } : { a, like, head, tail };
  }
}

export class HeapReader {
  readonly known: object[] = [];

  read(coded: Coded): unknown {
    if (typeof coded !== 'object' || coded === null) return coded;
    if (Array.isArray(coded)) return this.known[coded[0]];
    let value: object;
    if ('o' in coded) {
      value = Object.fromEntries(Object.entries(coded.o).map(([key, member]) => [key, this.read(member)]));
    } else {
      const like = (coded.like === undefined ? [] : this.known[coded.like]) as readonly unknown[];
      value = like.slice(0, coded.head).concat(
        coded.a.map((item) => this.read(item)),
        like.slice(like.length - (coded.tail ?? 0)),
      );
    }
    this.known.push(value);
    return value;
  }
}
