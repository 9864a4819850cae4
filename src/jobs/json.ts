import type { z } from 'zod';

/** Nothing where the text is absent, no JSON, or of another shape. */
export function parsedJson<T>(text: string | null | undefined, schema: z.ZodType<T>): T | undefined {
  try {
    return schema.safeParse(JSON.parse(text ?? '')).data;
  } catch {
    return undefined;
  }
}
