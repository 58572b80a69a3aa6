import type { CatalogChange } from '../catalog/changes.js';

/** Past this many changed products, it is simpler to call everything old. */
const mostChangesKept = 10_000;

/**
 * Tells old cached values from good ones. Each is stamped with the catalog version that its reader
 * knew before it asked the database, so it holds every change up to that version. It is good until
 * a later change names its product. Nothing has to be deleted for that, so neither a slow reader
 * that writes an old value back nor a Redis that was away can bring one to life.
 */
export class Freshness {
  #version = 0;
  #allChangedAt = 0;
  readonly #changedAt = new Map<string, number>();

  /** The stamp for a read that starts now. */
  get version(): number {
    return this.#version;
  }

  /** A replica hears of its own changes twice, and the first time perhaps ahead of older ones. */
  record({ version, changed }: CatalogChange): void {
    this.#version = Math.max(this.#version, version);
    if (changed === 'everything' || this.#changedAt.size >= mostChangesKept) {
      this.#allChangedAt = this.#version;
      this.#changedAt.clear();
      return;
    }
    for (const id of changed) {
      this.#changedAt.set(id, Math.max(version, this.#changedAt.get(id) ?? 0));
    }
  }

  isFresh(id: string, stamp: number): boolean {
    return stamp >= this.#allChangedAt && stamp >= (this.#changedAt.get(id) ?? 0);
  }
}
