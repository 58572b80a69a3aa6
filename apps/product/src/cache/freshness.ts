import { toKey } from '@pannier/database';
import type { CatalogChange } from '../catalog/changes.js';

/** Past this many changed products, it is simpler to call their shops' whole catalogs old. */
const mostChangesKept = 10_000;

/**
 * Tells old cached values from good ones. Each is stamped with the version of its shop that its
 * reader knew before it asked the database, so it holds every change up to that version. It is good
 * until a later change names its product. Nothing has to be deleted for that, so neither a slow
 * reader that writes an old value back nor a Redis that was away can bring one to life.
 */
export class Freshness {
  /** Each value has it beside its stamp, so a new one outdates them all. */
  epoch = '';
  readonly #versions = new Map<string, number>();
  #allChangedAt = new Map<string, number>();
  readonly #changedAt = new Map<string, number>();

  /** The stamp for a read that starts now. */
  versionOf(shopId: string): number {
    return this.#versions.get(shopId) ?? 0;
  }

  /** A replica hears of its own changes twice, and the first time perhaps ahead of older ones. */
  record({ shopId, version, changed }: CatalogChange): void {
    this.#versions.set(shopId, Math.max(this.versionOf(shopId), version));
    if (changed === 'everything') {
      this.#allChangedAt.set(shopId, this.versionOf(shopId));
    } else if (this.#changedAt.size >= mostChangesKept) {
      this.#allChangedAt = new Map(this.#versions);
      this.#changedAt.clear();
    } else {
      for (const key of changed.map((id) => toKey(shopId, id))) {
        this.#changedAt.set(key, Math.max(version, this.#changedAt.get(key) ?? 0));
      }
    }
  }

  isFresh(shopId: string, key: string, stamp: number): boolean {
    return (
      stamp >= (this.#allChangedAt.get(shopId) ?? 0) && stamp >= (this.#changedAt.get(key) ?? 0)
    );
  }
}
