import type { Database } from '@pannier/database';
import type { Caller } from '@pannier/graphql-server';
import type { ProductCache } from './cache/product-cache.js';
import type { CatalogSql, CatalogTables } from './catalog/tables.js';
import type { CatalogWriter, Write } from './catalog/writer.js';
import type { Loaders, LoaderScope } from './loaders.js';

/** What all requests share. */
export interface Resources {
  readonly database: Database<CatalogTables>;
  readonly cache: ProductCache | undefined;
  readonly writer: CatalogWriter;
  readonly createLoaders: (scope: LoaderScope) => Loaders;
}

/** What one request, by GraphQL or by REST, reads and writes through. */
export class Context {
  readonly caller: Caller;
  readonly database: CatalogSql;
  readonly #resources: Resources;
  #loaders: Loaders | undefined;

  constructor(resources: Resources, caller: Caller) {
    const { database } = resources;
    this.caller = caller;
    this.database = caller.trace ? database.counted(caller.trace.countStatement) : database.sql;
    this.#resources = resources;
  }

  get loaders(): Loaders {
    return (this.#loaders ??= this.#resources.createLoaders({
      caller: this.caller,
      database: this.database,
      cacheOptions: this.#resources.cache?.loaderOptions(),
    }));
  }

  /** Every write ends with this, so that the rest of the request sees what it wrote. */
  forgetLoaded(): void {
    this.#loaders = undefined;
  }

  async changeCatalog(write: Write): Promise<void> {
    await this.#resources.writer(this.database, write);
    this.forgetLoaded();
  }
}
