import { joinWordsBriefly } from '../base/words.ts';

/** Collects what an import or an export has assumed or left out. Each note appears once. */
export class Notes {
  private readonly topics = new Map<string, Set<string>>();

  /** Adds a note. `topic` is a sentence without its full stop, and all its `items` are listed after it. */
  add(topic: string, ...items: readonly string[]): void {
    const known = this.topics.get(topic) ?? new Set();
    this.topics.set(topic, known);
    for (const item of items) known.add(item);
  }

  sentences(): string[] {
    return [...this.topics].map(
      ([topic, items]) => `${topic.replace(/\.$/, '')}${items.size > 0 ? `: ${joinWordsBriefly([...items], 8)}` : ''}.`,
    );
  }
}
