import { listedBriefly } from '../base/words.ts';

/** What an import or an export has assumed or could not carry over. Each thing is said once. */
export class Notes {
  private readonly topics = new Map<string, Set<string>>();

  /** A sentence without its full stop; the `items` of one topic are listed after it. */
  add(topic: string, ...items: readonly string[]): void {
    const known = this.topics.get(topic) ?? new Set();
    this.topics.set(topic, known);
    for (const item of items) known.add(item);
  }

  sentences(): string[] {
    return [...this.topics].map(
      ([topic, items]) => `${topic.replace(/\.$/, '')}${items.size > 0 ? `: ${listedBriefly([...items], 8)}` : ''}.`,
    );
  }
}
