import { UserError } from '../../base/errors.ts';
import { parseJson } from '../../base/json.ts';
import type { Flicks, Range } from '../../time/flicks.ts';
import { flicks, MAX_TIME, plus, SECOND } from '../../time/flicks.ts';
import { rateNear } from '../../time/rate.ts';

const MAX_DEPTH = 100;

/** A value in an OpenTimelineIO file. It knows its path in the file, so that errors can name it. */
export class OtioValue {
  constructor(
    readonly value: unknown,
    private readonly file: string,
    private readonly path: readonly string[] = [],
  ) {
    if (path.length > MAX_DEPTH) throw new UserError(`${file} is nested more than ${MAX_DEPTH / 2} deep.`);
  }

  /** Parses a file. OpenTimelineIO writes Inf and NaN, which are not JSON, so they are read as null. */
  static parse(text: string, file: string): OtioValue {
    const json = text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"?|-?\b(?:Inf|Infinity|NaN)\b/gs, (token) =>
      token.startsWith('"') ? token : 'null',
    );
    return new OtioValue(
      parseJson(json, (cause) => new UserError(`${file} is a damaged OpenTimelineIO file: ${cause}.`)),
      file,
    );
  }

  get present(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  /** The name of the schema without its version, such as `Clip`. */
  get schema(): string {
    return this.get('OTIO_SCHEMA').text.replace(/\.\d+$/, '');
  }

  get text(): string {
    return typeof this.value === 'string' ? this.value : '';
  }

  get list(): OtioValue[] {
    if (this.present && !Array.isArray(this.value)) throw this.error('must be a list');
    return ((this.value ?? []) as unknown[]).map(
      (item, index) => new OtioValue(item, this.file, [...this.path, `[${index}]`]),
    );
  }

  get(key: string): OtioValue {
    const { value } = this;
    const own = typeof value === 'object' && value !== null && Object.hasOwn(value, key);
    return new OtioValue(own ? (value as Record<string, unknown>)[key] : undefined, this.file, [
      ...this.path,
      `.${key}`,
    ]);
  }

  number(lowest: number, highest: number, fallback?: number): number {
    const value = this.present ? this.value : fallback;
    if (typeof value === 'number' && value >= lowest && value <= highest) return value;
    throw this.error(`must be a number from ${lowest} to ${highest}`);
  }

  /** This value read as a RationalTime. */
  get time(): Flicks {
    const rate = rateNear(this.get('rate').number(0.001, 1e9));
    const time = (this.get('value').number(-1e18, 1e18) * SECOND * rate.den) / rate.num;
    if (Math.abs(time) > MAX_TIME) throw this.error('is more than 100 days');
    return flicks(time);
  }

  /** This value read as a TimeRange. */
  get range(): Range | undefined {
    if (!this.present) return undefined;
    const [start, length] = [this.get('start_time').time, this.get('duration').time];
    if (length < 0) throw this.error('has a negative duration');
    return { start, end: plus(start, length) };
  }

  error(cause: string): UserError {
    return new UserError(
      `${this.file} is a damaged OpenTimelineIO file: ${this.path.join('').slice(1) || 'its top level'} ${cause}.`,
    );
  }
}
