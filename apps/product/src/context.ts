import type { Database } from '@pannier/database';
import type { Caller, Mutex } from '@pannier/graphql-server';
import type { Instrumentation, StatisticsCollector } from '@pannier/loader';
import type { ProductCache } from './cache/product-cache.js';
import type { Catalog, CatalogSql, CatalogTables } from './catalog/tables.js';
import type { CatalogWriter, Write } from './catalog/writer.js';
import type { ImportRunner } from './import/runs/runner.js';
import type { ShopDirectory } from './shop/directory.js';

/** What all requests share. */
export interface Service {
  readonly shops: ShopDirectory;
  readonly database: Database<CatalogTables>;
  readonly cache: ProductCache | undefined;
  readonly writer: CatalogWriter;
  readonly runImport: ImportRunner;
  /** By shop, for what may wait for that shop's import. It leaves connections for the others. */
  readonly withConnection: Mutex;
  readonly instrumentationFor: (caller?: Caller) => Instrumentation;
  readonly statisticsFor: (loaderName: string) => StatisticsCollector;
}

/** What one request, by GraphQL or by REST, reads and writes through. */
export class Context implements Catalog {
  readonly database: CatalogSql;
  readonly shopId: string;
  /** Every write ends by clearing these, so that the rest of the request sees what it wrote. */
  readonly loaders = new Map<object, unknown>();

  constructor(
    readonly service: Service,
    readonly caller: Caller,
    readonly usesCache = true,
  ) {
    const { database } = service;
    this.database = caller.trace ? database.counted(caller.trace.countStatement) : database.sql;
    this.shopId = caller.shop.id;
  }

  async changeCatalog(write: Write): Promise<void> {
    await this.service.writer(this, write);
    this.loaders.clear();
  }
}
