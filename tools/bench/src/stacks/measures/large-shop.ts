import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  type Client,
  countRowsRead,
  createClient,
  indexCatalog,
  openTenant,
  spawnService,
  tenantOf,
  testEnvironment,
} from '@pannier/e2e';
import { writeShopFile } from '../../import/shop-file.js';
import { timeCommand } from '../../import/time-command.js';
import { figure, printTable } from '../../table.js';
import type { BenchDatabase } from '../database.js';
import { productId, shopHandle, skuId } from '../shop-data.js';
import { startPannier } from '../start-pannier.js';
import type { Teardown } from '../teardown.js';
import { quantile } from './samples.js';

const LARGE_PRODUCTS = 100_000;
const RUNS = 20;
/** The large shop has many words that begin with "t". */
const LISTS = { 'A page': 'sort: TITLE', 'A search': 'search: "t"' };

/** What a shop of ten products feels of one that imports a large catalog, and then changes it. */
export async function measureBesideLargeShop(
  database: BenchDatabase,
  teardown: Teardown,
): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'pannier-bench-'));
  teardown.add(() => rm(folder, { recursive: true, force: true }));
  const env = testEnvironment({ DATABASE_URL: database.url, PANNIER_DEMO: '0' });
  const importing = async (markup: number): Promise<() => Promise<unknown>> => {
    const file = join(folder, 'large.csv');
    await writeShopFile(file, LARGE_PRODUCTS, markup);
    return () => timeCommand(['import', '--shop', 'large', file], env);
  };

  await indexCatalog(database, shopHandle(1));
  const alone = await countRows(database);
  const stacks = teardown.nested();
  const gateway = createClient((await startPannier(database, { valueCache: true }, stacks)).url);
  await openTenant(gateway, 'large');
  const trade = (name: string, work: () => Promise<unknown>): Promise<Record<string, string>> =>
    tradeDuring(name, work, gateway, database);
  await trade('Warm-up', () => sleep(3000));
  const times = [
    await trade('Nothing', () => sleep(10_000)),
    await trade('A first import', await importing(0)),
    await trade('An import of new prices', await importing(1)),
  ];
  await stacks.run();
  const beside = await countRows(database);

  printTable(
    `Rows that a small shop reads, beside one of ${figure(LARGE_PRODUCTS)} products`,
    Object.keys(LISTS).map((name, index) => ({
      Query: name,
      Before: figure(alone[index] ?? NaN),
      'Beside it': figure(beside[index] ?? NaN),
    })),
  );
  printTable("A small shop's saves and checkouts, one after another", times);
}

async function countRows({ url, client }: BenchDatabase): Promise<number[]> {
  const database = { query: async (text: string) => (await client.query<never>(text)).rows };
  const counts: number[] = [];
  for (const list of Object.values(LISTS)) {
    const before = await countRowsRead(database);
    const env = testEnvironment({ DATABASE_URL: url, PANNIER_VALUE_CACHE: '0' });
    const product = await spawnService('product', env);
    const shop = await tenantOf(product, shopHandle(1));
    for (let run = 0; run < RUNS; run++) {
      await shop.data(`{ products(${list}) { totalCount nodes { title skus { code } } } }`);
    }
    await product.stop();
    counts.push(((await countRowsRead(database)) - before) / RUNS);
  }
  return counts;
}

/** Also asks PostgreSQL, all the while, whether a statement waits for a lock. */
async function tradeDuring(
  name: string,
  work: () => Promise<unknown>,
  gateway: Client,
  { client }: BenchDatabase,
): Promise<Record<string, string>> {
  const shop = await tenantOf(gateway, shopHandle(0));
  const [saves, checkouts]: [number[], number[]] = [[], []];
  let [isOver, lockWaits] = [false, 0];
  async function timed(times: number[], mutation: string): Promise<void> {
    const start = performance.now();
    await shop.data(`mutation { ${mutation} { id } }`, {}, { token: shop.admin });
    times.push(performance.now() - start);
  }
  async function trade(): Promise<void> {
    const skus = `[{ id: "${skuId(0)}", price: 2 }]`;
    await timed(
      saves,
      `saveProduct(input: { id: "${productId(0)}", title: "Toy", skus: ${skus} })`,
    );
    const { cart } = await shop.data<{ cart: { id: string } }>(
      'mutation { cart: createCart { id } }',
    );
    await timed([], `addProductToCart(cartId: "${cart.id}", productId: "${productId(0)}")`);
    await timed(
      checkouts,
      `checkout(input: { cartId: "${cart.id}", userName: "A", address: "B" })`,
    );
  }
  async function watch(): Promise<void> {
    const waiting = await client.query(
      `select from pg_stat_activity where wait_event_type = 'Lock'`,
    );
    lockWaits += waiting.rows.length;
  }
  const repeating = [trade, watch].map(async (step) => {
    while (!isOver) await step().then(() => sleep(20));
  });

  const start = performance.now();
  await Promise.all([work().finally(() => (isOver = true)), ...repeating]);
  const describe = (times: number[]): string =>
    `${figure(quantile(times, 0.5))} / ${figure(Math.max(...times))}`;
  return {
    'The large shop does': name,
    Seconds: figure((performance.now() - start) / 1000, 1),
    Checkouts: figure(checkouts.length),
    'Save ms (median / most)': describe(saves),
    'Checkout ms (median / most)': describe(checkouts),
    'Waits for a lock': figure(lockWaits),
  };
}
