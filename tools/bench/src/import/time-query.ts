import { createClient, type Client, type Environment, untilServicesLeave } from '@pannier/e2e';
import { buildProductService, readProductSettings } from '@pannier/product';
import { type TestDatabase } from '@pannier/testing';

const REQUESTS = 100;

export interface QueryCost {
  medianMilliseconds: number;
  /** Sequential scans of `products` or `skus`, in all requests together. */
  tableScans: number;
  /** Rows of `products` that one request read, by any means. */
  rowsRead: number;
  /** The indexes of `products` that the plans used. */
  indexes: string[];
}

/**
 * Times a page of 20 products, and asks PostgreSQL what its plans did. Unlike `EXPLAIN`, its
 * counters also see the generic plan to which a prepared statement turns after a few runs.
 */
export async function timeQuery(
  database: TestDatabase,
  env: Environment,
  pageArguments: string,
): Promise<QueryCost> {
  const query = `{ products(${pageArguments}) { nodes { title price skus { code stock } } } }`;
  await untilServicesLeave(database);
  await database.query('select pg_stat_reset()');
  const times = await withService(env, async (client) => {
    const taken: number[] = [];
    while (taken.length < REQUESTS) {
      const start = performance.now();
      const { products } = await client.data<{ products: { nodes: unknown[] } }>(query);
      taken.push(performance.now() - start);
      if (products.nodes.length !== 20) throw new Error(`${query} did not give a full page.`);
    }
    return taken.sort((left, right) => left - right);
  });
  await untilServicesLeave(database);
  return { medianMilliseconds: times[REQUESTS / 2] ?? 0, ...(await readCounters(database)) };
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

async function readCounters(
  database: TestDatabase,
): Promise<Omit<QueryCost, 'medianMilliseconds'>> {
  const [counters] = await database.query<Omit<QueryCost, 'medianMilliseconds'>>(`
    select
      (select sum(seq_scan)::int from pg_stat_user_tables where relname in ('products', 'skus'))
        as "tableScans",
      ((seq_tup_read + idx_tup_fetch) / ${REQUESTS})::int as "rowsRead",
      array(
        select indexrelname::text from pg_stat_user_indexes
        where relname = 'products' and idx_scan > 0 order by 1
      ) as indexes
    from pg_stat_user_tables where relname = 'products'`);
  if (!counters) throw new Error('PostgreSQL has no counters for the table "products".');
  return counters;
}
