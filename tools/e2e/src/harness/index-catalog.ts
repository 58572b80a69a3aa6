import { openCatalog, refreshSearch } from '@pannier/product/import';

/** Lets searches and filters find the products that were written straight into a shop's tables. */
export async function indexCatalog({ url }: { url: string }, shopId = 'default'): Promise<void> {
  const { database } = await openCatalog({ databaseUrl: url, demo: false });
  await refreshSearch({ database: database.sql, shopId }, 'everything');
  await database.pool.query(`
    select gin_clean_pending_list('products_by_term');
    analyze product_terms, product_options`);
  await database.close();
}
