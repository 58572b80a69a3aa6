import { createId } from '../catalog/create-id.js';
import { parentNameOf } from '../categories/names.js';
import type { Category, NewCategory } from '../categories/store.js';

/** Gives the ids of categories by name, and keeps those that the shop lacks, with their ancestors. */
export class CategoryIds {
  readonly added: NewCategory[] = [];
  readonly #known: Map<string, Category>;
  readonly #spell: (name: string) => string;

  /** In a typed sheet, `kitchen` is a slip for `Kitchen`. In an export it is another category. */
  constructor(stored: readonly Category[], { isTyped }: { isTyped: boolean }) {
    this.#spell = isTyped ? (name) => name.normalize('NFKC').toLowerCase() : (name) => name;
    this.#known = new Map(stored.map((category) => [this.#spell(category.name), category]));
  }

  idsOf(names: readonly string[]): string[] {
    return [...new Set(names.map((name) => this.#find(name, 'NAMED').id))];
  }

  #find(name: string, origin: NewCategory['origin']): Category {
    const known = this.#known.get(this.#spell(name));
    if (known) return known;
    // The parent's own spelling is what puts a child below it.
    const parentName = parentNameOf(name) ?? '';
    const above = parentName && this.#find(parentName, 'ANCESTOR').name;
    const category = { id: createId(), name: above + name.slice(parentName.length), origin };
    this.#known.set(this.#spell(name), category);
    this.added.push(category);
    return category;
  }
}
