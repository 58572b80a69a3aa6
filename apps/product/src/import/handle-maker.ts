import { type CatalogFile, handleKey, toHandle } from '@pannier/catalog-files';
import type { Catalog } from '../catalog/tables.js';
import { findHandlesLike } from '../products/store.js';

/** Gives new products of one title the handles `mug`, `mug-2` and so on, past any in use. */
export class HandleMaker {
  readonly #catalog: Catalog;
  readonly #file: CatalogFile;
  readonly #taken = new Set<string>();
  readonly #lastNumbers = new Map<string, number>();

  constructor(catalog: Catalog, file: CatalogFile) {
    this.#catalog = catalog;
    this.#file = file;
  }

  /** Learns, in one statement, what `make` must know about these titles. */
  async prepare(titles: readonly string[]): Promise<void> {
    const stems = [...new Set(titles.map(toHandle))].filter((stem) => !this.#lastNumbers.has(stem));
    for (const handle of await findHandlesLike(this.#catalog, stems)) this.#taken.add(handle);
  }

  make(title: string): string {
    const stem = toHandle(title);
    let number = this.#lastNumbers.get(stem) ?? 1;
    let handle = stem;
    while (this.#taken.has(handle) || this.#file.hasKey(handleKey(handle))) {
      handle = `${stem}-${++number}`;
    }
    if (number > 1) this.#lastNumbers.set(stem, number);
    this.#taken.add(handle);
    return handle;
  }
}
