import { createId } from '../catalog/create-id.js';
import type { Category } from '../categories/store.js';

/** Gives the ids of categories by name, and keeps those that the shop does not have yet. */
export class CategoryIds {
  readonly added: Category[] = [];
  readonly #ids: Map<string, string>;
  readonly #spell: (name: string) => string;

  /** In a typed sheet, `kitchen` is a slip for `Kitchen`. In an export it is another category. */
  constructor(stored: readonly Category[], { isTyped }: { isTyped: boolean }) {
    this.#spell = isTyped ? (name) => name.normalize('NFKC').toLowerCase() : (name) => name;
    this.#ids = new Map(stored.map(({ id, name }) => [this.#spell(name), id]));
  }

  idsOf(names: readonly string[]): string[] {
    return [...new Set(names.map((name) => this.#ids.get(this.#spell(name)) ?? this.#add(name)))];
  }

  #add(name: string): string {
    const id = createId();
    this.#ids.set(this.#spell(name), id);
    this.added.push({ id, name });
    return id;
  }
}
