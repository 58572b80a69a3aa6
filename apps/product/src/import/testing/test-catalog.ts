import type { ExportedProduct } from '@pannier/catalog-files';
import { DEFAULT_SHOP } from '@pannier/graphql-server';
import { createTestDatabase } from '@pannier/testing';
import { saveFile, type Content } from '@pannier/testing/save-file';
import { openCatalog, type PricedCatalog } from '../../catalog/open-catalog.js';
import { readProductPages } from '../../export/store.js';
import { importCatalog, type ImportOptions } from '../import-catalog.js';
import type { ImportReport } from '../report.js';

export interface TestCatalog extends PricedCatalog {
  import(content: Content, options?: ImportOptions): Promise<ImportReport>;
  /** All of them, oldest first. */
  products(): Promise<ExportedProduct[]>;
  clear(): Promise<void>;
  close(): Promise<void>;
}

/** An empty shop in a database of its own. */
export async function openTestCatalog(): Promise<TestCatalog> {
  const server = await createTestDatabase();
  const { database, currency } = await openCatalog({ databaseUrl: server.url, demo: false });
  const { sql } = database;
  const catalog = { database: sql, shopId: DEFAULT_SHOP, currency };
  return {
    ...catalog,
    import: async (content, options) => importCatalog(catalog, await saveFile(content), options),
    products: () =>
      sql.transaction().execute(async (snapshot) => {
        const products: ExportedProduct[] = [];
        for await (const page of readProductPages({ ...catalog, database: snapshot }))
          products.push(...page);
        return products;
      }),
    async clear() {
      await sql.deleteFrom('products').execute();
      await sql.deleteFrom('categories').execute();
    },
    async close() {
      await database.close();
      await server.drop();
    },
  };
}
