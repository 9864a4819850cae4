import type { z } from 'zod';

/** Parses and validates JSON. Returns undefined if the text is absent, is not JSON, or does not fit the schema. */
export function parsedJson<T>(text: string | null | undefined, schema: z.ZodType<T>): T | undefined {
  try {
    return schema.safeParse(JSON.parse(text ?? '')).data;
  } catch {
    return undefined;
  }
}
