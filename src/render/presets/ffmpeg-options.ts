import type { Option } from '../../engine/types.ts';

export function optionsOf(values: Readonly<Record<string, string | number>>): Option[] {
  return Object.entries(values).map(([name, value]) => ({ name, value: String(value) }));
}
