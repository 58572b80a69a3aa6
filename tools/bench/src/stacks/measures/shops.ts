import { figure, printTable } from '../../table.js';
import { createShopDatabase } from '../database.js';
import { LINES_IN_CART } from '../shop-data.js';
import { startPannier } from '../start-pannier.js';
import type { Teardown } from '../teardown.js';
import { shopCartQuery } from '../workloads.js';
import { measureBesideLargeShop } from './large-shop.js';
import {
  checkAnswers,
  CONNECTIONS,
  type Contestant,
  sampleInRounds,
  type Schedule,
  takeSample,
} from './samples.js';

/** Long enough for the value cache to be full. */
const FILL_SECONDS = 15;

/** Many shops of ten products and a cart each, against one shop with all those products and carts. */
export async function compareShops(
  serverUrl: string,
  count: number,
  schedule: Schedule,
  teardown: Teardown,
): Promise<void> {
  const total = { products: count * LINES_IN_CART, carts: count };
  const [one, many] = await Promise.all([
    createShopDatabase(serverUrl, { ...total, shops: 1 }, teardown),
    createShopDatabase(serverUrl, { ...total, shops: count }, teardown),
  ]);
  await one.client.query('checkpoint');

  const stacks = teardown.nested();
  const contestants: Contestant[] = [];
  for (const database of [one, many]) {
    const contestant = {
      database,
      stack: await startPannier(database, { valueCache: true }, stacks),
    };
    await takeSample(shopCartQuery, contestant, {
      connections: CONNECTIONS,
      seconds: FILL_SECONDS,
    });
    contestants.push(contestant);
  }
  await checkAnswers(shopCartQuery, contestants);
  const results = await sampleInRounds(shopCartQuery, contestants, {
    ...schedule,
    connections: CONNECTIONS,
  });
  await stacks.run();

  printTable(
    `${shopCartQuery.name}, ${CONNECTIONS} connections`,
    results.map(({ rate, rates, statementsPerRequest, failures, memory }, index) => ({
      Shops: figure(index === 0 ? 1 : count),
      'Requests/s': figure(rate),
      Range: `${figure(Math.min(...rates))}–${figure(Math.max(...rates))}`,
      Ratio: figure(rate / (results[0]?.rate ?? NaN), 2),
      'SQL/request': figure(statementsPerRequest, 2),
      Errors: figure(failures),
      'MB (gateway, product, cart)': memory.map((size) => figure(size)).join(', '),
      'Ratios of memory': memory
        .map((size, role) => figure(size / (results[0]?.memory[role] ?? NaN), 2))
        .join(', '),
    })),
  );
  await measureBesideLargeShop(many, teardown);
}
