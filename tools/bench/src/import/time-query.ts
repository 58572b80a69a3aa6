import {
  countRowsRead,
  createClient,
  type Client,
  type Environment,
  untilServicesLeave,
} from '@pannier/e2e';
import { buildProductService, readProductSettings } from '@pannier/product';
import { type TestDatabase } from '@pannier/testing';

const REQUESTS = 20;

export interface QueryCost {
  medianMilliseconds: number;
  /** Sequential scans of the tables that grow with the products, in all requests together. */
  tableScans: number;
  /** Rows and index entries that one request read. */
  rowsRead: number;
}

/**
 * Times a page of 20 products, and asks PostgreSQL what its plans did. Unlike `EXPLAIN`, its
 * counters also see the generic plan to which a prepared statement turns after a few runs.
 */
export async function timeQuery(
  database: TestDatabase,
  env: Environment,
  [pageArguments, fields = '']: readonly string[],
): Promise<QueryCost> {
  const query = `{ products(${pageArguments}) { nodes { title price skus { code stock } } ${fields} } }`;
  await untilServicesLeave(database);
  await database.query('select pg_stat_reset()');
  const times = await withService(env, async (client) => {
    const taken: number[] = [];
    while (taken.length < REQUESTS) {
      const start = performance.now();
      const { products } = await client.data<{ products: { nodes: unknown[] } }>(query);
      taken.push(performance.now() - start);
      if (products.nodes.length === 0) throw new Error(`${query} found nothing.`);
    }
    return taken.sort((left, right) => left - right);
  });
  const rowsRead = (await countRowsRead(database)) / REQUESTS;
  const [{ scans }] = (await database.query(`
    select sum(seq_scan)::int as scans from pg_stat_user_tables
    where relname in ('products', 'skus', 'category_listings', 'product_terms', 'product_options')
  `)) as [{ scans: number }];
  return { medianMilliseconds: times[REQUESTS / 2] ?? 0, tableScans: scans, rowsRead };
}

/** The cursor after the first `depth` products by price. */
export function findCursor(env: Environment, depth: number): Promise<string | undefined> {
  return withService(env, async (client) => {
    let after: string | undefined;
    for (let passed = 0; passed < depth; passed += 250) {
      const { products } = await client.data<{ products: { pageInfo: { endCursor: string } } }>(
        `query ($after: String) {
          products(first: 250, after: $after, sort: PRICE_ASC) { pageInfo { endCursor } }
        }`,
        { after },
      );
      after = products.pageInfo.endCursor;
    }
    return after;
  });
}

async function withService<Result>(
  env: Environment,
  use: (client: Client) => Promise<Result>,
): Promise<Result> {
  const service = await buildProductService(readProductSettings(env));
  try {
    return await use(createClient(await service.listen({ host: '127.0.0.1', port: 0 })));
  } finally {
    await service.close();
  }
}
